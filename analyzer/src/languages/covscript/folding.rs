//! What CovScript's compiler works out ahead of the run. Such a value is read-only from then on.

use crate::{
    Analysis, Constant, Types,
    hir::{ExprId, ExprKind, UnaryOp},
    library::Item,
    resolve::{SymbolKind, Target},
};

/// The types whose methods the compiler calls itself, if it knows all their arguments.
const PLAIN_TYPES: [&str; 6] = ["string", "char", "array", "list", "hash_map", "hash_set"];

/// Whether `expr` is surely folded: `1`, `{LIMIT, 2 * 3}` or `math.sqrt(2)`.
pub fn is_folded(analysis: &Analysis, expr: ExprId) -> bool {
    let hir = &analysis.hir;
    // `null` is a fresh pointer each time.
    !matches!(hir[hir.unwrap_parens(expr)].kind, ExprKind::Literal(Constant::Null))
        && hir.parts(expr).all(|part| folds_with_its_operands(analysis, part))
}

fn folds_with_its_operands(analysis: &Analysis, expr: ExprId) -> bool {
    let Analysis { hir, names, .. } = analysis;
    match &hir[expr].kind {
        ExprKind::Name(_) => match names.target(expr) {
            Some(Target::Binding(binding)) => {
                names.is_lexical(binding)
                    || matches!(names.symbols[binding].kind, SymbolKind::Namespace(_))
            }
            _ => analysis.names_constant(expr) && !names.is_dynamic(expr),
        },
        ExprKind::Member { .. } if names.target(expr).is_some() => analysis.names_constant(expr),
        ExprKind::Member { name, .. } => is_plain_method(analysis, &name.text),
        &ExprKind::Call { callee, .. } => match names.target(callee) {
            Some(Target::Library(item)) => is_pure(&analysis.library()[item]),
            Some(Target::Binding(_)) => false,
            None => matches!(hir[callee].kind, ExprKind::Member { .. }),
        },
        ExprKind::Intrinsic { name, .. } => matches!(*name, "#pair" | "#float" | "#map"),
        ExprKind::Unary { op, .. } => *op != UnaryOp::Dereference,
        ExprKind::Literal(_)
        | ExprKind::Array(_)
        | ExprKind::Paren(_)
        | ExprKind::Binary { .. }
        | ExprKind::Logical { .. }
        | ExprKind::Conditional { .. }
        | ExprKind::Index { .. } => true,
        _ => false,
    }
}

fn is_plain_method(analysis: &Analysis, name: &str) -> bool {
    let library = analysis.library();
    let is_of_plain_type = |it| is_pure(&library[it]);
    !matches!(name, "size" | "begin" | "end")
        && library.methods_named(Types::ANY, name).any(is_of_plain_type)
}

/// Whether the compiler calls `function` itself, if it knows all the arguments.
fn is_pure(function: &Item) -> bool {
    let is_listed = match function.owner() {
        None => matches!(&*function.name, "to_integer" | "to_string" | "type" | "range" | "is_a"),
        Some("math") => !function.own_name().starts_with("rand"),
        Some(module) => PLAIN_TYPES.contains(&module),
    };
    is_listed && function.is_built_in && function.signature().is_some()
}

/// Whether the library's `module.name` refuses a literal or a constant. Some that only read do too.
pub fn needs_variable(module: &str, name: &str) -> bool {
    match module {
        "string" => {
            matches!(name, "assign" | "append" | "insert" | "erase" | "replace" | "cut" | "clear")
        }
        "number" => !name.starts_with("is_"),
        "array" | "list" => {
            let is_reading = matches!(name, "size" | "empty" | "front" | "back" | "at" | "join");
            !is_reading && name != "enumerate" && !name.starts_with("to_")
        }
        "hash_map" => matches!(name, "insert" | "erase" | "clear" | "at" | "exist"),
        "hash_set" => matches!(name, "insert" | "erase" | "exist"),
        _ => false,
    }
}
