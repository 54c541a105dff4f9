//! What the device's hash tables get wrong.

use std::cell::LazyCell;

use mote_syntax::TextRange;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{foreach, library_calls, rewrites};
use crate::{
    Analysis, Level, Types, fnv1a,
    hir::{BinaryOp, ExprId, ExprKind, UnaryOp},
    languages::wrench::{
        arithmetic::Scalar,
        device::{
            calls,
            flows::{Flows, Start, Verdict},
            operands::{Form, form, is_of, library_function},
        },
    },
    rules::{Category, Context, Example, Rule},
    types::ShapeId,
};

/// A table starts with room for this many keys. Its count falls one behind each time that it grows.
pub const MOST_KEYS_COUNTED: usize = 2;

pub static HASH_COUNT: Rule = Rule {
    name: "hash-count",
    level: Level::Warning,
    category: Category::Other,
    summary: "A wrench hash table of three keys or more is counted, which gives too little on the device.",
    explanation: "The count falls one behind each time that the table grows. Count the keys with a \
        foreach, or keep a count of your own. Where the size is not known, `mote run` warns.",
    example: Example::wrench(
        "var ports = {1: 80, 2: 81, 3: 82};\nprintln(ports._count);",
        "var ports = {1: 80, 2: 81, 3: 82};\nvar count = 0;\nfor (var port : ports) count++;\nprintln(count);",
    ),
    check: hash_count,
};

pub(super) static LOST_KEY: Rule = Rule {
    name: "lost-key",
    level: Level::Warning,
    category: Category::Other,
    summary: "A wrench foreach uses the keys of a hash table in which the device has replaced some by their hashes.",
    explanation: "Reading or writing `table.key` does that, and so does the first `table[\"key\"]` \
        on a variable that is still 0 or `{}`. Write `table[\"key\"]`, and start the table as `{:}`.",
    example: Example::wrench(
        "var config = {\"gain\": 1};\nconfig.gain = 3;\nfor (var key, var value : config) println(key, value);",
        "var config = {\"gain\": 1};\nconfig[\"gain\"] = 3;\nfor (var key, var value : config) println(key, value);",
    ),
    check: lost_key,
};

pub static REMOVED_KEY: Rule = Rule {
    name: "removed-key",
    level: Level::Warning,
    category: Category::Other,
    summary: "A key is read after it was removed from a wrench hash table.",
    explanation: "The device gives the old value rather than 0. Store 0 before you remove a key, or \
        ask `._exists` first. Where the key is not known, `mote run` warns.",
    example: Example::wrench(
        "var armed = {\"door\": 1};\narmed._remove(\"door\");\nprintln(armed[\"door\"]);",
        "var armed = {\"door\": 1};\narmed[\"door\"] = 0;\narmed._remove(\"door\");\nprintln(armed[\"door\"]);",
    ),
    check: removed_key,
};

/// How a script names a key.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Key<'a> {
    /// By the hash of a constant.
    Known(i32),
    /// By the text of an expression.
    Computed(&'a str),
}

impl<'a> Key<'a> {
    fn of(analysis: &'a Analysis, key: ExprId) -> Self {
        match &analysis.fact(key).constant {
            Some(constant) => Self::Known(Scalar::from(constant).hash()),
            None => Self::Computed(rewrites::text(analysis, key)),
        }
    }
}

/// The table and the key in `table[key]` or `table.key`.
fn entry(analysis: &Analysis, expr: ExprId) -> Option<(ExprId, Key<'_>)> {
    match &analysis.hir[expr].kind {
        &ExprKind::Index { object, index } => Some((object, Key::of(analysis, index))),
        ExprKind::Member { object, name } => {
            Some((*object, Key::Known(fnv1a(name.text.as_bytes()).cast_signed())))
        }
        _ => None,
    }
}

/// The table and the key in `table._remove(key)` and `hash::remove(table, key)`, or the same for `exists`.
fn asked<'a>(
    analysis: &'a Analysis,
    expr: ExprId,
    operator: BinaryOp,
    function: &str,
) -> Option<(ExprId, Key<'a>)> {
    match (&analysis.hir[expr].kind, calls::arguments(analysis, expr)) {
        (&ExprKind::Binary { op, left, right }, _) if op == operator => {
            Some((left, Key::of(analysis, right)))
        }
        (_, &[table, key]) if library_function(analysis, expr) == Some(function) => {
            Some((table, Key::of(analysis, key)))
        }
        _ => None,
    }
}

/// The hash tables that `expr` is seen to be.
fn tables(analysis: &Analysis, expr: ExprId) -> impl Iterator<Item = ShapeId> {
    let shapes = &analysis.inference.shapes;
    shapes.of(analysis.type_of(expr)).into_iter().filter(|&it| shapes[it].kind == Types::MAP)
}

/// Whether what stands at `first` can run before what stands at `second` is done.
fn may_come_first(analysis: &Analysis, first: TextRange, second: TextRange) -> bool {
    first.start() < second.end()
        || [first, second].into_iter().any(|it| analysis.hir.function_at(it).is_some())
}

