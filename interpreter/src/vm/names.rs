//! Dynamic scope: finding a name among the variables of the calls in progress.
//!
//! Calls keep no list of names. The image knows which register each is in at any instruction.

use std::rc::Rc;

use super::Vm;
use crate::{
    bytecode::{FileIndex, FunctionIndex, Local, USED_NAMESPACE},
    error::Result,
    value::{Map, Text, Value},
};

/// The cell of `key` in `namespace`, after it has been replaced by any `new` one.
fn member(namespace: &Rc<Map>, key: &Value, new: &Option<Value>) -> Option<Value> {
    let position = namespace.position(key)?;
    match (namespace.plain_at(position), new) {
        (Value::Unset, _) => return None,
        (function @ Value::Native(_), None) => return Some(function),
        (_, Some(new)) => namespace.assign_at(position, new.clone()),
        _ => {}
    }
    Some(namespace.cell_at(position))
}

impl Vm {
    /// The cell that `name` has for code of `file`, after it has been replaced by any `new` one.
    pub(crate) fn find_name(
        &mut self,
        file: FileIndex,
        name: &Rc<Text>,
        new: Option<Value>,
    ) -> Result<Value> {
        let (key, text) = (Value::Str(name.clone()), name.to_str());
        let (named, used) = (self.image.locals(&text), self.image.locals(USED_NAMESPACE));
        let stacks = [&mut self.stack].into_iter().chain(self.nesting.callers.iter_mut().rev());
        for stack in stacks.filter(|_| !named.is_empty() || !used.is_empty()) {
            for depth in 0.. {
                let Some((pc, window)) = stack.call(depth) else { break };
                let is_live =
                    |(local, _): &(&Local, bool)| local.file == file && local.code.contains(&pc);
                let mut live: Vec<_> = named
                    .iter()
                    .map(|it| (it, false))
                    .chain(used.iter().map(|it| (it, true)))
                    .filter(is_live)
                    .collect();
                live.sort_by_key(|(local, _)| local.reg);
                for (local, is_namespace) in live.into_iter().rev() {
                    match stack.register(window + usize::from(local.reg.0)) {
                        Value::Map(namespace) if is_namespace => {
                            if let Some(cell) = member(namespace, &key, &new) {
                                return Ok(cell);
                            }
                        }
                        register => {
                            new.into_iter().for_each(|new| register.set(new));
                            return Ok(register.cell());
                        }
                    }
                }
            }
        }
        let mut outermost =
            [&self.runtime.files[file.0 as usize]].into_iter().chain(self.runtime.modules.get(""));
        outermost
            .find_map(|it| member(it, &key, &new))
            .ok_or_else(|| format!("`{text}` is not defined").into())
    }

    /// What `name` holds in the running call or, if that is `null`, at the top level.
    pub(crate) fn look_up(&mut self, name: &str) -> Option<Value> {
        let local = self.stack.call(0).and_then(|(pc, window)| {
            Some(
                window
                    + usize::from(
                        self.image.locals(name).iter().find(|it| it.code.contains(&pc))?.reg.0,
                    ),
            )
        });
        let has_value = |it: &Value| !matches!(it, Value::Null | Value::Unset);
        let own = local.map(|index| self.stack.register(index).plain()).filter(has_value);
        own.or_else(|| {
            [self.current_globals()]
                .into_iter()
                .chain(self.runtime.modules.get(""))
                .find_map(|it| it.named(name).map(Value::into_plain).filter(has_value))
        })
    }

    /// Whether a call of `function` is in progress.
    pub(crate) fn is_running(&self, function: FunctionIndex) -> bool {
        self.stack.positions().any(|pc| self.image.function_at(pc) == Some(function))
    }

    /// The top-level variables of the code that is running.
    pub(crate) fn current_globals(&self) -> &Rc<Map> {
        &self.runtime.files[self.current_file().0 as usize]
    }
}
