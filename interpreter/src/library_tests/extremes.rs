//! Calls every library function with arguments at the ends of their ranges.

use std::panic::{AssertUnwindSafe, catch_unwind};

use mote_analyzer::Types;
use mote_syntax::Language;

use super::{Function, Warden};
use crate::value::Value;

/// Values that fit `types`. The first is an ordinary one.
fn candidates(types: Types, language: Language) -> Vec<Value> {
    let wide = (![Language::Wrench, Language::FScript].contains(&language))
        .then_some([i64::MAX, i64::MIN]);
    let ints =
        [1, 0, -1, i32::MAX.into(), i32::MIN.into()].into_iter().chain(wide.into_iter().flatten());
    let floats = [f64::INFINITY, -1e300, 0.5].map(Value::from);
    let texts: [&[u8]; 4] = [b"ab", b"", b"%\xff\0", "温".as_bytes()];
    let arrays = [vec![Value::Int(1), "a".into()], Vec::new()].map(Value::from);
    let all = ints.map(Value::Int).chain(floats).chain(texts.map(Value::from)).chain(arrays);
    all.chain([Value::True, Value::Null]).filter(|it| types.contains(it.types())).collect()
}

#[test]
fn no_library_function_panics() {
    let mut panicked = Vec::new();
    let functions: Vec<_> = Function::all().collect();
    for language in Language::ALL.iter().filter(|it| it.is_main_mode()) {
        assert!(functions.iter().any(|it| it.language == *language), "{language} has no function");
    }
    for function in functions {
        // The loops below make no call of a function that has no parameters. A method always has its receiver.
        let bare_call = AssertUnwindSafe(|| function.call(Vec::new(), &Warden::default()));
        if function.item.receiver().is_empty() && catch_unwind(bare_call).is_err() {
            panicked.push(format!("{}, without arguments", function.name()));
        }
        let choices = || function.parameters().map(|it| candidates(it, function.language));
        let counts: Vec<_> = choices().map(|it| it.len()).collect();
        // Each argument goes through its values alone, and then all that follow it do so together.
        for (varied, &count) in counts.iter().enumerate() {
            let lasts = [varied, usize::MAX].into_iter().take(counts.len() - varied);
            for (last, pick) in lasts.flat_map(|last| (0..count).map(move |pick| (last, pick))) {
                let args = choices().enumerate().map(|(index, values)| {
                    let pick = if (varied..=last).contains(&index) { pick } else { 0 };
                    values.get(pick).or(values.first()).cloned().unwrap_or_default()
                });
                let call = AssertUnwindSafe(|| function.call(args.collect(), &Warden::default()));
                if catch_unwind(call).is_err() {
                    panicked.push(format!("{}, argument {varied}, value {pick}", function.name()));
                }
            }
        }
    }
    assert_eq!(panicked, [""; 0]);
}

/// These hold code, which is valid only in the machine that compiled it.
const HOLDS_CODE: [&str; 2] = ["context.build", "fiber.create"];

fn ordinary_arguments(function: &Function) -> Vec<Value> {
    let first = |types| candidates(types, function.language).into_iter().next().unwrap_or_default();
    function.parameters().map(first).collect()
}

/// A plain value is refused at once by a function that works on a buffer, a pattern or a picture.
#[test]
fn no_library_function_panics_on_an_object_that_another_has_made() {
    let functions: Vec<_> = Function::all().collect();
    let make = |maker: &Function| {
        maker.result(ordinary_arguments(maker)).filter(|it| matches!(it, Value::Foreign(_)))
    };
    let makers = functions.iter().filter(|it| !HOLDS_CODE.contains(&it.item.name.as_str()));
    let makers: Vec<_> = makers.filter(|it| make(it).is_some()).collect();
    assert!(makers.len() > 10);
    let mut panicked = Vec::new();
    for maker in makers {
        for function in functions.iter().filter(|it| it.language == maker.language) {
            let mut ordinary = ordinary_arguments(function);
            let Some(first) = ordinary.first_mut() else { continue };
            *first = make(maker).unwrap();
            let call = |args: Vec<Value>| catch_unwind(AssertUnwindSafe(|| function.result(args)));
            let mut has_panicked = false;
            match call(ordinary.clone()) {
                // It takes no such object.
                Ok(None) => continue,
                outcome => has_panicked |= outcome.is_err(),
            }
            for (varied, types) in function.parameters().enumerate().skip(1) {
                for extreme in candidates(types, function.language) {
                    let mut args = ordinary.clone();
                    args[varied] = extreme;
                    has_panicked |= call(args).is_err();
                }
            }
            if has_panicked {
                panicked.push(format!("{}, given what {} makes", function.name(), maker.name()));
            }
        }
    }
    assert_eq!(panicked, [""; 0]);
}
