//! Finds the options that a project's scripts are written to, by trying them out.

mod cost;
mod search;

use std::cmp::Reverse;

pub use self::cost::Sample;
use self::search::Scripts;
use crate::Options;

/// How many further styles a project may be given, and how many are tried.
const MAX_EXCEPTIONS: usize = 4;
const MAX_MODELS: usize = 16;

/// An exception must spare this many lines, and this many in a hundred.
const MIN_SPARED_LINES: usize = 8;
const MIN_SPARED_PERCENT: usize = 2;

/// About how many bytes of a project the options are tried on, and the most of one script.
const MAX_BYTES: usize = 512 << 10;

#[derive(Debug, PartialEq, Eq)]
pub struct HouseStyle {
    pub options: Options,
    pub exceptions: Vec<Exception>,
}

/// Scripts that keep to another style than most.
#[derive(Debug, PartialEq, Eq)]
pub struct Exception {
    pub options: Options,
    /// Their indexes among the samples, in order.
    pub samples: Vec<usize>,
}

/// The style of `samples`. It differs from `base` only where they give a reason.
pub fn learn(samples: &[Sample<'_>], base: &Options) -> HouseStyle {
    // The width is chosen last. Until then, no line is to be broken for it.
    let unbroken = Options { line_width: u16::MAX, ..*base };
    let is_readable = |&index: &usize| {
        samples[index].tree.errors().is_empty() && samples[index].text.len() <= MAX_BYTES
    };
    let readable: Vec<_> = (0..samples.len()).filter(is_readable).collect();
    let bytes: usize = readable.iter().map(|&index| samples[index].text.len()).sum();
    let step = bytes.div_ceil(MAX_BYTES).max(1);
    let (messy, styled) = readable
        .into_iter()
        .partition(|&index| Scripts::new(samples, vec![index]).is_messy(unbroken));
    let styled = Scripts::new(samples, styled);

    let mut usual = styled.thinned(step);
    let mut options = usual.rules(unbroken);
    let mut groups = take_exceptions(&mut usual, &options);
    if let Some((largest, own)) = groups.iter_mut().max_by_key(|(group, _)| group.size()) {
        // The first rules were a blend, and what they left may be the smaller part.
        if largest.size() > usual.size() {
            std::mem::swap(largest, &mut usual);
            *own = largest.rules(unbroken);
        }
        options = usual.rules(unbroken);
    }
    let options =
        usual.finish(options, base.line_width, &Scripts::new(samples, messy).thinned(step));
    let none = Scripts::new(samples, Vec::new());
    let others: Vec<_> =
        groups.iter().map(|(group, own)| group.finish(*own, options.line_width, &none)).collect();
    HouseStyle { options, exceptions: assign(&styled, &options, &others) }
}

/// How many lines a script is spared by another style, if that is enough to say that it is in it.
fn spared(changed_usually: usize, changed_otherwise: usize) -> Option<usize> {
    let spared = changed_usually.saturating_sub(changed_otherwise);
    (spared > 1 && spared * 3 >= changed_usually).then_some(spared)
}

fn is_worth_an_exception(spared_lines: usize, size: usize) -> bool {
    spared_lines >= MIN_SPARED_LINES && spared_lines * 100 >= size * MIN_SPARED_PERCENT
}

/// While `options` change too much, takes out of `usual` the scripts that another style suits.
/// The script that changes most shows which style to try.
fn take_exceptions<'a>(usual: &mut Scripts<'a>, options: &Options) -> Vec<(Scripts<'a>, Options)> {
    let (samples, size) = (usual.samples, usual.size());
    let changed_lines = |index: usize, options: &Options| samples[index].cost(options).lines;
    let mut rest: Vec<_> =
        usual.indexes.iter().map(|&it| (it, changed_lines(it, options))).collect();
    let mut models = rest.clone();
    models.sort_by_key(|&(_, changed)| Reverse(changed));

    let mut groups = Vec::new();
    let mut tried = vec![*options];
    for (model, _) in models.into_iter().take(MAX_MODELS) {
        let changed: usize = rest.iter().map(|&(_, changed)| changed).sum();
        if groups.len() == MAX_EXCEPTIONS || search::is_acceptable(changed, size) {
            break;
        }
        if !rest.iter().any(|&(index, _)| index == model) {
            continue;
        }
        let own = Scripts::new(samples, vec![model]).rules(*options);
        if tried.contains(&own) {
            continue;
        }
        tried.push(own);
        let joins = |&(index, changed): &(usize, usize)| {
            Some((index, spared(changed, changed_lines(index, &own))?))
        };
        let (members, spared): (Vec<_>, Vec<_>) = rest.iter().filter_map(joins).unzip();
        if is_worth_an_exception(spared.iter().sum(), size) && members.len() < rest.len() {
            rest.retain(|(index, _)| members.binary_search(index).is_err());
            let group = Scripts::new(samples, members);
            let own = group.rules(own);
            groups.push((group, own));
        }
    }
    usual.indexes = rest.into_iter().map(|(index, _)| index).collect();
    groups
}

/// Gives each of `scripts` the one of `others` that suits it best, if any does better than `usual`.
/// A style that spares little, now that the usual one is final, is dropped.
fn assign(scripts: &Scripts<'_>, usual: &Options, others: &[Options]) -> Vec<Exception> {
    if others.is_empty() {
        return Vec::new();
    }
    let mut exceptions: Vec<_> =
        others.iter().map(|&options| (Exception { options, samples: Vec::new() }, 0)).collect();
    for &index in &scripts.indexes {
        let changed = |options: &Options| scripts.samples[index].cost(options).lines;
        let changed_usually = changed(usual);
        let gains = exceptions
            .iter_mut()
            .filter_map(|it| Some((spared(changed_usually, changed(&it.0.options))?, it)));
        if let Some((spared, (exception, total))) = gains.min_by_key(|&(spared, _)| Reverse(spared))
        {
            exception.samples.push(index);
            *total += spared;
        }
    }
    let size = scripts.size();
    exceptions.retain(|&(_, spared)| is_worth_an_exception(spared, size));
    exceptions.into_iter().map(|(exception, _)| exception).collect()
}
