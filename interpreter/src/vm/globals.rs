//! Top-level names as a host reaches them, wherever the language keeps them.

use std::sync::Arc;

use mote_analyzer::{
    Types,
    library::{Item, ItemKind, Signature},
};

use super::Vm;
use crate::value::{Map, MapKind, Value, Variable};

impl Vm {
    /// Lets later scripts name the top-level names of one that has been compiled.
    pub(crate) fn publish(&mut self, exports: impl IntoIterator<Item = (Item, Option<u32>)>) {
        for (item, slot) in exports {
            self.exported.extend(slot.map(|slot| (item.name.clone(), slot)));
            Arc::make_mut(&mut self.runtime.environment.library).add(item);
        }
    }

    /// The map that holds the top-level variables, if they are found by name.
    fn named_globals(&self) -> Option<&std::rc::Rc<Map>> {
        let traits = self.runtime.environment.traits();
        traits
            .storage
            .has_cells()
            .then(|| self.current_globals())
            .or(traits.scoping.has_context().then_some(&self.runtime.variables))
    }

    pub(crate) fn global(&self, name: &str) -> Option<Value> {
        let library = &self.runtime.environment.library;
        let stored = self
            .exported(name)
            .map(|slot| self.globals[slot as usize].plain())
            .or_else(|| Some(self.named_globals()?.named(name)?.into_plain()));
        let function = || Some(self.runtime.functions.get(name)?.call.into());
        stored
            .filter(|it| !matches!(it, Value::Unset))
            .or_else(function)
            .or_else(|| library[library.find(name)?].value.clone().map(self.backend.adopt))
    }

    /// Assigns to a top-level variable, which is declared for later scripts if it is new.
    pub(crate) fn set_global(&mut self, name: &str, mut value: Value, is_constant: bool) {
        let (key, traits) =
            (Value::Str(self.image.intern(&name.into())), self.runtime.environment.traits());
        let kind = match value {
            Value::Native(_) => {
                self.runtime.host_functions.insert(name.into(), value.clone());
                // Every file and every task sees what is there.
                self.runtime
                    .modules
                    .entry("".into())
                    .or_insert_with(|| Map::new(MapKind::Namespace, Vec::new()))
                    .insert(&key, value.clone());
                ItemKind::Function(Signature::any())
            }
            _ if is_constant => ItemKind::Constant(Types::ANY),
            _ => ItemKind::Variable(None),
        };
        if is_constant && traits.storage.has_cells() {
            value = Value::Variable(Variable::read_only(value.into_plain()));
        }
        match (self.exported(name), self.named_globals()) {
            (Some(slot), _) => self.globals[slot as usize].assign(value),
            (_, Some(globals)) => globals.insert(&key, value),
            _ => {
                let slot = self.add_global(value);
                self.exported.insert(name.into(), slot);
            }
        }
        if is_constant || self.runtime.environment.library.find(name).is_none() {
            self.publish([(Item::new(name, kind, ""), None)]);
        }
    }
}
