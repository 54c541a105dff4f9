//! Who calls whom.

use std::{collections::BTreeMap, path::Path, sync::Arc};

use mote_syntax::{TextRange, TextSize};
use rustc_hash::FxHashMap;

use crate::{
    Analysis,
    hir::{ExprId, ExprKind, FunctionId},
    infer::LikelyCallee,
    packages::Package,
};

/// A function that has a name.
#[derive(Clone, Debug)]
pub struct Callable {
    pub name: String,
    /// Its file, unless that is this one.
    pub package: Option<Arc<Package>>,
    pub range: TextRange,
    pub name_range: TextRange,
    pub is_method: bool,
}

/// All the calls from one function to another.
#[derive(Debug)]
pub struct Calls {
    /// `None` for the top level.
    pub caller: Option<Callable>,
    pub callee: Callable,
    /// The callee's name in each call.
    pub ranges: Vec<TextRange>,
}

type Callables = FxHashMap<FunctionId, Callable>;

/// The named functions of a script, and of each package that has been asked about.
struct Directory<'a> {
    own: Callables,
    imported: FxHashMap<&'a Path, Callables>,
}

impl<'a> Directory<'a> {
    fn new(analysis: &Analysis) -> Self {
        Self { own: analysis.callables(), imported: FxHashMap::default() }
    }

    fn find(&mut self, callee: LikelyCallee<'a>) -> Option<Callable> {
        match callee {
            LikelyCallee::Function(function) => self.own.get(&function).cloned(),
            LikelyCallee::Imported(package, function) => {
                let all = self.imported.entry(&package.path);
                let found = all.or_insert_with(|| package.analysis.callables()).get(&function)?;
                Some(Callable { package: Some(package.clone()), ..found.clone() })
            }
            LikelyCallee::Library(_) => None,
        }
    }
}

impl Analysis {
    /// The function named at `offset`.
    pub fn callable_at(&self, offset: TextSize) -> Option<Callable> {
        let occurrence = self.occurrence_at(offset)?;
        let mut directory = Directory::new(self);
        if let Some(declared) = directory.own.values().find(|it| it.name_range == occurrence.range)
        {
            return Some(declared.clone());
        }
        let here = occurrence.read.map(|it| self.type_of(it));
        let types = [self.type_of_definition(occurrence.definition)].into_iter().chain(here);
        let likely = types.flat_map(|it| self.inference.likely_callees(it));
        let declared = self.declared_callee(occurrence.definition);
        declared.into_iter().chain(likely).find_map(|it| directory.find(it))
    }

    /// A function expression has the name of the variable or the field that it is given to.
    fn callables(&self) -> Callables {
        let hir = &self.hir;
        let mut found = Callables::default();
        let mut add = |function: FunctionId, name_range: TextRange, is_field: bool| {
            let callable = Callable {
                name: self.text[name_range].to_owned(),
                package: None,
                range: hir[function].range.cover(name_range),
                name_range,
                is_method: is_field || hir[function].is_method,
            };
            found.entry(function).or_insert(callable);
        };
        let function_in = |value: ExprId| match hir[hir.unwrap_parens(value)].kind {
            ExprKind::Function(function) => Some(function),
            _ => None,
        };
        for (id, function) in hir.functions.iter() {
            if let Some(name) = function.name {
                add(id, hir[name].name.range, false);
            }
        }
        for (binding, &value) in self.inference.initializers.iter() {
            if let Some(function) = function_in(value) {
                add(function, hir[binding].name.range, self.is_member_binding(binding));
            }
        }
        for (id, expr) in hir.exprs.iter() {
            match expr.kind {
                ExprKind::Assign { op: None, target, value }
                    if let Some(function) = function_in(value)
                        && let Some(name) = self.last_name(target) =>
                {
                    add(function, name, hir.name(target).is_none());
                }
                ExprKind::Map(ref entries) => {
                    for &(key, value) in entries {
                        if let Some(function) = function_in(value)
                            && let Some(key) = self.key_access(id, key, None)
                        {
                            add(function, key.range, true);
                        }
                    }
                }
                _ => {}
            }
        }
        found
    }

    /// The name that `expr` is, or that follows its last dot.
    fn last_name(&self, expr: ExprId) -> Option<TextRange> {
        match &self.hir[self.hir.unwrap_parens(expr)].kind {
            ExprKind::Name(name) => Some(name.range),
            ExprKind::Member { name, .. } => Some(name.range),
            _ => None,
        }
    }

    /// Every call of a named function, by caller. One in a function without a name counts for the
    /// function around it.
    pub fn calls(&self) -> Vec<Calls> {
        let mut directory = Directory::new(self);
        let mut sites = Vec::new();
        for (id, expr) in self.hir.exprs.iter() {
            if let ExprKind::Call { callee, .. } | ExprKind::New { callee, .. } = expr.kind {
                let range = self.last_name(callee).unwrap_or(self.hir[callee].range);
                let callees = self.callees_of(id).into_iter().filter_map(|it| directory.find(it));
                sites.extend(callees.map(|callee| (range, callee)));
            }
        }
        sites.sort_by_key(|it| it.0.start());

        let mut functions: Vec<_> = directory.own.values().collect();
        functions.sort_by_key(|it| it.range.start());
        let mut functions = functions.into_iter().peekable();
        let mut open = Vec::new();
        let mut calls = BTreeMap::new();
        for (range, callee) in sites {
            open.extend(std::iter::from_fn(|| {
                functions.next_if(|it| it.range.start() <= range.start())
            }));
            while open.pop_if(|it| !it.range.contains_range(range)).is_some() {}
            let caller = open.last().copied();
            let file = callee.package.as_ref().map(|it| it.path.clone());
            let key = (caller.map(|it| it.name_range.start()), file, callee.name_range.start());
            let new = || Calls { caller: caller.cloned(), callee, ranges: Vec::new() };
            calls.entry(key).or_insert_with(new).ranges.push(range);
        }
        calls.into_values().collect()
    }
}

#[cfg(test)]
mod tests {
    use crate::ide::fixture::analyse;

    /// Each caller and callee, with the number of calls.
    fn calls(source: &str) -> Vec<String> {
        let shown = analyse(source).0.calls().into_iter().map(|it| {
            let caller = it.caller.map(|it| it.name).unwrap_or_default();
            format!("{caller}>{} {}", it.callee.name, it.ranges.len())
        });
        shown.collect()
    }

    #[test]
    fn calls_are_grouped_by_caller_and_callee() {
        let source = "fn a() { b(); print(fn () { b(); }); } fn b() { b(); } const c = fn () { a(); }; $0c();";
        let (analysis, cursor) = analyse(source);
        assert_eq!(analysis.callable_at(cursor).unwrap().name, "c");
        assert_eq!(calls(source), [">c 1", "a>b 2", "b>b 1", "c>a 1"]);
    }

    #[test]
    fn methods_and_functions_in_fields() {
        assert_eq!(
            calls("fn f() {} let o = {run: fn () { f(); }}; o.run();"),
            [">run 1", "run>f 1"]
        );
        assert_eq!(
            calls("// melang\nS { @a() { this.b(); } @b() {} } s = $S; s.a();"),
            [">a 1", "a>b 1"]
        );
        assert_eq!(
            calls(
                "// covscript\nclass c\nfunction a()\nend\nfunction b()\na()\nthis.a()\nend\nend"
            ),
            ["b>a 2"]
        );
    }
}
