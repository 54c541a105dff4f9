//! How firmware tells wrench about itself.

use mote_syntax::Language;

use super::{
    c_source::{Call, Source, Token},
    firmware::{Doubt, Fact, Reader},
};

const PORTABLE: &[&str] = &[
    "array", "debug", "hash", "io", "list", "math", "msg", "queue", "stack", "std", "str", "sys",
    "tcp", "time",
];

fn libraries(loader: &str) -> Option<&'static [&'static str]> {
    Some(match loader.strip_prefix("wr_load")? {
        "AllLibs" => PORTABLE,
        "AllArduinoLibs" | "ArduinoLib" => &["io", "lcd", "std", "wire"],
        "ContainerLib" => &["array", "hash", "list", "queue", "stack"],
        "StdLib" => &["std", "time"],
        "SerializeLib" | "ArduinoSTDLib" => &["std"],
        "IOLib" | "ArduinoIOLib" => &["io"],
        "ArduinoLCDLib" => &["lcd"],
        "ArduinoWireLib" => &["wire"],
        "DebugLib" => &["debug"],
        "FastLEDLib" => &["fastled"],
        "MathLib" => &["math"],
        "MessageLib" => &["msg"],
        "StringLib" => &["str"],
        "SysLib" => &["sys"],
        "TCPLib" => &["tcp"],
        _ => return None,
    })
}

pub(super) fn reader(function: &str) -> Option<Reader> {
    Some(match function {
        "wr_registerFunction" | "wr_registerLibraryFunction" => |call| Fact::functions(call, 1),
        "wr_registerLibraryConstant" => |call| {
            // The compiler takes only a name such as `led::ON` for a library's.
            Fact::each(call.names(1), |name| match name.contains("::") {
                true => Fact::Constant(name, call.number(2)),
                false => Fact::Doubt(Doubt::UnreachableConstant(name)),
            })
        },
        "wr_callFunction" | "wr_getFunction" => |call| match call.names(1) {
            Some(names) => names.into_iter().map(Fact::EntryPoint).collect(),
            None if call.args.get(1).is_none_or(|it| it.iter().any(is_handle_word)) => Vec::new(),
            None => vec![Fact::Doubt(Doubt::ComputedEntryPoint)],
        },
        "WrenchValue" => |call| call.names(1).into_iter().flatten().map(Fact::Global).collect(),
        "wr_getGlobalRef" => |call| Fact::each(call.names(1), Fact::Global),
        _ => libraries(function).map(|_| -> Reader {
            |call: &Call<'_>| Vec::from_iter(libraries(call.name).map(Fact::Libraries))
        })?,
    })
}

/// Whether only wrench's own source would define `function`.
pub(super) fn is_interface(function: &str) -> bool {
    reader(function).is_some() || function == "wr_compile"
}

fn is_handle_word(token: &Token<'_>) -> bool {
    matches!(token, Token::Word("WRFunction" | "wr_getFunction"))
}

/// The names in `WRFunction* tick` and in `app.tick = wr_getFunction(...)`.
pub(super) fn handles<'a>(source: &'a Source<'_>) -> impl Iterator<Item = &'a str> {
    source.tokens().array_windows().filter_map(|window| match *window {
        [Token::Word("WRFunction"), Token::Mark('*'), Token::Word(name)]
        | [Token::Word(name), Token::Mark('='), Token::Word("wr_getFunction")] => Some(name),
        _ => None,
    })
}

/// `tick` in `wr_callFunction(context, app->tick[i])`.
pub(super) fn possible_handle<'a>(call: &Call<'a>) -> Option<&'a str> {
    let argument = call.args.get(1).filter(|_| call.name == "wr_callFunction")?;
    match argument.split(|it| *it == Token::Mark('[')).next()? {
        [.., Token::Word(name)] => Some(name),
        _ => None,
    }
}

/// The flag may reach `wr_compile` through a variable or a macro, so any use of it counts, except
/// one that takes it out.
pub(super) fn mode(source: &Source<'_>) -> Option<Language> {
    let sets_flag = |[before, token]: &[Token<'_>; 2]| {
        *token == Token::Word("WR_NON_STRICT_VAR") && *before != Token::Mark('~')
    };
    source.tokens().array_windows().any(sets_flag).then_some(Language::WrenchNoStrict)
}
