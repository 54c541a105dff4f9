//! The members that a script uses, each with what its spelling tells of the value before the dot.
//! Where no type is known, values that are called or made alike tend to have the same members.

use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::{SmolStr, format_smolstr};

use crate::{
    hir::{ExprId, ExprKind, Hir, StmtKind},
    resolve::{Resolution, SymbolKind},
};

#[derive(Clone, Debug)]
pub(crate) struct MemberUse {
    pub(crate) name: SmolStr,
    pub(crate) is_called: bool,
    pub(crate) receiver: Receiver,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Receiver {
    /// The end of its path: `sock` for `this.sock`, `rows[]` for `rows[i]`, `open()` for `db.open(x)`.
    pub(crate) label: Option<SmolStr>,
    /// The label of the call or the `new` that it is given.
    pub(crate) maker: Option<SmolStr>,
    /// The import that it is reached through, or that makes it.
    pub(crate) package: Option<SmolStr>,
}

/// Every `object.name`, with its expression.
pub(crate) fn find(hir: &Hir, names: &Resolution) -> Vec<(ExprId, MemberUse)> {
    let made = makers(hir);
    let callees = hir.exprs.values().filter_map(|it| match it.kind {
        ExprKind::Call { callee, .. } => Some(callee),
        _ => None,
    });
    let callees: FxHashSet<_> = callees.collect();
    let uses = hir.exprs.iter().filter_map(|(id, expr)| {
        let &ExprKind::Member { object, ref name } = &expr.kind else { return None };
        let own_label = label(hir, object);
        let value = own_label.as_ref().and_then(|it| made.get(it)).copied().unwrap_or(object);
        let receiver = Receiver {
            label: own_label,
            maker: is_made(hir, value).then(|| label(hir, value)).flatten(),
            package: package(hir, names, value),
        };
        let is_called = callees.contains(&id);
        Some((id, MemberUse { name: name.text.clone(), is_called, receiver }))
    });
    uses.collect()
}

fn is_made(hir: &Hir, value: ExprId) -> bool {
    matches!(hir[hir.unwrap_parens(value)].kind, ExprKind::Call { .. } | ExprKind::New { .. })
}

/// For each label, the first call or `new` that is stored under it.
fn makers(hir: &Hir) -> FxHashMap<SmolStr, ExprId> {
    let declarations = hir.stmts.values().filter_map(|it| match &it.kind {
        StmtKind::Declare(declaration) => Some(declaration),
        _ => None,
    });
    let declared = declarations
        .flat_map(|it| it.bindings.iter().zip(&it.values))
        .map(|(&binding, &value)| (hir[binding].name.text.clone(), value));
    let assigned = hir.exprs.values().filter_map(|it| match it.kind {
        ExprKind::Assign { op: None, target, value } => Some((label(hir, target)?, value)),
        _ => None,
    });
    let mut made = FxHashMap::default();
    for (label, value) in declared.chain(assigned).filter(|it| is_made(hir, it.1)) {
        made.entry(label).or_insert(value);
    }
    made
}

fn label(hir: &Hir, expr: ExprId) -> Option<SmolStr> {
    let last_name = |expr: ExprId| match &hir[hir.unwrap_parens(expr)].kind {
        ExprKind::Name(name) => Some(name.text.clone()),
        ExprKind::Member { name, .. } => Some(name.text.clone()),
        _ => None,
    };
    match hir[hir.unwrap_parens(expr)].kind {
        ExprKind::Index { object, .. } => Some(format_smolstr!("{}[]", last_name(object)?)),
        // Melang: `Import('tls')` and `Import('json')` make unlike things.
        ExprKind::Call { callee, ref args }
            if let (Some(name), &[only]) = (hir.name(callee), &args[..])
                && let Some(text) = hir[only].kind.text() =>
        {
            Some(format_smolstr!("{}({text})", name.text))
        }
        ExprKind::Call { callee, .. } | ExprKind::New { callee, .. } => {
            Some(format_smolstr!("{}()", last_name(callee)?))
        }
        // CovScript: `p->x`
        ExprKind::Unary { operand, .. } => last_name(operand),
        _ => last_name(expr),
    }
}

fn package(hir: &Hir, names: &Resolution, value: ExprId) -> Option<SmolStr> {
    // Going down a whole chain for each of its links would be quadratic.
    const MAX_LINKS: usize = 8;
    let inner = |&it: &ExprId| match hir[it].kind {
        ExprKind::Call { callee: inner, .. }
        | ExprKind::New { callee: inner, .. }
        | ExprKind::Member { object: inner, .. }
        | ExprKind::Paren(inner) => Some(inner),
        _ => None,
    };
    let root = std::iter::successors(Some(value), inner).take(MAX_LINKS).last()?;
    let binding = names.binding(root)?;
    matches!(names.symbols[binding].kind, SymbolKind::Import(_))
        .then(|| hir[binding].name.text.clone())
}
