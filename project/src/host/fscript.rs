//! How an application tells fscript about itself.

use super::import::{Fact, Reader};

pub(super) fn reader(function: &str) -> Option<Reader> {
    Some(match function {
        "fscript_register_func" => |call| Fact::named(call.text(0), Fact::Function),
        // Widgets are registered with such tables too, but by a constant and not by a literal.
        "FACTORY_TABLE_ENTRY" => |call| {
            call.text(0)
                .filter(|_| call.file_mentions("fscript_register_funcs"))
                .map(Fact::Function)
        },
        "fscript_register_const_int"
        | "fscript_register_const_double"
        | "fscript_register_const_value" => |call| {
            Fact::named(call.text(0), |name| {
                Fact::Constant(format!("fconsts.{name}"), call.number(1))
            })
        },
        "tk_object_set_prop_pointer" | "object_set_prop_pointer" => |call| {
            let spelt_out = || call.text(1)?.strip_prefix("function.").map(str::to_owned);
            call.text_after(1, "STR_FSCRIPT_FUNCTION_PREFIX").or_else(spelt_out).map(Fact::Function)
        },
        _ => return None,
    })
}
