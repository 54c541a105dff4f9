//! Library functions: an implementation joined to its declaration.

use mote_analyzer::{
    Types,
    library::{Arity, Item, Signature},
};
use smol_str::SmolStr;

use crate::{error::Result, runtime::Runtime, semantics::Semantics, value::Value};

/// The arguments have been checked against the declaration. A method's receiver comes first.
pub(crate) type NativeFn = fn(&mut Runtime, &[Value]) -> Result<Value>;

pub(crate) struct Native {
    pub(crate) name: SmolStr,
    pub(crate) mutates: bool,
    signature: Signature,
    arity: Arity,
    /// How many arguments come before the declared ones: 1 for a method's receiver.
    implicit: usize,
    run: NativeFn,
}

impl Native {
    pub(crate) fn new(item: &Item, signature: &Signature, run: NativeFn) -> Self {
        Self {
            name: if item.receiver().is_empty() {
                item.name.clone()
            } else {
                item.own_name().into()
            },
            mutates: item.mutates(),
            signature: signature.clone(),
            arity: signature.arity(),
            implicit: usize::from(!item.receiver().is_empty()),
            run,
        }
    }

    #[inline]
    pub(crate) fn call<S: Semantics>(
        &self,
        runtime: &mut Runtime,
        args: &[Value],
    ) -> Result<Value> {
        let declared = &args[self.implicit..];
        if !self.arity.accepts(declared.len()) {
            return Err(self.arity.mismatch(&self.name, declared.len()).into());
        }
        for (index, arg) in declared.iter().enumerate() {
            if let Some(param) =
                self.signature.param(index).filter(|it| !it.types.contains(arg.types()))
            {
                return Err(self.mismatch::<S>(&param.name, param.types, arg).into());
            }
        }
        let result = (self.run)(runtime, args)?;
        runtime.after_allocation()?;
        Ok(result)
    }

    #[cold]
    fn mismatch<S: Semantics>(&self, param: &str, wanted: Types, given: &Value) -> String {
        format!(
            "`{param}` of `{}` must be {}, not {}",
            self.name,
            S::noun(wanted),
            S::noun(given.types())
        )
    }
}

/// A library function that calls back into the script.
///
/// It is a state machine that the VM drives, so the script's frames stay on the heap throughout.
pub(crate) trait Routine {
    /// Goes on, given the result of the call that it last asked for.
    fn resume(&mut self, result: Value) -> Result<Step>;
}

pub(crate) enum Step {
    Call(Value, [Value; 2]),
    Return(Value),
}
