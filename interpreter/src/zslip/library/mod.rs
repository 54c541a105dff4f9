//! The implementation of what the analyzer's `library.toml` declares.

mod arrays;
mod core;
mod numbers;
mod sort;
mod strings;

use std::f64::consts;

use crate::{
    native::{self, NativeFn, undeclared_argument},
    runtime::Runtime,
    value::Value,
};

const TABLES: [&[(&str, NativeFn)]; 4] =
    [core::FUNCTIONS, numbers::FUNCTIONS, arrays::FUNCTIONS, strings::FUNCTIONS];

pub(super) fn function(name: &str) -> Option<NativeFn> {
    native::find(&TABLES, name)
}

pub(super) fn constant(name: &str, runtime: &Runtime) -> Option<Value> {
    Some(match name {
        "args" => runtime.args.iter().map(|arg| arg.as_str().into()).collect::<Vec<_>>().into(),
        "math.pi" => consts::PI.into(),
        "math.e" => consts::E.into(),
        _ => return None,
    })
}

#[cfg(test)]
mod tests {
    use mote_analyzer::{Environment, library::ItemKind};
    use mote_syntax::Language;

    use super::*;
    use crate::CapturedOutput;

    #[test]
    fn declarations_and_implementations_are_the_same_set() {
        let library = Environment::standard(Language::ZSlip).library;
        let mut declared: Vec<_> = library
            .items()
            .filter(|(_, it)| it.signature().is_some())
            .map(|(_, it)| it.name.as_str())
            .collect();
        let mut implemented: Vec<_> = TABLES.into_iter().flatten().map(|&(name, _)| name).collect();
        declared.sort_unstable();
        implemented.sort_unstable();
        assert_eq!(declared, implemented);

        let runtime = Runtime::new(
            Environment::standard(Language::ZSlip),
            Box::new(CapturedOutput::default()),
        );
        for (_, item) in library.items() {
            assert!(!item.doc.is_empty(), "{} has no documentation", item.name);
            if let ItemKind::Constant(types) = item.kind {
                assert_eq!(constant(&item.name, &runtime).map(|it| it.types()), Some(types));
            }
        }
    }
}
