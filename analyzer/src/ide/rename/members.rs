//! Renaming a field or a method. Likely types do not prove where its uses are, so each place that
//! has the name must be seen to be one or to be none.

use std::path::PathBuf;

use mote_syntax::{Edit, SyntaxKind, TextRange, TextSize};
use rustc_hash::FxHashSet;

use super::{exposure::Exposure, words};
use crate::{
    Analysis, Types,
    hir::{BindingId, ExprKind, WATCH},
    ide::{
        Definition, Scripts,
        members::MemberAccess,
        references::{Family, Identity},
    },
    packages::Found,
    resolve::Target,
    types::{FieldId, Form, Member, ObjectModel, ShapeId},
};

/// Why a rename is refused.
#[derive(Debug)]
pub struct Refusal {
    /// The index of the script that `reason` is about.
    pub file: usize,
    pub reason: String,
}

/// One member that is to be renamed, as one script has it.
struct Renaming<'a> {
    scripts: &'a Scripts<'a>,
    family: &'a Family,
    file: usize,
    script: &'a Analysis,
    name: &'a str,
}

impl Scripts<'_> {
    /// For each script, the edits that give the member at `offset` a new name.
    pub fn rename_member(
        &self,
        offset: TextSize,
        new_name: &str,
    ) -> Result<Vec<Vec<Edit>>, Refusal> {
        let first = self.files[0].1;
        let about = |file| move |reason| Refusal { file, reason };
        let wanted = first.renamable_at(offset).map_err(about(0))?;
        first.check_new_name(new_name, true).map_err(about(0))?;
        let name = &first.text[wanted.range];
        let family = self.family(wanted.definition, name);
        let renamings = self.renamings(&family, name).map_err(about(0))?;

        let mut edits = vec![Vec::new(); self.files.len()];
        let may_be_mixed_up = renamings.iter().any(Renaming::hands_over_an_owner);
        for it in &renamings {
            it.check_uses(may_be_mixed_up).map_err(about(it.file))?;
            it.check_owners().map_err(about(it.file))?;
            it.check_expansion().map_err(about(it.file))?;
            if new_name != name {
                it.check_is_free(new_name).map_err(about(it.file))?;
                edits[it.file] = it.edits(new_name).map_err(about(it.file))?;
            }
        }
        Ok(edits)
    }

    /// One for each script that may run together with a declaration in `family`.
    fn renamings<'a>(
        &'a self,
        family: &'a Family,
        name: &'a str,
    ) -> Result<Vec<Renaming<'a>>, String> {
        let mut homes = Vec::new();
        for identity in family {
            let Identity::Declared(path, _) = identity else {
                return Err(format!("`{name}` belongs to a type that is only described"));
            };
            let home = self.files.iter().find(|it| it.0 == *path);
            homes.push(home.ok_or(format!("`{name}` is also declared outside the workspace"))?);
        }
        let mut related = FxHashSet::<PathBuf>::default();
        for (path, script) in &self.files {
            let dependencies = script.dependencies().into_iter().map(self.real_path);
            let program: Vec<_> = dependencies.chain([path.clone()]).collect();
            let has_home = homes
                .iter()
                .any(|(path, home)| program.contains(path) || script.may_load(home, path));
            if has_home {
                related.extend(program);
            }
        }
        let files = self.files.iter().enumerate().filter(|(_, it)| related.contains(&it.0));
        Ok(files
            .map(|(file, it)| Renaming { scripts: self, family, file, script: it.1, name })
            .collect())
    }
}

impl Analysis {
    /// Whether the name at `offset` is a field or a method, which [`Scripts::rename_member`] renames.
    pub fn is_member_at(&self, offset: TextSize) -> bool {
        self.occurrence_at(offset).is_some_and(|it| self.is_member(it.definition))
    }

    pub(super) fn is_member(&self, definition: Definition) -> bool {
        match definition {
            Definition::Name(Target::Binding(binding)) => self.is_member_binding(binding),
            Definition::Name(Target::Library(_)) => false,
            Definition::Field(field) => {
                let shapes = &self.inference.shapes;
                !matches!(shapes[shapes[field].owner].form, Form::Namespace)
            }
        }
    }

    /// What `access` means, unless values that are not seen may reach it.
    pub(super) fn sure_members(&self, access: MemberAccess<'_>) -> Option<Vec<Member>> {
        let shapes = &self.inference.shapes;
        let object = self.type_of(access.object);
        let members = self.seen_members(access);
        // CovScript: `this.area()` in a base may be the method of a class that extends it.
        let may_be_in_relative = |shape: ShapeId| {
            let is_extended = matches!(&shapes[shape].form, Form::Instance(it) if it.is_extended);
            shapes.field(shape, access.name).is_none()
                && (is_extended || shapes.inherits_unknown(shape))
        };
        let has_hidden_holders = object.is_unknown()
            || object.has_gaps() && object.kinds.intersects(self.lookup().model.holders());
        let is_unsure = has_hidden_holders
            || members.is_empty()
            || shapes.of(object).into_iter().any(may_be_in_relative);
        (!is_unsure).then(|| members.into_vec())
    }

