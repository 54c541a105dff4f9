//! Joins the library's declarations to their implementations, as a script names them.

use mote_analyzer::{
    Types,
    library::{ItemId, ItemKind, Library},
};
use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use crate::{
    bytecode::Method,
    native::Native,
    semantics::Backend,
    value::{Map, Value},
    vm::Vm,
};

pub(super) struct Linker<'a> {
    library: &'a Library,
    backend: &'static Backend,
    values: FxHashMap<ItemId, Value>,
    methods: FxHashMap<SmolStr, Option<u32>>,
}

impl<'a> Linker<'a> {
    pub(super) fn new(library: &'a Library, backend: &'static Backend) -> Self {
        Self { library, backend, values: FxHashMap::default(), methods: FxHashMap::default() }
    }

    /// The value of a library item, if the interpreter has one.
    pub(super) fn value(&mut self, id: ItemId, vm: &mut Vm) -> Option<Value> {
        if let Some(known) = self.values.get(&id) {
            return Some(known.clone());
        }
        let (library, item) = (self.library, &self.library[id]);
        let value = match &item.kind {
            ItemKind::Function(signature) | ItemKind::Method { signature, .. } => {
                vm.image.natives.push(Native::new(
                    item,
                    signature,
                    (self.backend.native)(&item.name)?,
                ));
                Value::Native(vm.image.natives.len() - 1)
            }
            ItemKind::Module => {
                let entries = library.members(id).filter_map(|(id, member)| {
                    Some((
                        Value::Str(vm.image.intern(&member.own_name().into())),
                        self.value(id, vm)?,
                    ))
                });
                Value::Map(Map::new(entries.collect()))
            }
            ItemKind::Constant(_) | ItemKind::Variable(_) => {
                (self.backend.constant)(&item.name, &vm.runtime)?
            }
        };
        self.values.insert(id, value.clone());
        Some(value)
    }

    /// The image's entry for the library methods called `name`, if there are any.
    pub(super) fn method(&mut self, name: &SmolStr, vm: &mut Vm) -> Option<u32> {
        if let Some(&known) = self.methods.get(name) {
            return known;
        }
        let library = self.library;
        let candidates: Vec<_> = library
            .methods_named(Types::ANY, name)
            .filter_map(|id| match self.value(id, vm)? {
                Value::Native(native) => Some((library[id].receiver(), native)),
                _ => None,
            })
            .collect();
        let index = (!candidates.is_empty()).then(|| {
            let name = vm.image.intern(name);
            vm.image.methods.push(Method { name, candidates });
            vm.image.methods.len() as u32 - 1
        });
        self.methods.insert(name.clone(), index);
        index
    }
}
