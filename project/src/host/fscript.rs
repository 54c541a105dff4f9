//! How an application tells fscript about itself.

use super::firmware::{Callback, Fact, Reader};

pub(super) fn reader(function: &str) -> Option<Reader> {
    Some(match function {
        "fscript_register_func" => |call| Fact::functions(call, 0),
        // Widgets are registered with such tables too, but by a constant and not by a literal.
        "FACTORY_TABLE_ENTRY" => |call| {
            let is_function =
                call.text(0).is_some() && call.file_mentions("fscript_register_funcs");
            if is_function { Fact::functions(call, 0) } else { Vec::new() }
        },
        "fscript_register_const_int"
        | "fscript_register_const_double"
        | "fscript_register_const_value" => |call| {
            Fact::each(call.names(0), |name| {
                Fact::Constant(format!("fconsts.{name}"), call.number(1))
            })
        },
        "tk_object_set_prop_pointer" | "object_set_prop_pointer" => |call| {
            let spelt_out = || call.text(1)?.strip_prefix("function.").map(str::to_owned);
            let name = call.text_after(1, "STR_FSCRIPT_FUNCTION_PREFIX").or_else(spelt_out);
            let callback = call.function_name(2).map(|it| Callback::Named(it.to_owned()));
            Vec::from_iter(
                name.map(|it| Fact::Function(it, callback.unwrap_or(Callback::Read(None)))),
            )
        },
        _ => return None,
    })
}
