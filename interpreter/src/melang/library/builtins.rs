//! The functions that every task starts with.

use std::path::Path;

use mote_analyzer::{Environment, packages::library_names};

use super::{located, lossy, optional, state};
use crate::{
    Capability, embed,
    error::{Result, Trap, deferred},
    melang::{noun, objects, text},
    native::NativeFn,
    runtime::Runtime,
    value::{Map, MapKind, Value},
    vm::Vm,
};

pub(super) const FUNCTIONS: &[(&str, NativeFn)] = &[
    ("Import", import),
    ("Eval", |_, args| {
        let args = args.to_vec();
        Err(deferred(move |vm| eval(vm, &args)))
    }),
    ("Kill", |_, args| {
        let alias = lossy(&args[0])?;
        Err(deferred(move |vm| {
            vm.kill(&alias);
            Ok(Value::Null)
        }))
    }),
    ("Pipe", pipe),
    ("Dump", |runtime, args| {
        let line =
            [noun(&args[0]).as_bytes(), b": ", &text::printed(runtime, &args[0])?, b"\n"].concat();
        Ok(runtime.host.write(&line).map(|()| Value::Null)?)
    }),
    ("Stack", |_, _| Err(deferred(stack))),
];

fn members(runtime: &Runtime, module: &str) -> Option<Vec<(Value, Value)>> {
    let mut members = runtime
        .modules
        .get(module)
        .filter(|_| !module.is_empty())?
        .collect(|name, value| (name.clone(), value.clone()));
    members.retain(|(name, _)| !matches!(name, Value::Null));
    Some(members)
}

/// Loads a native library, which is looked for as Melang does, and beside the script.
fn load(runtime: &Runtime, name: &str) -> Trap {
    let (wanted, beside) = (Path::new(name), located(runtime, "@"));
    let files = |folder: &str| {
        let path = Path::new(folder).join(wanted);
        library_names(&wanted.file_name().unwrap_or_default().to_string_lossy())
            .map(|it| path.with_file_name(it))
            .chain([path.clone()])
            .collect::<Vec<_>>()
    };
    if let Err(denied) = runtime.require(Capability::Libraries) {
        return denied;
    }
    let listed = runtime.host.variable("MELANG_DYNAMIC_PATH").unwrap_or_default();
    match [".", &beside]
        .into_iter()
        .chain(listed.to_string_lossy().split(';'))
        .flat_map(files)
        .find(|it| it.is_file())
    {
        Some(file) => deferred(move |vm| embed::load_extension(vm, &file)),
        None => format!("there is no library `{name}`").into(),
    }
}

fn import(runtime: &mut Runtime, args: &[Value]) -> Result<Value> {
    let (set, fields) = match lossy(&args[0])?.as_str() {
        "file" => ("File", vec![("fd".into(), Value::Int(-1)), ("errno".into(), Value::Int(0))]),
        "mysql" => ("Mysql", Vec::new()),
        name => {
            return members(runtime, name).map(objects::new).ok_or_else(|| load(runtime, name));
        }
    };
    let methods = members(runtime, set)
        .into_iter()
        .flatten()
        .map(|(name, function)| (name, objects::as_method(function)));
    let definition = Map::new(
        MapKind::Type,
        [(objects::NAME, set.into())].into_iter().chain(fields).chain(methods).collect(),
    );
    Err(deferred(move |vm| {
        vm.current_globals().insert(&set.into(), Value::Map(definition));
        Ok(set.into())
    }))
}

fn eval(vm: &mut Vm, args: &[Value]) -> Result<Value> {
    let Some(source) = args.first() else {
        return Ok(vm.aliases().into_iter().map(Value::from).collect::<Vec<_>>().into());
    };
    let (source, data, alias) = (lossy(source)?, optional(args, 1), lossy(&optional(args, 3)).ok());
    if data.holds_values() || matches!(data, Value::Native(_)) {
        return Err(format!(
            "a task can be given nil, a bool, a number or a string, but not {}",
            noun(&data)
        )
        .into());
    } else if alias.as_deref().is_some_and(|alias| vm.aliases().contains(&alias)) {
        return Ok(Value::False);
    }
    let environment = vm.runtime.inner_environment();
    let globals = if matches!(optional(args, 2), Value::True) {
        vm.spawn("<task>", &source, environment, alias)?
    } else {
        vm.runtime.require(Capability::Files)?;
        let (path, packages) = (
            located(&vm.runtime, &source),
            environment.packages.clone().ok_or("files cannot be read here")?,
        );
        // A script may start itself, although it cannot include itself.
        let file = packages
            .for_script(&Path::new(&vm.runtime.script_name).with_file_name("<task>"))
            .read(&path, Path::new(""))
            .and_then(|mut files| files.pop().ok_or_else(|| "it is an empty folder".to_owned()));
        let file = file.map_err(|reason| format!("cannot start `{source}`: {reason}"))?;
        vm.spawn(
            &crate::Source::name_of(&file.path),
            &file.text,
            Environment { packages: Some(packages.for_script(&file.path)), ..environment },
            alias,
        )?
    };
    globals.into_iter().for_each(|it| it.insert(&"EVAL_DATA".into(), data.clone()));
    Ok(Value::Null)
}

/// No host feeds the pipe or reads from it.
fn pipe(runtime: &mut Runtime, args: &[Value]) -> Result<Value> {
    let (task, listeners) = (runtime.task, &mut state(runtime).listeners);
    Ok(match lossy(&args[0])?.as_str() {
        "subscribe" => {
            listeners.extend((!listeners.contains(&task)).then_some(task));
            Value::Null
        }
        "recv" if listeners.contains(&task) => Vec::new().into(),
        "recv" => Value::False,
        "unsubscribe" | "send" => Value::Null,
        other => {
            return Err(
                format!("`{other}` is not `subscribe`, `unsubscribe`, `recv` or `send`").into()
            );
        }
    })
}

fn stack(vm: &mut Vm) -> Result<Value> {
    for (depth, call) in (1..).zip(vm.trace().collect::<Vec<_>>()) {
        let name = call.function.as_deref().unwrap_or("__main__");
        vm.runtime.check_interrupt()?;
        vm.runtime.host.write(
            format!("{depth}: {name} {}:{}\n", call.source.name, call.position().line + 1)
                .as_bytes(),
        )?;
    }
    Ok(Value::Null)
}