    /// The shapes that this script makes or names, and gives to code outside it.
    pub(super) fn handed_over(&self) -> FxHashSet<ShapeId> {
        let shapes = &self.inference.shapes;
        let mut held = FxHashSet::default();
        for (id, _) in shapes.shapes.iter().filter(|it| it.1.package.is_some()) {
            self.shapes_within(shapes.type_of(id), &mut held);
        }
        held.retain(|&it| shapes[it].package.is_none());
        held.extend(shapes.shapes.iter().filter(|it| it.1.has_escaped).map(|it| it.0));
        held
    }

    /// Whether code that no search can read may run with this script.
    fn runs_with_unread_code(&self) -> bool {
        let is_read = |found: &Found| matches!(found, Found::Package(_) | Found::BuiltIn);
        let loads_while_running = |it: &MemberAccess<'_>| it.name.ends_with("import");
        self.library().describes_host()
            || !self.imports.iter().all(|it| is_read(&it.found))
            || self.member_accesses().iter().any(loads_while_running)
    }
}

impl Renaming<'_> {
    fn is_renamed(&self, member: Member) -> bool {
        let definition = self.script.definition_of(member);
        self.family.contains(&self.scripts.identity(self.file, definition))
    }

    fn fields(&self) -> impl Iterator<Item = FieldId> {
        self.script.fields_named(self.name).filter(|&it| self.is_renamed(Member::Field(it)))
    }

    /// Whether a value with any member of this name goes where another script may take it for
    /// something else.
    fn hands_over_an_owner(&self) -> bool {
        let shapes = &self.script.inference.shapes;
        self.script.handed_over().into_iter().any(|it| shapes.field(it, self.name).is_some())
    }

    fn check_uses(&self, may_be_mixed_up: bool) -> Result<(), String> {
        let Self { script, name, .. } = *self;
        script.check_is_understood(name)?;
        let is_in_macro = |it: TextRange| {
            script.tree.token_at(it.start()).is_some_and(|it| it.kind() == SyntaxKind::Directive)
        };
        if words(&script.text, name).any(is_in_macro) {
            return Err(format!("`{name}` also stands in the text of a macro"));
        }
        let unsure = |place| {
            let line = script.line_of(place);
            Err(format!("the `{name}` on line {line} may be this member, or another"))
        };
        let mut accesses = script.member_accesses();
        accesses.retain(|it| it.name == name);
        for &access in &accesses {
            if access.expr.is_some_and(|it| script.names.target(it).is_some()) {
                continue;
            }
            let Some(members) = script.sure_members(access) else { return unsure(access.range) };
            let renamed = members.iter().filter(|&&it| self.is_renamed(it)).count();
            let is_other_field = renamed == 0 && matches!(members[0], Member::Field(_));
            if (1..members.len()).contains(&renamed) || is_other_field && may_be_mixed_up {
                return unsure(access.range);
            }
        }
        if let Some(place) = self.loose_name(name).or_else(|| self.call_of_map_method()) {
            return unsure(place);
        }
        let keys: FxHashSet<_> = accesses.iter().map(|it| it.range.start()).collect();
        let is_key = |string: TextRange| {
            let start = u32::from(string.start());
            (start..string.end().into()).any(|it| keys.contains(&it.into()))
        };
        let mut strings = script.hir.exprs.values().filter(|it| it.kind.text() == Some(name));
        match strings.find(|it| !it.range.is_empty() && !is_key(it.range)) {
            Some(string) => {
                let line = script.line_of(string.range);
                Err(format!("the string on line {line} may name `{name}`"))
            }
            None => script.check_is_not_in_code_string(name),
        }
    }

    /// zSlip: `{count: 7}.count()` calls the method of all maps, as the entry is no function.
    fn call_of_map_method(&self) -> Option<TextRange> {
        let script = self.script;
        script.library().methods_named(Types::MAP, self.name).next()?;
        script.hir.exprs.values().find_map(|it| {
            let ExprKind::Call { callee, .. } = it.kind else { return None };
            let ExprKind::Member { object, name } = &script.hir[callee].kind else { return None };
            let object = script.type_of(*object);
            let is_ambiguous = name.text == self.name
                && object.kinds.contains(Types::MAP)
                && script.lookup().named(object, self.name).iter().any(|&it| self.is_renamed(it));
            is_ambiguous.then_some(name.range)
        })
    }

    /// A bare `name` whose meaning only a run settles, and which may then be a member.
    fn loose_name(&self, name: &str) -> Option<TextRange> {
        let Analysis { hir, names, .. } = self.script;
        let mut references = names.references.iter();
        references.find_map(|it| {
            let used = hir.name(it.expr).filter(|it| it.text == name)?;
            let is_member =
                names.binding(it.expr).is_some_and(|it| self.script.is_member_binding(it));
            // CovScript: in a class's `var area = side * side`, `side` may be inherited.
            let may_be_inherited = self.script.traits().scoping.is_dynamic()
                && names.scopes[it.scope].function.is_some_and(|it| hir[it].is_struct)
                && !is_member;
            let is_loose = names.target(it.expr).is_none() || names.is_dynamic(it.expr);
            (is_loose || may_be_inherited).then_some(used.range)
        })
    }

    /// Fails if the values that have the member are used in a way that its name has a part in.
    fn check_owners(&self) -> Result<(), String> {
        let Self { script, name, .. } = *self;
        let shapes = &script.inference.shapes;
        let model = script.lookup().model;
        let is_literal = |shape: ShapeId| {
            script.hir.exprs.iter().any(|(id, it)| {
                matches!(it.kind, ExprKind::Map(_))
                    && shapes.of(script.type_of(id)).contains(&shape)
            })
        };
        if script.hir.hooks.iter().any(|it| it != WATCH) {
            return Err(format!("an operator's hook may reach `{name}` by its name"));
        }
        let exposure = Exposure::new(script);
        let owners: FxHashSet<_> = self.fields().map(|it| shapes[it].owner).collect();
        let is_heir = |&id: &ShapeId| shapes.lineage(id).any(|it| owners.contains(&it));
        for id in shapes.shapes.iter().map(|it| it.0).filter(is_heir) {
            let is_instance = matches!(shapes[id].form, Form::Instance(_));
            if model == ObjectModel::Paths || !is_instance && !is_literal(id) {
                return Err(format!("`{name}` is a key, and not all its uses can be found"));
            }
            if shapes.inherits_unknown(id) {
                return Err(format!("`{name}` may also belong to a base that is not known"));
            }
            // A CovScript instance shows a script its members only by name, and all scripts are searched.
            let is_opaque = is_instance && model == ObjectModel::Declared;
            if let Some(place) = exposure.place_of(id).filter(|_| !is_opaque) {
                return Err(self.used_as_whole(place));
            }
            if shapes[id].has_escaped && (!is_opaque || script.runs_with_unread_code()) {
                return Err(format!("a value with `{name}` goes to code that cannot be followed"));
            }
        }
        Ok(())
    }

    /// Melang: a macro, or an included file, may print a variable that it does not declare.
    fn check_expansion(&self) -> Result<(), String> {
        let Some(expanded) = &self.script.expanded else { return Ok(()) };
        let exposure = Exposure::new(&expanded.analysis);
        let shapes = &expanded.analysis.inference.shapes;
        let owners = expanded.analysis.fields_named(self.name).map(|it| shapes[it].owner);
        let places = owners.filter_map(|it| exposure.place_of(it));
        match places
            .map(|it| expanded.expansion.locate(it))
            .find(|it| it.file != 0 || !it.is_literal)
        {
            Some(place) => Err(self.used_as_whole(place.in_script)),
            None => Ok(()),
        }
    }

    fn used_as_whole(&self, place: TextRange) -> String {
        let (name, line) = (self.name, self.script.line_of(place));
        format!("a value with `{name}` is used as a whole, or under a computed key, on line {line}")
    }

    /// Fails if `new_name` means something already on a value that has the member.
    fn check_is_free(&self, new_name: &str) -> Result<(), String> {
        let script = self.script;
        let shapes = &script.inference.shapes;
        let owners: FxHashSet<_> = self.fields().map(|it| shapes[it].owner).collect();
        let is_heir = |id: ShapeId| shapes.lineage(id).any(|it| owners.contains(&it));
        for (id, _) in shapes.shapes.iter().filter(|it| is_heir(it.0)) {
            match script.lookup().named(shapes.type_of(id), new_name).first() {
                Some(Member::Field(_)) => return Err(format!("`{new_name}` is a member already")),
                Some(Member::Library(_)) => {
                    return Err(format!("`{new_name}` is a method of the library"));
                }
                None => {}
            }
        }
        let may_be_captured = |access: &MemberAccess<'_>| {
            let is_settled = access.expr.is_some_and(|it| script.names.target(it).is_some());
            let reaches_owner = shapes.of(script.type_of(access.object)).into_iter().any(is_heir);
            !is_settled && (reaches_owner || script.sure_members(*access).is_none())
        };
        let accesses = script.member_accesses().into_iter().filter(|it| it.name == new_name);
        let mut captured = accesses.filter(may_be_captured).map(|it| it.range);
        match captured.next().or_else(|| self.loose_name(new_name)) {
            Some(place) => Err(format!(
                "the `{new_name}` on line {} could then mean this member",
                script.line_of(place)
            )),
            None => Ok(()),
        }
    }

    fn edits(&self, new_name: &str) -> Result<Vec<Edit>, String> {
        let script = self.script;
        let uses = self.scripts.occurrences_of(self.family, self.file, self.name);
        let is_used =
            |binding: BindingId| uses.iter().any(|it| it.range == script.hir[binding].name.range);
        if script.names.duplicates.iter().any(|&(second, first)| is_used(second) || is_used(first))
        {
            return Err(format!("`{}` is declared twice", self.name));
        }
        let edits: Vec<_> = uses.iter().map(|it| Edit::replace(it.range, new_name)).collect();
        if !edits.is_empty() {
            script.check_keeps_meanings(&edits, new_name)?;
        }
        Ok(edits)
    }
}

