//! The operations that syntax stands for.

use super::{State, instance, mismatch, tables};
use crate::{
    covscript::{
        copies::own,
        floats,
        hooks::{Hooks, with_hooks},
        iterators,
        members::constant_item,
        operators::truth,
        structs,
        text::TypeId,
    },
    error::{Result, TrapKind, deferred},
    native::{self, NativeFn},
    runtime::Runtime,
    value::{CompoundKind, Map, MapKind, Value, Variable},
    vm::Exception,
};

pub(super) const FUNCTIONS: &[(&str, NativeFn)] = &[
    ("#new", |_, args| {
        structs::as_type(&args[0]).map_or_else(
            || instance(&args[0]).ok_or_else(|| mismatch("a type", &args[0])),
            structs::instantiate,
        )
    }),
    ("#struct", |_, args| structs::declare(&args[0], &args[1], args.get(2))),
    ("#finalize_all", |_, _| Err(deferred(structs::finalize_all))),
    ("#package", |_, _| Err(deferred(|vm| Ok(Value::Map(vm.current_globals().clone()))))),
    ("#load", |_, args| {
        let file = super::lossy(&args[0])?;
        Err(deferred(move |vm| crate::embed::load_extension(vm, file.as_ref())))
    }),
    ("#namespace", |_, _| Ok(Value::Map(Map::new(MapKind::Namespace, Vec::new())))),
    ("#using", |_, args| using(&args[0], &args[1])),
    ("#throw", |_, args| {
        Err(TrapKind::Thrown(
            super::object::<Exception>(&args[0], "a `runtime.exception`")?.0.clone(),
        )
        .into())
    }),
    ("#typeid", |runtime, args| Ok(Value::wrap(TypeId::of(runtime, &args[0])))),
    ("#address", |_, args| Ok(Value::Pointer(args[0].clone().variable()))),
    ("#last", |_, args| Ok(args.last().cloned().unwrap_or_default())),
    ("#choose", |_, args| Ok(args[if truth(&args[0])? { 1 } else { 2 }].clone())),
    ("#pair", |_, args| {
        if args.iter().any(|it| it.as_compound(CompoundKind::Pair).is_some()) {
            return Err("a pair cannot be made of a pair".into());
        }
        Ok(iterators::pair(args[0].clone(), args[1].clone()))
    }),
    ("#protect", |_, args| Ok(Value::Variable(Variable::read_only(args[0].clone())))),
    ("#protect_items", |_, args| {
        let Value::Array(array) = &args[0] else { return Ok(args[0].clone()) };
        Ok(array.items().iter().map(constant_item).collect::<Vec<_>>().into())
    }),
    ("#float", |runtime, args| {
        Ok(floats::parse(runtime, &super::lossy(&args[0])?).map(Value::from).unwrap_or_default())
    }),
    ("#map", |runtime, args| with_hooks(runtime, args, tables::map_of)),
    ("#spread", |_, args| {
        native::array(&args[0])
            .map(|_| Value::compound(CompoundKind::Spread, [args[0].clone(), Value::Null]))
            .map_err(|_| mismatch("an array", &args[0]))
    }),
    ("#array", |runtime, args| with_hooks(runtime, args, array)),
    ("#apply", |_, args| {
        Err(TrapKind::Call(
            [args[0].plain(), Value::Unset].into_iter().chain(spread(&args[1..])).collect(),
        )
        .into())
    }),
    ("#flatten", |_, args| {
        let mut cells = Vec::new();
        flatten(&args[0], &mut native::bytes(&args[1])?[1..].iter(), &mut cells)
            .map(|()| cells.into())
    }),
    ("#literal", literal),
];

fn spread(items: &[Value]) -> impl Iterator<Item = Value> {
    items.iter().flat_map(|item| {
        match item.as_compound(CompoundKind::Spread).and_then(|it| iterators::items(&it.part(0))) {
            Some(array) => (0..).map_while(|index| array.cell(index)).collect(),
            None => vec![item.clone()],
        }
    })
}

fn array(hooks: &mut Hooks<'_>, items: &[Value]) -> Result<Value> {
    Ok(spread(items).map(|item| own(hooks, &item)).collect::<Result<Vec<_>>>()?.into())
}

/// Collects the cells of `value`, which must have the `shape` of a pattern such as `(.(..))` whose
/// first bracket has been read.
fn flatten(
    value: &Value,
    shape: &mut std::slice::Iter<'_, u8>,
    cells: &mut Vec<Value>,
) -> Result<()> {
    let Value::Array(array) = value.plain() else { return Err(mismatch("an array", value)) };
    for index in 0.. {
        match (shape.next(), array.cell(index)) {
            (Some(b'.'), Some(cell)) => cells.push(cell),
            (Some(b'('), Some(cell)) => mote_syntax::recurse(|| flatten(&cell, shape, cells))?,
            (Some(b')'), None) => break,
            _ => return Err(format!("the names do not match an array of {}", array.len()).into()),
        }
    }
    Ok(())
}

/// Gives `heir`, if it is a namespace, the members of `used`.
fn using(used: &Value, heir: &Value) -> Result<Value> {
    let namespace = match used {
        Value::Map(map) if map.kind() == MapKind::Namespace => map,
        other => return Err(mismatch("a namespace", other)),
    };
    if let Value::Map(heir) = heir {
        for (name, value) in namespace.collect(|name, value| (name.clone(), value.plain())) {
            match (&name, value) {
                (Value::Null, _) | (_, Value::Unset) => {}
                _ => heir.insert(&name, namespace.cell(&name).unwrap_or_default()),
            }
        }
    }
    Ok(used.clone())
}

fn literal(runtime: &mut Runtime, args: &[Value]) -> Result<Value> {
    let suffix = native::bytes(&args[0])?;
    let function = runtime.library_state::<State>().suffixes.get(suffix).map(|(it, _)| it.clone());
    let function = function.ok_or_else(|| {
        format!("no literal ends in `{}`; `context.add_literal` adds one", suffix.escape_ascii())
    })?;
    Err(TrapKind::Call(vec![function, Value::Unset, args[1].clone()]).into())
}
