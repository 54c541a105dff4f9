//! The scripts in awtk-mvvm's rules, which are written like `{first, Key=value}`.

use std::ops::Range;

/// Splits `part` at each `separator` outside quotes and brackets. An unmatched `}` ends it.
fn split(rule: &[u8], part: Range<usize>, separator: u8) -> Vec<Range<usize>> {
    let (mut items, mut start, mut end) = (Vec::new(), part.start, part.end);
    let (mut depth, mut quote, mut is_escaped) = (0_u32, None, false);
    for at in part {
        match (rule[at], quote) {
            _ if std::mem::take(&mut is_escaped) => {}
            (b'\\', Some(_)) => is_escaped = true,
            (byte, Some(open)) => quote = quote.filter(|_| byte != open),
            (byte @ (b'"' | b'\''), _) => quote = Some(byte),
            (b'(' | b'[' | b'{', _) => depth += 1,
            (b'}', _) if depth == 0 => {
                end = at;
                break;
            }
            (b')' | b']' | b'}', _) => depth = depth.saturating_sub(1),
            (byte, _) if byte == separator && depth == 0 => {
                items.push(std::mem::replace(&mut start, at + 1)..at)
            }
            _ => {}
        }
    }
    items.push(start..end);
    items
}

fn items(rule: &[u8]) -> Vec<Range<usize>> {
    split(rule, rule.iter().position(|&it| it == b'{').map_or(0, |open| open + 1)..rule.len(), b',')
}

/// What follows `prefix` in `part`, in any letter case and with any spaces before it.
fn after(rule: &[u8], part: &Range<usize>, prefix: &str) -> Option<Range<usize>> {
    let rest = rule[part.clone()].trim_ascii_start();
    rest.get(..prefix.len())?
        .eq_ignore_ascii_case(prefix.as_bytes())
        .then(|| part.end - rest.len() + prefix.len()..part.end)
}

fn value_of(rule: &[u8], item: &Range<usize>, key: &str) -> Option<Range<usize>> {
    after(rule, &after(rule, item, key)?, "=").filter(|value| rule.get(value.start) != Some(&b'='))
}

/// `v-data`.
pub(super) fn data(rule: &[u8]) -> Vec<Range<usize>> {
    let value = |item, keys: &[&str]| keys.iter().find_map(|key| value_of(rule, item, key));
    let items = items(rule);
    let scripts = items.iter().enumerate().filter_map(|(index, item)| {
        let is_bare = index == 0
            && value(item, &["Mode", "Trigger", "Converter", "ConverterArgs", "Validator"])
                .is_none();
        value(item, &["Path", "ToView", "ToModel"]).or(is_bare.then(|| item.clone()))
    });
    scripts.collect()
}

/// `v-on`.
pub(super) fn command(rule: &[u8]) -> Vec<Range<usize>> {
    let items = items(rule);
    let Some(args) = items.iter().find_map(|item| value_of(rule, item, "Args")) else {
        return Vec::new();
    };
    let name =
        items.iter().find_map(|item| value_of(rule, item, "Command")).unwrap_or(items[0].clone());
    if rule[name].trim_ascii().eq_ignore_ascii_case(b"fscript") {
        return after(rule, &args, "{").map_or_else(|| vec![args], |inside| split(rule, inside, 0));
    }
    let pairs =
        after(rule, &args, "fscript?").map_or_else(Vec::new, |query| split(rule, query, b'&'));
    pairs
        .into_iter()
        .filter_map(|pair| {
            Some(pair.start + rule[pair.clone()].iter().position(|&it| it == b'=')? + 1..pair.end)
        })
        .collect()
}

/// `v-if` and `v-elif`.
pub(super) fn condition(rule: &[u8]) -> Vec<Range<usize>> {
    let Some(open) = rule.iter().position(|&it| it == b'{') else { return Vec::new() };
    let close = rule.iter().rposition(|&it| it == b'}').filter(|&close| close > open);
    std::iter::once(open + 1..close.unwrap_or(rule.len())).collect()
}