fn hash_count(cx: &mut Context<'_>) {
    let analysis @ Analysis { hir, .. } = cx.analysis;
    let by_operator = hir.exprs.iter().filter_map(|(id, expr)| match expr.kind {
        ExprKind::Unary { op: UnaryOp::Count, operand } => Some((id, operand)),
        _ => None,
    });
    let calls = library_calls(analysis).filter(|it| it.1 == "hash::count");
    let by_call = calls.filter_map(|(call, _, args)| Some((call, *args.first()?)));
    let large_from = LazyCell::new(|| growths(analysis));
    for (count, table) in by_operator.chain(by_call) {
        let is_large = |it| {
            large_from.get(&it).is_some_and(|&at| may_come_first(analysis, at, hir[count].range))
        };
        let is_table = !analysis.type_of(table).kinds.intersects(Types::ARRAY | Types::STRING);
        if is_table && tables(analysis, table).any(is_large) && !only_asks_if_empty(analysis, count)
        {
            cx.report(
                hir[count].range,
                "the device counts too few keys in a table of three or more",
            )
            .help("count them with a foreach");
        }
    }
}

/// Each expression that stores under a key, with its table and that key.
fn stores(analysis: &Analysis) -> Vec<(ExprId, (ExprId, Key<'_>))> {
    let hir = &analysis.hir;
    let mut stores = Vec::new();
    for (id, expr) in hir.exprs.iter() {
        match (&expr.kind, calls::arguments(analysis, id)) {
            (ExprKind::Map(entries), _) => {
                stores.extend(entries.iter().map(|&(key, _)| (id, (id, Key::of(analysis, key)))))
            }
            (&ExprKind::Assign { target, .. } | &ExprKind::Step { target, .. }, _) => {
                stores.extend(entry(analysis, target).map(|it| (id, it)))
            }
            (_, &[table, _, key]) if library_function(analysis, id) == Some("hash::add") => {
                stores.push((id, (table, Key::of(analysis, key))))
            }
            _ => {}
        }
    }
    stores
}

/// For each table that outgrows its first size, the store at which it does.
fn growths(analysis: &Analysis) -> FxHashMap<ShapeId, TextRange> {
    let hir = &analysis.hir;
    let flows = Flows::of(analysis);
    let repeats = |store: ExprId| {
        let calls = hir.function_at(hir[store].range).map(|it| flows.calls().of(it).len());
        calls.is_some_and(|it| it == 0 || it > MOST_KEYS_COUNTED)
            || flows.arrives(Start::After(store), store, |_| false)
    };
    let (mut keys, mut found) = (FxHashMap::<_, FxHashSet<_>>::default(), FxHashMap::default());
    for (store, (table, key)) in stores(analysis) {
        for table in tables(analysis, table) {
            let keys = keys.entry(table).or_default();
            keys.insert(key);
            let adds_many =
                matches!(key, Key::Computed(_)) && !matches!(hir[store].kind, ExprKind::Map(_));
            if !found.contains_key(&table)
                && (keys.len() > MOST_KEYS_COUNTED || adds_many && repeats(store))
            {
                found.insert(table, hir[store].range);
            }
        }
    }
    found
}

/// `table._count > 0`.
fn only_asks_if_empty(analysis: &Analysis, count: ExprId) -> bool {
    Flows::of(analysis).parent(count).is_some_and(|parent| match analysis.hir[parent].kind {
        ExprKind::Binary { op, right, .. } => {
            op.is_comparison() && analysis.truth(right) == Some(false)
        }
        ExprKind::Unary { op, .. } => op == UnaryOp::Not,
        _ => false,
    })
}

fn removed_key(cx: &mut Context<'_>) {
    let analysis @ Analysis { hir, .. } = cx.analysis;
    let stores = LazyCell::new(|| stores(analysis));
    for (removal, _) in hir.exprs.iter() {
        let Some((table, key)) = asked(analysis, removal, BinaryOp::Remove, "hash::remove") else {
            continue;
        };
        if tables(analysis, table).next().is_none() {
            continue;
        }
        let flows = Flows::of(analysis);
        let is_same = |(other, other_key): (ExprId, Key<'_>)| {
            other_key == key && rewrites::text(analysis, other) == rewrites::text(analysis, table)
        };
        let is_entry = |expr| entry(analysis, expr).is_some_and(is_same);
        let parts: Vec<_> =
            hir.parts(removal).filter_map(|it| analysis.names.binding(it)).collect();
        let search = flows.search(Start::After(removal), |expr| match expr {
            _ if is_entry(expr) && flows.assigned_value(expr).is_none() => Verdict::Found,
            _ if is_entry(expr) || parts.iter().any(|&it| flows.writes(expr, it)) => Verdict::Stop,
            _ if asked(analysis, expr, BinaryOp::Exists, "hash::exists").is_some_and(is_same) => {
                Verdict::Stop
            }
            _ if calls::callee(analysis, expr).is_some() => Verdict::Stop,
            _ if library_function(analysis, expr) == Some("hash::add") => Verdict::Stop,
            _ => Verdict::GoOn,
        });
        let Some(read) = search.found else { continue };
        let is_computed = |key| matches!(key, Key::Computed(_));
        let mut earlier = stores.iter().filter(|&&(store, (_, stored))| {
            (stored == key || is_computed(stored) || is_computed(key))
                && may_come_first(analysis, hir[store].range, hir[removal].range)
        });
        let stores_zero = |store: ExprId| match hir[store].kind {
            ExprKind::Assign { op: None, value, .. } => analysis.truth(value) == Some(false),
            _ => false,
        };
        if earlier.next_back().is_some_and(|&(store, _)| !stores_zero(store)) {
            cx.report(
                hir[read].range,
                "this key has been removed, but the device gives its old value",
            )
            .related(hir[removal].range, "store 0 before you remove it");
        }
    }
}

fn lost_key(cx: &mut Context<'_>) {
    let analysis @ Analysis { hir, names, .. } = cx.analysis;
    let losses = LazyCell::new(|| losses(analysis));
    for it in foreach::loops(analysis) {
        let (&[key, _], body) = (&it.targets[..], hir[it.body].range) else { continue };
        let Some(key) = names.binding(key) else { continue };
        let mut uses = Flows::of(analysis).uses_in(key, body).iter();
        let Some(&shown) = uses.find(|&&it| !needs_only_hash(analysis, it)) else { continue };
        let mut found = tables(analysis, it.collection).filter_map(|it| losses.get(&it));
        if let Some(&(loss, advice)) = found.find(|it| may_come_first(analysis, it.0, body)) {
            cx.report(hir[shown].range, "on the device, some of these keys are their hashes")
                .related(loss, advice);
        }
    }
}

/// The first place where each table loses a key, and what to do about it.
fn losses(analysis: &Analysis) -> FxHashMap<ShapeId, (TextRange, &'static str)> {
    let Analysis { hir, names, .. } = analysis;
    let flows = Flows::of(analysis);
    let starts_as_zero = |name| {
        let declaration = names.binding(name).and_then(|it| flows.uses(it).first());
        declaration.is_some_and(|&it| match flows.assigned_value(it) {
            Some(value) => analysis.truth(value) == Some(false),
            None => hir.name(it).is_some_and(|it| it.declares.is_some()),
        })
    };
    let mut found = FxHashMap::default();
    for (id, expr) in hir.exprs.iter() {
        let (table, advice) = match expr.kind {
            ExprKind::Member { object, .. } if form(analysis, id) == Form::Element => {
                (object, "a dot loses the key; use brackets")
            }
            ExprKind::Index { object, index }
                if is_of(analysis, index, Types::STRING) && starts_as_zero(object) =>
            {
                (object, "the key that turns 0 into a table is lost; start it as `{:}`")
            }
            _ => continue,
        };
        for table in tables(analysis, table) {
            found.entry(table).or_insert((expr.range, advice));
        }
    }
    found
}

/// Whether the hash of `key` does as well as the key, as in `table[key]` or `key == "a"`.
fn needs_only_hash(analysis: &Analysis, key: ExprId) -> bool {
    let Some(parent) = Flows::of(analysis).parent(key) else { return true };
    match analysis.hir[parent].kind {
        ExprKind::Index { index, .. } => index == key,
        ExprKind::Binary { op, .. } => {
            op.is_comparison() || matches!(op, BinaryOp::Exists | BinaryOp::Remove)
        }
        _ => library_function(analysis, parent).is_some_and(|it| it.starts_with("hash::")),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::rules::fixture::check;

    #[test]
    fn counts() {
        check(
            &HASH_COUNT,
            "var a = {1: 1, 2: 2, 3: 3}; var b = {1: 1, 2: 2}; var c = {1, 2, 3}; f(«a._count», «hash::count(a)», b._count, c._count);",
        );
    }

    #[test]
    fn counts_of_tables_that_are_filled_later() {
        check(
            &HASH_COUNT,
            "var a = {:}; a.x = 1; a.y = 1; f(a._count); a.z = 1; f(«a._count», a._count > 0); var b = {:}; while (f()) { b[f()] = 1; } f(«b._count»);",
        );
    }

    #[test]
    fn removals() {
        check(
            &REMOVED_KEY,
            "var a = {\"x\": 1}; a._remove(\"x\"); «a.x» += 1; a._remove(9); f(a[9]); hash::remove(a, 2); a[2] = 1; f(a[2]); a[3] = 1; a._remove(3); if (a._exists(3)) { f(a[3]); }",
        );
    }

    #[test]
    fn keys() {
        check(
            &LOST_KEY,
            "var a = {\"x\": 1}; var b = {\"x\": 1}; f(a.x); for (var k, var v : a) { f(b[k], k == \"x\"); } for (k, v : a) { f(«k»); } for (k, v : b) { f(k); } f(b.x);",
        );
        check(&LOST_KEY, "var a = {}; a[\"x\"] = 1; for (var k, var v : a) { f(«k»); }");
    }
}