#[cfg(test)]
mod tests {
    use crate::ide::rename::tests::check;

    /// Renames `old`, at the cursor, to `new`; each `old` in `marked` is that member.
    #[track_caller]
    fn renames(marked: &str) {
        check(marked, "fresh", &marked.replace("$0", "").replace("old", "fresh"));
    }

    const CLASSES: &str = "// covscript\nclass a\nfunction $0old()\nend\nfunction g()\nold()\nend\nend\n\
        class b extends a\nvar own = 1\nfunction old() override\nparent.old()\nend\nend\n";

    #[test]
    fn fields_and_methods() {
        renames(
            "fn f(p) { return p.old; } let all = [{$0old: 1}]; all.push({old: 2}); for (let it in all) print(f(it), it['old']);",
        );
        renames("let o = {old: fn () {}}; if (o != null) o.$0old();");
        renames("// wrench\nstruct S { var $0old = 1; } var s = new S { old = 2 }; print(s.old);");
        renames("// melang\nS { $0old; @f() { return this.old; } } s = $S; s.old = 1;");
        renames(&format!("{CLASSES}var x = new b\nx.old()\nsystem.out.println(x)"));
        renames("// covscript\nnamespace n\nfunction $0old()\nend\nend\nvar m = n\nm.old()");
        check(
            "let a, b = {$0k: 1}, {k: 2}; a.k + b.k;",
            "j",
            "let a, b = {j: 1}, {k: 2}; a.j + b.k;",
        );
    }

