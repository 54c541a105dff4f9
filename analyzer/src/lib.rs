//! What a script means: its names, types and constants, and what is wrong with it.
//!
//! [`Analysis::new`] lowers the syntax tree to [`hir`], resolves names once, and infers [`Fact`]s.
//! The [`rules`], the editor and the compiler all read that one result, so they cannot disagree.

mod comments;
mod constant;
mod damage;
mod diagnostic;
mod dialect;
pub mod embedded;
pub mod expanded;
mod fix;
mod flow;
mod guards;
pub mod hir;
pub mod ide;
mod infer;
mod insertion;
mod languages;
pub mod library;
mod lower;
pub mod packages;
pub mod project;
mod range_set;
mod registry;
pub mod resolve;
pub mod rules;
mod suppression;
mod traits;
mod types;

use std::{
    any::Any,
    sync::{Arc, OnceLock},
};

use mote_syntax::{Language, Tree};
use smol_str::SmolStr;

pub use crate::{
    constant::{Constant, Number, fnv1a},
    diagnostic::{Diagnostic, Level},
    dialect::Dialects,
    fix::{Fixed, fix_all},
    infer::Fact,
    languages::{covscript, fscript, melang, wrench, zslip},
    suppression::Silenced,
    traits::{Scoping, Storage, Switch, Traits},
    types::{Annotation, ObjectModel, TypeName, Types},
};
use crate::{
    damage::Damage,
    dialect::Dialect,
    expanded::Expanded,
    flow::Flow,
    hir::{BindingId, ExprId, FunctionId, Hir, StmtId},
    infer::{Callee, Inference, Script},
    library::{Item, ItemKind, Library},
    packages::{Import, Packages},
    project::Project,
    resolve::{Resolution, SymbolKind, Target},
    rules::Levels,
    types::{Lookup, Type},
};

/// What surrounds a script.
#[derive(Clone, Debug)]
pub struct Environment {
    pub language: Language,
    pub dialects: Dialects,
    /// Everything that the script can name without declaring it.
    pub library: Arc<Library>,
    /// Whether code outside the script, such as a later REPL entry, may use its top-level variables.
    pub shares_globals: bool,
    /// Whether a debugger may read and change any variable.
    pub is_debugged: bool,
    /// The encoding that the file's byte-order mark names, if it has one.
    pub marked_encoding: Option<&'static str>,
    /// The encoding that the file was read in, if that is only a guess.
    pub guessed_encoding: Option<&'static str>,
    /// Where imports are found.
    pub packages: Option<Arc<dyn Packages>>,
    /// The files around it, unless it is to be run.
    pub project: Option<Arc<dyn Project>>,
}

impl Environment {
    pub fn traits(&self) -> &'static Traits {
        self.dialect().traits()
    }

    pub(crate) fn dialect(&self) -> &'static dyn Dialect {
        self.dialects.of(self.language)
    }
}

/// One script, parsed and understood.
#[derive(Debug)]
pub struct Analysis {
    pub text: Arc<str>,
    pub environment: Environment,
    pub tree: Tree,
    pub hir: Hir,
    pub names: Resolution,
    /// In text order.
    pub imports: Vec<Import>,
    /// What the preprocessor makes of it. The rules and the compiler work on that.
    pub expanded: Option<Box<Expanded>>,
    damage: Damage,
    flow: Flow,
    inference: Inference,
    notes: OnceLock<Box<dyn Any + Send + Sync>>,
}

impl Analysis {
    pub fn new(text: impl Into<Arc<str>>, mut environment: Environment) -> Self {
        let text = text.into();
        project::includers::add_names(&mut environment);
        let expanded = Expanded::new(&text, &mut environment);
        Self { expanded, ..Self::as_written(text, environment) }
    }

    fn as_written(text: Arc<str>, mut environment: Environment) -> Self {
        let dialect = environment.dialect();
        let tree = mote_syntax::parse(&text, environment.language);
        let damage = Damage::new(&text, tree.errors());
        let hir = lower::lower(&tree, &environment);
        let imports = packages::import_all(&hir, &mut environment);
        let loaded = project::loads::add_modules(&text, &hir, &mut environment);
        let names = resolve::resolve(&hir, &environment, &loaded);
        let flow = Flow::new(&hir, dialect);
        let inference = infer::infer(Script {
            text: &text,
            tree: &tree,
            hir: &hir,
            names: &names,
            flow: &flow,
            damage: &damage,
            environment: &environment,
        });
        Self {
            text,
            environment,
            tree,
            hir,
            names,
            imports,
            expanded: None,
            damage,
            flow,
            inference,
            notes: OnceLock::new(),
        }
    }

