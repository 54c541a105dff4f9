//! Joins the library's declarations to their implementations, as a script names them.

use mote_analyzer::{
    Environment, Types,
    library::{Item, ItemId, ItemKind, Library},
};
use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use crate::{
    bytecode::Method,
    native::Native,
    semantics::Backend,
    value::{Map, MapKind, Value},
    vm::Vm,
};

pub(super) struct Linker<'a> {
    library: &'a Library,
    backend: &'static Backend,
    values: FxHashMap<ItemId, Value>,
    methods: FxHashMap<SmolStr, Option<u32>>,
    intrinsics: FxHashMap<&'static str, usize>,
}

impl<'a> Linker<'a> {
    pub(super) fn new(library: &'a Library, backend: &'static Backend) -> Self {
        Self {
            library,
            backend,
            values: FxHashMap::default(),
            methods: FxHashMap::default(),
            intrinsics: FxHashMap::default(),
        }
    }

    /// The value of a library item, if the interpreter has one.
    pub(super) fn value(&mut self, id: ItemId, vm: &mut Vm) -> Option<Value> {
        if let Some(known) = self.values.get(&id) {
            return Some(known.clone());
        }
        let (library, item) = (self.library, &self.library[id]);
        let value = match &item.kind {
            ItemKind::Function(_) | ItemKind::Method { .. } => {
                return self
                    .function(item, vm)
                    .inspect(|it| _ = self.values.insert(id, it.clone()));
            }
            ItemKind::Module { .. } => {
                let entries = library.members(id).filter_map(|(id, member)| {
                    Some((
                        Value::Str(vm.image.intern(&member.own_name().into())),
                        self.value(id, vm)?,
                    ))
                });
                Value::Map(Map::new(MapKind::ByValue, entries.collect()))
            }
            ItemKind::Constant(_) | ItemKind::Variable(_) => self.initial_value(item, vm)?,
        };
        self.values.insert(id, value.clone());
        Some(value)
    }

    /// Links a function. One that mote implements keeps its own signature, whatever a host describes.
    fn function(&self, item: &Item, vm: &mut Vm) -> Option<Value> {
        if let Some(defined) = vm.runtime.host_functions.get(&item.name) {
            return Some(defined.clone());
        }
        let standard = Environment::standard(vm.runtime.environment.language).library;
        let run = (self.backend.native)(&item.name).filter(|_| {
            standard.find(&item.name).is_some() != item.receiver().intersects(Types::ANY)
        });
        let item =
            standard.find(&item.name).filter(|_| run.is_some()).map_or(item, |it| &standard[it]);
        vm.image.natives.push(Native::new(item, item.signature()?, run, self.backend));
        Some(Value::Native(vm.image.natives.len() - 1))
    }

    /// An operation that has no declaration.
    pub(super) fn intrinsic(&mut self, name: &'static str, vm: &mut Vm) -> Option<Value> {
        let (run, takes_cells) = ((self.backend.native)(name)?, (self.backend.takes_cells)(name));
        Some(Value::Native(*self.intrinsics.entry(name).or_insert_with(|| {
            vm.image.natives.push(Native::intrinsic(name, run, takes_cells));
            vm.image.natives.len() - 1
        })))
    }

    /// Makes a namespace of each module, for a language that finds names while it runs. Under `null`
    /// each has its own name.
    pub(super) fn link_modules(&mut self, vm: &mut Vm) {
        let library = self.library;
        let module = |name: &str, vm: &mut Vm| {
            let new = || Map::new(MapKind::Namespace, vec![(Value::Null, name.into())]);
            vm.runtime.modules.entry(name.into()).or_insert_with(new).clone()
        };
        for (id, item) in
            library.items().filter(|(_, it)| it.origin.is_none() && it.receiver().is_empty())
        {
            let value = match item.kind {
                ItemKind::Module { .. } => Some(Value::Map(module(&item.name, vm))),
                _ => self.value(id, vm),
            };
            if let Some(value) = value.filter(|_| item.owner().is_some() || !item.needs_import()) {
                let name = Value::Str(vm.image.intern(&item.own_name().into()));
                module(item.owner().unwrap_or_default(), vm).insert(&name, value);
            }
        }
    }

    /// `println` works on the desk even for a host that lacks it.
    pub(super) fn desk_function(&self, name: &str, vm: &mut Vm) -> Option<Value> {
        let standard = Environment::standard(vm.runtime.environment.language).library;
        self.function(Some(&standard[standard.find(name)?]).filter(|it| it.section.is_none())?, vm)
    }

    pub(super) fn initial_value(&self, item: &Item, vm: &Vm) -> Option<Value> {
        let built_in = || (self.backend.constant)(&item.name, &vm.runtime);
        item.value
            .clone()
            .map(self.backend.adopt)
            .or_else(built_in)
            .or(vm.runtime.stubs_host.then_some(Value::Int(0)))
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
            let shortcut =
                candidates.iter().find_map(|&(_, native)| vm.image.natives[native].shortcut);
            vm.image.methods.push(Method { name, candidates, shortcut });
            vm.image.methods.len() as u32 - 1
        });
        self.methods.insert(name.clone(), index);
        index
    }
}
