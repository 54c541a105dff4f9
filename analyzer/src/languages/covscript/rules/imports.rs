//! Imports that cannot work.

use crate::{
    Level,
    packages::Found,
    resolve::SymbolKind,
    rules::{Category, Context, Example, Rule},
};

pub(super) static BROKEN_IMPORT: Rule = Rule {
    name: "broken-import",
    level: Level::Error,
    category: Category::Other,
    summary: "An import leads back to its own file, or to one that cannot be compiled.",
    explanation: "CovScript compiles a package at its `import`, so the importer fails with it. To break a \
        cycle, move what both files need into a third.",
    example: Example::covscript("import regex.results as results", "import regex.result as result"),
    check: broken_import,
};

pub(super) static UNRESOLVED_IMPORT: Rule = Rule {
    name: "unresolved-import",
    level: Level::Hint,
    category: Category::Other,
    summary: "An import is not found, or is a native extension.",
    explanation: "Its members are then unknown, and are not checked, and `mote run` stops at it. A package is \
        looked for beside the script, in the working folder, and in `import-paths` of `mote.toml`. \
        mote cannot load `.cse` files, but has `regex`, `sqlite` and `darwin` built in.",
    example: Example::covscript("import imgui", "import regex"),
    check: unresolved_import,
};

fn broken_import(cx: &mut Context<'_>) {
    let analysis = cx.analysis;
    for import in &analysis.imports {
        let reason = match &import.found {
            Found::Cycle(files) => format!("it leads in a circle: {}", files.join(" imports ")),
            Found::Unreadable(reason) => reason.clone(),
            Found::Package(package) if let Some(fault) = package.fault() => fault.to_owned(),
            Found::BuiltIn
                if analysis.names.symbols[import.binding].kind == SymbolKind::Import(None) =>
            {
                "it has no such part".to_owned()
            }
            _ => continue,
        };
        cx.report(
            import.package.range,
            format!("cannot import `{}`: {reason}", import.package.text),
        );
    }
}

fn unresolved_import(cx: &mut Context<'_>) {
    for import in &cx.analysis.imports {
        if let Some(message) = import.why_missing() {
            cx.report(import.package.range, message);
        }
    }
}