    /// Everything that the rules find, in text order.
    pub fn diagnostics(&self, levels: &Levels) -> Vec<Diagnostic> {
        rules::check(self, levels)
    }

    /// The mode that the script is evidently written for, if that is not the one that it is in.
    pub fn evident_mode(&self) -> Option<Language> {
        rules::evident_mode(self)
    }

    /// The errors that keep the script from starting.
    pub fn refusals(&self, levels: &Levels) -> Vec<Diagnostic> {
        let mut found = self.diagnostics(levels);
        found.retain(|it| it.level == Level::Error && self.dialect().refuses(it.rule));
        found
    }

    pub fn traits(&self) -> &'static Traits {
        self.environment.traits()
    }

    /// Whether `stmt` may be left by `break`.
    pub fn may_break(&self, stmt: StmtId) -> bool {
        self.flow.may_break(stmt)
    }

    /// The truth of `expr`, if it is a constant.
    pub fn truth(&self, expr: ExprId) -> Option<bool> {
        let is_condition =
            |it: &&Constant| !self.traits().storage.has_cells() || matches!(it, Constant::Bool(_));
        self.fact(expr).constant.as_ref().filter(is_condition).map(|it| self.dialect().is_true(it))
    }

    /// The library function that `call` calls.
    pub fn library_callee(&self, call: ExprId) -> Option<&Item> {
        match self.inference.callees.get(call)? {
            &Callee::Library(item) => Some(&self.library()[item]),
            _ => None,
        }
    }

    /// The value of a constant `expr` in the form that keys and `case` labels are matched in.
    pub fn key(&self, expr: ExprId) -> Option<Constant> {
        self.fact(expr).constant.as_ref().map(|it| self.dialect().key(it))
    }

    /// What is proved about the value of `expr`.
    pub fn fact(&self, expr: ExprId) -> &Fact {
        &self.inference.exprs[expr]
    }

    /// What is proved about every value that a variable may hold.
    pub fn fact_of(&self, binding: BindingId) -> &Fact {
        &self.inference.bindings[binding]
    }

    /// What `expr` is likely to be where it stands.
    pub(crate) fn type_of(&self, expr: ExprId) -> Type {
        self.inference.types[expr]
    }

    /// Every value that a variable is likely to hold.
    pub(crate) fn type_of_variable(&self, binding: BindingId) -> Type {
        self.inference.shapes[self.inference.slots[binding]]
    }

    /// What `function` is likely to return.
    pub(crate) fn result_of(&self, function: FunctionId) -> Type {
        let shapes = &self.inference.shapes;
        shapes[shapes[self.inference.functions[function]].items]
    }

    /// What several rules of the script's language need, and work out only once.
    pub(crate) fn notes<T: Any + Default + Send + Sync>(&self) -> &T {
        let notes = self.notes.get_or_init(|| Box::new(T::default()));
        notes.downcast_ref().expect("a language has one kind of notes")
    }

    pub(crate) fn lookup(&self) -> Lookup<'_> {
        self.inference.lookup(&self.environment)
    }

    /// The function that a name stands for all its life.
    pub(crate) fn function_of(&self, binding: BindingId) -> Option<FunctionId> {
        self.inference.function_of(binding, &self.hir, &self.names)
    }

    /// The functions that a host can call, in text order.
    pub fn top_level_functions(&self) -> impl DoubleEndedIterator<Item = (&SmolStr, FunctionId)> {
        self.names.scopes[Resolution::FILE].bindings.iter().filter_map(|&binding| {
            match self.names.symbols[binding].kind {
                SymbolKind::Function(function) => Some((&self.hir[binding].name.text, function)),
                _ => None,
            }
        })
    }

    /// Whether `expr` is the name of a constant.
    pub fn names_constant(&self, expr: ExprId) -> bool {
        match self.names.target(expr) {
            Some(Target::Binding(binding)) => self.names.symbols[binding].is_constant,
            Some(Target::Library(item)) => {
                !matches!(self.library()[item].kind, ItemKind::Variable(_))
            }
            None => false,
        }
    }

    pub fn library(&self) -> &Library {
        &self.environment.library
    }

    fn dialect(&self) -> &'static dyn Dialect {
        self.environment.dialect()
    }
}
