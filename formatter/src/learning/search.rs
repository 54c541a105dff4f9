//! The search for the one set of options that suits some scripts.

use super::cost::{Cost, Sample};
use crate::{
    Options,
    choices::{self, Choice, Kind},
    source::{Source, lines},
};

/// A first run of the formatter should change no more lines in a hundred than this.
const ACCEPTABLE_PERCENT: usize = 8;

/// It may change this many, to keep a rule that is given up only as a last resort.
const TOLERABLE_PERCENT: usize = 10;

/// The choices that leave more of a script as it is.
const KEEPING: &[Kind] = &[Kind::Habit, Kind::Lenient, Kind::LastResort];

/// A script has no style if the most lenient options still change this many lines in a hundred.
const MESSY_PERCENT: usize = 40;

const USUAL_WIDTHS: [u16; 7] = [80, 100, 120, 140, 160, 200, 1000];

/// Some of the samples.
pub(super) struct Scripts<'a> {
    pub(super) samples: &'a [Sample<'a>],
    pub(super) indexes: Vec<usize>,
}

pub(super) fn is_acceptable(changed_lines: usize, size: usize) -> bool {
    changed_lines * 100 <= size * ACCEPTABLE_PERCENT
}

/// How many gaps a choice must spare in scripts of `size` lines.
fn evidence_needed(kind: Kind, size: usize) -> usize {
    match kind {
        Kind::Indentation | Kind::Rule => 2,
        Kind::Compact => 10,
        Kind::Habit => 6.max(size / 400),
        Kind::Lenient | Kind::LastResort => 4.max(size / 200),
    }
}

impl<'a> Scripts<'a> {
    pub(super) fn new(samples: &'a [Sample<'a>], indexes: Vec<usize>) -> Self {
        Self { samples, indexes }
    }

    /// Every `step`th of these.
    pub(super) fn thinned(&self, step: usize) -> Self {
        Self::new(self.samples, self.indexes.iter().copied().step_by(step).collect())
    }

    fn each(&self) -> impl Iterator<Item = Sample<'a>> {
        self.indexes.iter().map(|&index| self.samples[index])
    }

    pub(super) fn size(&self) -> usize {
        self.each().map(Sample::size).sum()
    }

    fn cost(&self, options: &Options) -> Cost {
        self.each().map(|sample| sample.cost(options)).sum()
    }

    pub(super) fn is_messy(&self, options: Options) -> bool {
        let lenient = choices::of_kinds(KEEPING).fold(options, |all, it| it.applied_to(all));
        let is_too_much = |options| self.cost(&options).lines * 100 > self.size() * MESSY_PERCENT;
        is_too_much(lenient) && is_too_much(self.improve(lenient, &[Kind::Indentation]))
    }

    /// `options`, with the rules that most of the code keeps, and its habits.
    pub(super) fn rules(&self, options: Options) -> Options {
        self.improve(options, &[Kind::Indentation, Kind::Rule, Kind::Compact, Kind::Habit])
    }

    /// `options`, with the width of the scripts, and as lenient as these need.
    ///
    /// The `messy` scripts that get the same options use up some of the lines that may change, but
    /// only these scripts can show that a rule is not kept.
    pub(super) fn finish(&self, options: Options, usual_width: u16, messy: &Self) -> Options {
        self.relax(Options { line_width: self.width(options, usual_width), ..options }, messy)
    }

    /// Tries each choice of these `kinds` in turn, and keeps those that spare enough.
    fn improve(&self, mut options: Options, kinds: &[Kind]) -> Options {
        let size = self.size();
        let mut gaps = self.cost(&options).gaps;
        for choice in choices::of_kinds(kinds) {
            let (tried, needed) = (choice.applied_to(options), evidence_needed(choice.kind, size));
            if tried != options && gaps >= needed {
                let left = self.cost(&tried).gaps;
                if left + needed <= gaps {
                    (options, gaps) = (tried, left);
                }
            }
        }
        options
    }

    /// Gives up one rule after another, the most broken first, until few enough lines change.
    fn relax(&self, strict: Options, messy: &Self) -> Options {
        let with = |choices: &[Choice]| choices.iter().fold(strict, |all, it| it.applied_to(all));
        let size = self.size() + messy.size();
        let changed = |options: &Options| self.cost(options).lines + messy.cost(options).lines;
        let mut taken = Vec::new();
        while !is_acceptable(changed(&with(&taken)), size)
            && let Some(choice) = self.most_sparing(with(&taken))
        {
            taken.push(choice);
        }
        // Later choices may have made room to take an earlier one back.
        for index in (0..taken.len()).rev() {
            let without = [&taken[..index], &taken[index + 1..]].concat();
            if taken[index].kind == Kind::LastResort
                && changed(&with(&without)) * 100 <= size * TOLERABLE_PERCENT
            {
                taken = without;
            }
        }
        with(&taken)
    }

    /// The choice that leaves the most lines as they are, if it spares enough.
    fn most_sparing(&self, options: Options) -> Option<Choice> {
        let others = choices::of_kinds(KEEPING).filter(|it| it.applied_to(options) != options);
        let tried = others.map(|it| (it, self.cost(&it.applied_to(options))));
        let (best, left) = tried.min_by_key(|(_, cost)| (cost.lines, cost.gaps))?;
        let needed = evidence_needed(Kind::Lenient, self.size());
        (left.gaps + needed <= self.cost(&options).gaps).then_some(best)
    }

    /// The narrowest width that hardly any line has to be broken for. It is less than `usual` only
    /// if the lines evidently stop there.
    fn width(&self, options: Options, usual: u16) -> u16 {
        let allowed = self.cost(&options).lines + self.size() / 200;
        let suits = |&line_width: &u16| {
            (line_width >= usual || self.lines_stop_at(line_width, options))
                && self.cost(&Options { line_width, ..options }).lines <= allowed
        };
        USUAL_WIDTHS.into_iter().find(suits).unwrap_or(usual)
    }

    /// Whether many lines come close to `width`, and far fewer go beyond it.
    fn lines_stop_at(&self, width: u16, options: Options) -> bool {
        let width = usize::from(width);
        let (mut close, mut beyond) = (0, 0);
        for sample in self.each() {
            let source = Source::new(sample.text, options.indent_width);
            for end in lines(sample.text).map(|line| source.column_after(0, line)) {
                close += usize::from((width - 9..=width).contains(&end));
                beyond += usize::from(end > width);
            }
        }
        close >= 5.max(self.size() / 50) && beyond * 10 <= close
    }
}
