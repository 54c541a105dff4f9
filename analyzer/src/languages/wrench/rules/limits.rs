//! How large a script, and how deep its calls, the device can take.

use mote_syntax::TextRange;
use rustc_hash::FxHashMap;

use crate::{
    Analysis, Level,
    hir::{BindingId, FunctionId, StmtKind},
    languages::wrench::device::{
        calls::Call,
        flows::Flows,
        size::{FUNCTION_ENTRY, Sizes},
        stack::{self, Usage},
    },
    resolve::{Resolution, SymbolKind},
    rules::{Category, Context, Example, Rule},
};

pub static STACK_OVERFLOW: Rule = Rule {
    name: "stack-overflow",
    level: Level::Warning,
    category: Category::Other,
    summary: "A wrench script needs more slots than the device's stack has.",
    explanation: "Each call in progress takes one for each parameter and local, and one more; each \
        argument takes one while it waits. There are 64 unless the [host's description](hosts.md#the-build) \
        gives a `stack-size`, and the device seldom checks. `mote check` adds up the calls that are \
        not recursive, and `mote run` the rest. Move locals into an array or a struct, or recursion into a loop.",
    example: Example::wrench(
        include_str!("too_many_arguments.w").trim_ascii_end(),
        "var levels[64];\nshow(levels);",
    ),
    check: stack_overflow,
};

pub(super) static DEVICE_LIMIT: Rule = Rule {
    name: "device-limit",
    level: Level::Warning,
    category: Category::Other,
    summary: "A wrench script has more functions, globals, locals or code than its bytecode can number.",
    explanation: "A file can have 255 functions and structs, and 255 globals; a function can have \
        254 variables and parameters. Past that, the device reports a link error without a line, or \
        hangs. A function must start within the first 64 KiB of bytecode, and a jump can cross 32 KiB; \
        mote estimates those sizes. Keep related values in an array or a struct, or move functions to an imported file.",
    example: Example::wrench(
        include_str!("too_many_globals.w").trim_ascii_end(),
        "var levels[256];",
    ),
    check: device_limit,
};

const MAX_FUNCTIONS: usize = 255;
const MAX_GLOBALS: usize = 255;
const MAX_LOCALS: usize = 254;
const MAX_FUNCTION_OFFSET: usize = 0xffff;
const MAX_JUMP: usize = 0x7fff;

fn device_limit(cx: &mut Context<'_>) {
    counts(cx);
    // No script's bytecode is more than four times as long as its text.
    if cx.analysis.text.len() * 4 > MAX_JUMP {
        sizes(cx);
    }
}

fn counts(cx: &mut Context<'_>) {
    let Analysis { hir, names, .. } = cx.analysis;
    let is_variable = |it: &&BindingId| {
        matches!(names.symbols[**it].kind, SymbolKind::Variable | SymbolKind::Parameter)
            && !names.symbols[**it].is_constant
    };
    let mut report = |first_surplus: Option<&BindingId>, limit: usize, what: &str| {
        if let Some(&binding) = first_surplus {
            cx.report(
                hir[binding].name.range,
                format!("this is past wrench's limit of {limit} {what}"),
            );
        }
    };
    report(
        hir.functions.values().filter_map(|it| it.name.as_ref()).nth(MAX_FUNCTIONS),
        MAX_FUNCTIONS,
        "functions and structs in a file",
    );
    for (id, scope) in names.scopes.iter() {
        let (limit, what) = if id == Resolution::FILE {
            (MAX_GLOBALS, "globals")
        } else {
            (MAX_LOCALS, "variables in a function")
        };
        report(scope.bindings.iter().filter(is_variable).nth(limit), limit, what);
    }
}

fn sizes(cx: &mut Context<'_>) {
    let analysis @ Analysis { hir, tree, .. } = cx.analysis;
    let sizes = Sizes::new(analysis);
    let first_token =
        |range: TextRange| tree.token_at(range.start()).map_or(range, |it| it.range());
    let jumps = hir.stmts.values().filter(|stmt| match &stmt.kind {
        StmtKind::If { branches, otherwise } => {
            let mut bodies = branches.iter().map(|(_, body)| body).chain(otherwise);
            bodies.any(|&it| sizes.of(hir[it].range) > MAX_JUMP)
        }
        StmtKind::Loop(_) | StmtKind::ForEach(_) | StmtKind::Switch { .. } => {
            sizes.of(stmt.range) > MAX_JUMP
        }
        _ => false,
    });
    for stmt in jumps {
        let kib = sizes.of(stmt.range) >> 10;
        let message = format!("this is about {kib} KiB of bytecode, and wrench can jump over 32");
        cx.report(first_token(stmt.range), message);
    }

    // The top level comes first in the bytecode, and then the functions in their order.
    let in_functions: usize = hir.functions.values().map(|it| sizes.of(it.range)).sum();
    let top_level = sizes.of(tree.root().range()).saturating_sub(in_functions);
    let mut offset = top_level + FUNCTION_ENTRY * hir.functions.len();
    for function in hir.functions.values() {
        if offset > MAX_FUNCTION_OFFSET {
            let kib = offset >> 10;
            let message =
                format!("this starts after about {kib} KiB of bytecode, past wrench's limit of 64");
            cx.report(function.name.map_or(function.range, |it| hir[it].name.range), message);
            break;
        }
        offset += sizes.of(function.range);
    }
}

