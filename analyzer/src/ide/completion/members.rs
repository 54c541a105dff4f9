//! What may follow a dot.

use mote_syntax::{TextRange, Token};
use rustc_hash::FxHashSet;

use super::{Completion, CompletionKind, MAX_DETAILED};
use crate::{
    Analysis,
    hir::{ExprId, ExprKind, Name},
    ide::Definition,
};

/// The `object.name` that is being typed.
#[derive(Clone, Copy)]
pub(super) struct Site<'a> {
    pub(super) id: ExprId,
    pub(super) object: ExprId,
    pub(super) name: &'a Name,
}

/// A map's key may be any text.
pub(super) fn can_follow_dot(name: &str) -> bool {
    name.starts_with(|c: char| !c.is_ascii_digit())
        && name.chars().all(|c| c.is_alphanumeric() || c == '_')
}

impl Analysis {
    /// `typed` is the part of the member's name that stands before the cursor.
    pub(super) fn members_after(&self, dot: Token<'_>, typed: &str) -> Vec<Completion> {
        let Some(site) = self.member_at_dot(dot.range()) else { return Vec::new() };
        let (mut known, is_complete) = self.known_members(site);
        let mut seen = FxHashSet::default();
        known.retain(|&(name, _)| can_follow_dot(name) && seen.insert(name));

        let keywords = self.dialect().member_keywords().iter();
        let keywords = keywords.map(|word| Completion::plain(word, CompletionKind::Keyword));
        if !is_complete {
            return self.guess_members(site, &known, keywords.collect(), typed);
        }
        let members = known.into_iter().enumerate().map(|(index, (name, definition))| {
            if index < MAX_DETAILED {
                self.described(definition, name)
            } else {
                self.named(definition, name)
            }
        });
        members.chain(keywords).collect()
    }

    fn member_at_dot(&self, dot: TextRange) -> Option<Site<'_>> {
        self.hir.exprs.iter().find_map(|(id, expr)| match &expr.kind {
            &ExprKind::Member { object, ref name }
                if self.hir[object].range.end() <= dot.end()
                    && expr.range.contains_range(dot)
                    && dot.end() <= name.range.start() =>
            {
                Some(Site { id, object, name })
            }
            _ => None,
        })
    }

    /// The members that the object is seen to have, and whether there is no need to guess at more.
    fn known_members(&self, site: Site<'_>) -> (Vec<(&str, Definition)>, bool) {
        let library = self.library();
        if let Some(owner) = self.names.owner(site.object, library) {
            let members = self.names.members_of(owner, &self.hir, library).into_iter();
            let members: Vec<_> = members.map(|(it, name)| (name, Definition::Name(it))).collect();
            let is_complete = !members.is_empty() || !self.names.has_more(owner, library);
            return (members, is_complete);
        }
        let (lookup, ty) = (self.lookup(), self.type_of(site.object));
        let members = lookup.all(ty).into_iter().map(|(name, it)| (name, self.definition_of(it)));
        let members: Vec<_> = members.filter(|it| !self.is_made_by(site, it.1)).collect();
        let is_observed = lookup.shapes.of(ty).into_iter().any(|it| lookup.shapes[it].is_observed);
        let inherits =
            lookup.shapes.of(ty).into_iter().any(|it| lookup.shapes.inherits_unknown(it));
        // What starts as null or as an empty map is filled in somewhere that is not seen.
        let is_placeholder = members.is_empty();
        let has_gaps = ty.has_gaps() || is_observed || inherits || is_placeholder;
        (members, !has_gaps)
    }

    /// Whether `definition` is a field only because of what is being typed, as in `led.pi = 3`.
    pub(super) fn is_made_by(&self, site: Site<'_>, definition: Definition) -> bool {
        let writes_it = |target: ExprId| matches!(&self.hir[target].kind, ExprKind::Member { name, .. } if name.text == site.name.text);
        self.declaration_of(definition) == Some(site.name.range)
            && !self.hir.targets().any(|it| it != site.id && writes_it(it))
    }
}
