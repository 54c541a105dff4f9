//! Which variable each name is.
//!
//! In a function, a name is the function's own, unless it has a capital and the top level has it too.
//! Its first assignment, or else its first use, counts as its declaration.

use mote_syntax::{TextRange, TextSize};
use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::SmolStr;

use crate::{
    Environment,
    hir::{Binding, BindingId, ExprId, ExprKind, FunctionId, Hir, Name, Namespace},
    languages::melang::is_capitalised,
};

type Owner = Option<FunctionId>;

/// Finds the function whose body holds a place.
struct Owners(Vec<(TextSize, Owner)>);

impl Owners {
    fn new(hir: &Hir) -> Self {
        let mut bodies: Vec<_> =
            hir.functions.iter().map(|(id, it)| (hir[it.body].range, id)).collect();
        bodies.sort_by_key(|(range, _)| range.start());
        let (mut changes, mut open) = (Vec::new(), Vec::<(TextRange, FunctionId)>::new());
        for next in bodies.into_iter().map(Some).chain([None]) {
            while let Some((ended, _)) =
                open.pop_if(|(it, _)| next.is_none_or(|(next, _)| it.end() <= next.start()))
            {
                changes.push((ended.end(), open.last().map(|&(_, id)| id)));
            }
            changes.extend(next.map(|(range, id)| (range.start(), Some(id))));
            open.extend(next);
        }
        Self(changes)
    }

    fn at(&self, range: TextRange) -> Owner {
        self.0[..self.0.partition_point(|&(from, _)| from <= range.start())].last()?.1
    }
}

fn implicit(hir: &mut Hir, text: SmolStr, range: TextRange) -> BindingId {
    hir.bindings.alloc(Binding { name: Name { text, range }, ty: None, is_implicit: true })
}

pub(super) fn declare_names(hir: &mut Hir, environment: &Environment) {
    let owners = Owners::new(hir);
    let mut declared = FxHashSet::default();
    for (id, function) in hir.functions.iter() {
        let own = function.params.iter().chain(function.captures.iter().map(|(it, _)| it));
        declared.extend(own.map(|&it| (Some(id), hir[it].name.text.clone())));
        declared.extend(
            function.name.map(|it| (owners.at(hir[it].name.range), hir[it].name.text.clone())),
        );
    }
    let uses: Vec<(ExprId, Owner, SmolStr)> = hir
        .exprs
        .iter()
        .filter_map(|(id, it)| match &it.kind {
            ExprKind::Name(name) if name.namespace == Namespace::Value && !name.is_global => {
                Some((id, owners.at(name.range), name.text.clone()))
            }
            _ => None,
        })
        .collect();
    let sets: FxHashSet<_> = hir
        .exprs
        .values()
        .filter_map(
            |it| if let ExprKind::New { callee, .. } = it.kind { Some(callee) } else { None },
        )
        .collect();
    let targets: FxHashSet<_> = hir.targets().collect();
    let in_library = |name: &str| {
        environment.library.find(name).is_some_and(|it| !environment.library[it].needs_import())
    };
    let at_top: FxHashSet<_> = declared
        .iter()
        .map(|(owner, name)| (owner, name))
        .chain(uses.iter().map(|(_, owner, name)| (owner, name)))
        .filter(|(owner, _)| owner.is_none())
        .map(|(_, name)| name.clone())
        .collect();

    let mut first_uses = FxHashMap::<_, ExprId>::default();
    for (id, owner, name) in uses {
        let is_set = sets.contains(&id) && declared.contains(&(None, name.clone()));
        let is_known_above =
            at_top.contains(&name) || in_library(&name) || environment.shares_globals;
        if declared.contains(&(owner, name.clone()))
            || owner.is_none() && in_library(&name) && !targets.contains(&id)
        {
            continue;
        } else if owner.is_some() && (is_set || is_capitalised(&name) && is_known_above) {
            if let ExprKind::Name(name) = &mut hir.exprs[id].kind {
                name.is_global = true;
            }
        } else {
            first_uses
                .entry((owner, name))
                .and_modify(|first| {
                    if !targets.contains(first) && targets.contains(&id) {
                        *first = id
                    }
                })
                .or_insert(id);
        }
    }
    let mut first_uses: Vec<_> = first_uses.into_iter().collect();
    first_uses.sort_by_key(|&(_, id)| id);
    for ((owner, text), id) in first_uses {
        if let Some(owner) = owner.filter(|_| text == "this" || text == "args") {
            let is_this = text == "this";
            let binding = implicit(hir, text, TextRange::empty(hir[owner].range.start()));
            match &mut hir.functions[owner] {
                function if is_this => function.implicit = Some(binding),
                function => {
                    (function.params, function.is_variadic) =
                        ([&function.params[..], &[binding]].concat().into(), true)
                }
            }
            continue;
        }
        let binding = implicit(hir, text, hir[id].range);
        if let ExprKind::Name(name) = &mut hir.exprs[id].kind {
            name.declares = Some(binding);
        }
    }
}