fn stack_overflow(cx: &mut Context<'_>) {
    let analysis @ Analysis { hir, .. } = cx.analysis;
    let build = analysis.library().build();
    let usage = Usage::new(analysis);
    let mut report = |range, slots: usize| {
        let size = stack::size(build);
        cx.report(
            range,
            format!("this needs about {slots} slots, which overflows a stack of {size}"),
        )
        .help("if the firmware's stack is larger, set `stack-size` under [host.build]");
    };
    if let Some(&(slots, expr)) = usage.working.get(&None)
        && stack::overflows(slots, build)
    {
        report(hir[expr].range, slots);
    }

    // The most slots that are held when each function has been entered. A function that no call
    // reaches is the host's to call, which holds one slot itself.
    let calls = Flows::of(analysis).calls();
    let working = |function| usage.working.get(&Some(function)).map_or(1, |it| it.0);
    let mut held: FxHashMap<FunctionId, usize> = FxHashMap::default();
    for (id, function) in hir.functions.iter().filter(|&(id, _)| calls.of(id).is_empty()) {
        let frame = 1 + stack::frame(analysis, id);
        let slots = frame + working(id);
        match function.name.filter(|_| stack::overflows(slots, build)) {
            Some(name) => report(hir[name].name.range, slots),
            None => _ = held.insert(id, frame),
        }
    }
    // Callers come first. One that is not known yet is recursive, or has been reported.
    for function in calls.circles().into_iter().rev().flatten() {
        let entry = |call: &Call| {
            let before = call.caller.map_or(Some(&0), |it| held.get(&it))?;
            Some((before + usage.calls.get(&hir[call.expr].range)?, call.expr))
        };
        match calls.of(function).iter().filter_map(entry).max() {
            Some((entered, call)) if stack::overflows(entered + working(function), build) => {
                report(hir[call].range, entered + working(function))
            }
            Some((entered, _)) => _ = held.insert(function, entered),
            None => {}
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::rules::fixture::check;

    fn many(count: usize, each: &str) -> String {
        (0..count).map(|n| each.replace('#', &n.to_string())).collect()
    }

    #[test]
    fn functions_and_variables_are_counted() {
        let (globals, functions) = (many(255, "var g#;"), many(255, "function f#() {}"));
        check(&DEVICE_LIMIT, &format!("{globals} {functions} var «g»; struct «S» {{}}"));
        check(&DEVICE_LIMIT, &format!("function f(p) {{ {} var «v»; }}", many(253, "var v#;")));
    }

    #[test]
    fn bytecode_is_estimated() {
        let kib = |count| many(count, &format!("f(\"{}\");", "x".repeat(1015)));
        check(&DEVICE_LIMIT, &format!("function a() {{ {} }} function b() {{}}", kib(63)));
        check(&DEVICE_LIMIT, &format!("function a() {{ {} }} function «b»() {{}}", kib(65)));
        check(
            &DEVICE_LIMIT,
            &format!("while (f()) {{ {} }} «if» (f()) {{ {} }}", kib(31), kib(33)),
        );
    }

    #[test]
    fn frames_add_up_along_the_calls() {
        let locals = many(25, "var v# = 0;");
        let functions = format!(
            "function a() {{ {locals} b(); }} function b() {{ {locals} «c()»; }} function c() {{ {locals} }} a(); c();"
        );
        check(&STACK_OVERFLOW, &functions);
        let plain = functions.replace(['«', '»'], "");
        check(&STACK_OVERFLOW, &format!("// wrench; build.stack-size = 100\n{plain}"));
        check(&STACK_OVERFLOW, &format!("function «loop»() {{ {} }}", many(70, "var v# = 0;")));
        check(&STACK_OVERFLOW, "function f(n) { return f(n - 1); } f(1000);");
    }
}
