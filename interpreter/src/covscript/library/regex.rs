//! The `regex` extension.

use std::ops::Range;

use super::object;
use crate::{
    covscript::whole,
    error::{Result, thrown},
    heap::Charge,
    native::{NativeFn, bytes},
    patterns::{self, Groups},
    runtime::Runtime,
    value::Value,
};

pub(super) const FUNCTIONS: &[(&str, NativeFn)] = &[
    ("regex.build", build),
    ("regex.build_optimize", build),
    ("regex.match", |runtime, args| matched(args, pattern(args)?.whole(runtime, bytes(&args[1])?))),
    ("regex.search", |_, args| matched(args, pattern(args)?.first(bytes(&args[1])?))),
    ("regex.replace", replace),
    ("regex.result.ready", |_, args| result(args).map(|_| Value::True)),
    ("regex.result.empty", |_, args| Ok(result(args)?.groups.is_empty().into())),
    ("regex.result.size", |_, args| Ok(result(args)?.groups.len().into())),
    ("regex.result.str", |_, args| result(args)?.slice(group(args)?.unwrap_or_default())),
    ("regex.result.length", |_, args| Ok(group(args)?.unwrap_or_default().len().into())),
    ("regex.result.position", |_, args| {
        Ok(group(args)?.map_or(Value::Int(-1), |it| it.start.into()))
    }),
    ("regex.result.prefix", |_, args| result(args).and_then(|it| it.slice(0..it.extent().start))),
    ("regex.result.suffix", |_, args| {
        result(args).and_then(|it| it.slice(it.extent().end..bytes(&it.text)?.len()))
    }),
];

pub(super) type Pattern = patterns::Pattern;

pub(super) struct Match {
    text: Value,
    /// Empty if nothing matched.
    groups: Groups,
    _charge: Charge,
}

impl Match {
    fn extent(&self) -> Range<usize> {
        self.groups.first().cloned().flatten().unwrap_or_default()
    }

    fn slice(&self, range: Range<usize>) -> Result<Value> {
        Ok(bytes(&self.text)?[range].into())
    }
}

fn pattern(args: &[Value]) -> Result<&Pattern> {
    object(&args[0], "a regex")
}

fn result(args: &[Value]) -> Result<&Match> {
    object(&args[0], "the result of a match")
}

fn build(runtime: &mut Runtime, args: &[Value]) -> Result<Value> {
    Pattern::new(runtime, bytes(&args[0])?, thrown).map(Value::wrap)
}

fn matched(args: &[Value], found: Result<Option<Groups>>) -> Result<Value> {
    let groups = found?.unwrap_or_default();
    let _charge = Charge::new(size_of_val(&groups[..]));
    Ok(Value::wrap(Match { text: args[1].clone(), groups, _charge }))
}

fn group(args: &[Value]) -> Result<Option<Range<usize>>> {
    result(args)?
        .groups
        .get(whole(&args[1])? as usize)
        .cloned()
        .ok_or_else(|| thrown("the match has no such group"))
}

fn replace(runtime: &mut Runtime, args: &[Value]) -> Result<Value> {
    let (text, format) = (bytes(&args[1])?, bytes(&args[2])?);
    let (mut parts, mut done) = (Vec::new(), 0);
    for groups in pattern(args)?.all(text) {
        let groups = groups?;
        let span = |index: usize| groups.get(index).cloned().flatten().unwrap_or_default();
        runtime.reserve(parts.len() * size_of::<&[u8]>())?;
        parts.push(&text[done..span(0).start]);
        let mut rest = format;
        while !rest.is_empty() {
            let (part, used) = match rest {
                [b'$', b'$', ..] => (&rest[..1], 2),
                [b'$', b'&', ..] => (&text[span(0)], 2),
                [b'$', digit @ b'0'..=b'9', ..] => (&text[span(usize::from(digit - b'0'))], 2),
                _ => (&rest[..1], 1),
            };
            parts.push(part);
            rest = &rest[used..];
        }
        done = span(0).end;
    }
    runtime.join(parts.into_iter().chain([&text[done..]]), b"")
}