    #[test]
    fn a_use_that_may_be_another_stops_it() {
        let unsure = |line| format!("the `old` on line {line} may be this member, or another");
        check("let m = {$0old: 1};\nfn f(p) { return p.old; }", "z", &unsure(2));
        check(&format!("{CLASSES}function f(p)\np.old()\nend"), "z", &unsure(16));
        check(&format!("{CLASSES}function f()\nold()\nend"), "z", &unsure(16));
        check(
            "// covscript\nclass a\nfunction g()\nthis.old()\nend\nend\nclass b extends a\nfunction $0old()\nend\nend",
            "z",
            &unsure(4),
        );
        check(
            "// covscript\nnamespace n\nvar $0old = 1\nend\nfunction f(p)\nreturn p.old\nend\nvar m = n",
            "z",
            &unsure(6),
        );
        check("let m = {$0old: 1}; let k = 'old';", "z", "the string on line 1 may name `old`");
    }

    #[test]
    fn a_value_that_is_used_as_a_whole_stops_it() {
        let reason = "a value with `k` is used as a whole, or under a computed key, on line 1";
        for rest in [
            "print(m);",
            "print([{inner: m}]);",
            "let s = $'{m}';",
            "for (let it in m) {}",
            "m.keys();",
            "m['' + time.now()];",
            "m == {j: 1};",
        ] {
            check(&format!("let m = {{$0k: 1}}; {rest}"), "z", reason);
        }
        check(
            "// wrench\nstruct S { var $0k = 1; } send(new S);",
            "z",
            "a value with `k` goes to code that cannot be followed",
        );
    }

    #[test]
    fn names_that_are_taken() {
        check("let m = {$0k: 1, j: 2};", "j", "`j` is a member already");
        check("let m = {$0k: 1};", "keys", "`keys` is a method of the library");
        check("let m = {$0k: 1}; m.j;", "j", "the `j` on line 1 could then mean this member");
        check(CLASSES, "own", "`own` is a member already");
        check(CLASSES, "to_string", "the language itself calls `to_string`");
        check(&CLASSES.replace("old", "initialize"), "z", "the language itself calls `initialize`");
        check(
            "// covscript\nimport native\nclass a extends native.base\nvar $0k = 1\nend",
            "z",
            "`k` may also belong to a base that is not known",
        );
    }
}
