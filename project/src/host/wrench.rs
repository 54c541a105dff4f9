//! How firmware tells wrench about itself.

use super::{
    c_source::Call,
    import::{Fact, Reader},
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
        "wr_registerFunction" | "wr_registerLibraryFunction" => {
            |call| Fact::named(call.text(1), Fact::Function)
        }
        "wr_registerLibraryConstant" => {
            |call| Fact::named(call.text(1), |name| Fact::Constant(name, call.number(2)))
        }
        // These also take a handle, which was got by name elsewhere.
        "wr_callFunction" => |call| call.text(1).map(Fact::EntryPoint),
        "WrenchValue" => |call| call.text(1).map(Fact::Global),
        "wr_getFunction" => |call| Fact::named(call.text(1), Fact::EntryPoint),
        "wr_getGlobalRef" => |call| Fact::named(call.text(1), Fact::Global),
        _ => libraries(function)
            .map(|_| -> Reader { |call: &Call<'_>| libraries(call.name).map(Fact::Libraries) })?,
    })
}
