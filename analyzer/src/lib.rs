//! What a script means: its names, types and constants, and what is wrong with it.
//!
//! [`Analysis::new`] lowers the syntax tree to [`hir`], resolves names once, and infers [`Fact`]s.
//! The [`rules`], the editor and the compiler all read that one result, so they cannot disagree.

mod constant;
mod damage;
mod diagnostic;
mod dialect;
mod fix;
mod flow;
mod guards;
pub mod hir;
pub mod ide;
mod infer;
pub mod library;
mod lower;
pub mod resolve;
pub mod rules;
mod suppression;
mod types;
pub mod zslip;

use std::sync::Arc;

use mote_syntax::{Language, Tree};

pub use crate::{
    constant::{Constant, Number},
    diagnostic::{Diagnostic, Level},
    fix::{Fixed, fix_all},
    infer::Fact,
    types::{TypeName, Types},
};
use crate::{
    damage::Damage,
    dialect::Dialect,
    flow::Flow,
    hir::{BindingId, ExprId, FunctionId, Hir},
    infer::Inference,
    library::{ItemKind, Library},
    resolve::{Resolution, Target},
    rules::Levels,
};

/// What surrounds a script.
#[derive(Clone, Debug)]
pub struct Environment {
    pub language: Language,
    /// Everything that the script can name without declaring it.
    pub library: Arc<Library>,
    /// Whether code outside the script, such as a later REPL entry, may use its top-level variables.
    pub shares_globals: bool,
}

impl Environment {
    /// The language's standard library and nothing else.
    pub fn standard(language: Language) -> Self {
        Self { language, library: dialect::of(language).library(), shares_globals: false }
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
    damage: Damage,
    flow: Flow,
    inference: Inference,
}

impl Analysis {
    pub fn new(text: impl Into<Arc<str>>, environment: Environment) -> Self {
        let text = text.into();
        let dialect = dialect::of(environment.language);
        let tree = mote_syntax::parse(&text, environment.language);
        let damage = Damage::new(&text, tree.errors());
        let hir = lower::lower(&tree, dialect);
        let names = resolve::resolve(&hir, &environment);
        let flow = Flow::new(&hir, dialect);
        let inference = infer::infer(&hir, &names, &flow, &damage, &environment);
        Self { text, environment, tree, hir, names, damage, flow, inference }
    }

    /// Everything that the rules find, in text order.
    pub fn diagnostics(&self, levels: &Levels) -> Vec<Diagnostic> {
        rules::check(self, levels)
    }

    /// What is known about the value of `expr`.
    pub fn fact(&self, expr: ExprId) -> &Fact {
        &self.inference.exprs[expr]
    }

    /// Every type that a variable may hold.
    pub fn types_of(&self, binding: BindingId) -> Types {
        self.inference.bindings[binding].types
    }

    /// The function that a name stands for all its life.
    pub(crate) fn function_of(&self, binding: BindingId) -> Option<FunctionId> {
        self.inference.function_of(binding, &self.hir, &self.names)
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
        dialect::of(self.environment.language)
    }
}
