//! Library functions: an implementation joined to its declaration.

use std::{path::PathBuf, rc::Rc};

use mote_analyzer::{
    Types,
    library::{Arity, Item, Signature},
};
use smol_str::SmolStr;

use crate::{
    Capability,
    embed::{self, HostFunction},
    error::{Result, Trap, deferred},
    runtime::Runtime,
    semantics::{Backend, Semantics},
    shortcuts::Shortcut,
    value::{Array, Value},
};

/// The arguments have been checked against the declaration. A method's receiver comes first.
pub(crate) type NativeFn = fn(&mut Runtime, &[Value]) -> Result<Value>;

pub(crate) struct Native {
    pub(crate) name: SmolStr,
    pub(crate) mutates: bool,
    /// Whether it is given its arguments' cells, rather than their values.
    pub(crate) takes_cells: bool,
    pub(crate) shortcut: Option<Shortcut>,
    signature: Signature,
    arity: Arity,
    /// How many arguments come before the declared ones: 1 for a method's receiver.
    implicit: usize,
    /// `None` for a function that only the device has.
    run: Option<NativeFn>,
    /// What the embedding program has given for it. In a language with cells, it takes `this` first.
    pub(crate) hosted: Option<HostFunction>,
}

impl Native {
    pub(crate) fn new(
        item: &Item,
        signature: &Signature,
        run: Option<NativeFn>,
        backend: &Backend,
    ) -> Self {
        Self {
            name: if item.receiver().is_empty() {
                item.name.clone()
            } else {
                item.own_name().into()
            },
            mutates: item.mutates(),
            takes_cells: (backend.takes_cells)(&item.name),
            shortcut: run.and((backend.shortcut)(&item.name)),
            hosted: None,
            signature: signature.clone(),
            arity: signature.arity(),
            implicit: usize::from(!item.receiver().is_empty()),
            run,
        }
    }

    /// An operation that only the compiler calls, with the right arguments.
    pub(crate) fn intrinsic(name: &str, run: NativeFn, takes_cells: bool) -> Self {
        let signature = Signature { params: Vec::new(), returns: Types::ANY.into(), assigns: None };
        Self {
            name: name.into(),
            mutates: false,
            takes_cells,
            shortcut: None,
            signature,
            arity: Arity { min: 0, max: None },
            implicit: 0,
            run: Some(run),
            hosted: None,
        }
    }

    pub(crate) fn hosted(name: &str, function: HostFunction) -> Self {
        Self {
            run: None,
            hosted: Some(function),
            ..Self::intrinsic(name, |_, _| Ok(Value::Null), true)
        }
    }

    pub(crate) fn arity(&self) -> Arity {
        self.arity
    }

    #[inline]
    pub(crate) fn call<S: Semantics>(
        &self,
        runtime: &mut Runtime,
        args: &[Value],
    ) -> Result<Value> {
        let Some(run) = self.run else { return self.call_outside::<S>(runtime, args) };
        let declared = &args[self.implicit..];
        if !self.arity.accepts(declared.len()) {
            return S::wrong_count(self.arity.mismatch(&self.name, declared.len()));
        }
        for (index, arg) in declared.iter().enumerate() {
            if let Some(param) = self
                .signature
                .param(index)
                .filter(|it| it.ty.kinds != Types::ANY && !it.ty.kinds.contains(arg.types()))
            {
                return S::wrong_type(self.mismatch::<S>(&param.name, param.ty.kinds, arg));
            }
        }
        let result = run(runtime, args)?;
        runtime.after_allocation()?;
        Ok(result)
    }

    #[inline(never)]
    fn call_outside<S: Semantics>(&self, runtime: &mut Runtime, args: &[Value]) -> Result<Value> {
        let Some(function) = self.hosted.clone() else {
            return call_host::<S>(runtime, &self.name, args);
        };
        let args = args.to_vec();
        Err(deferred(move |vm| embed::call_host_function(vm, &function, args)))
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

/// Calls a function of the device's firmware: the embedding program's, or else a stub that logs the
/// call and gives the described value.
#[cold]
pub(crate) fn call_host<S: Semantics>(
    runtime: &mut Runtime,
    name: &str,
    args: &[Value],
) -> Result<Value> {
    if let Some(&Value::Native(index)) = runtime.host_functions.get(name) {
        let args = args.to_vec();
        return Err(deferred(move |vm| vm.image.natives[index].call::<S>(&mut vm.runtime, &args)));
    }
    if !runtime.stubs_host {
        return S::unknown_function(only_on_device(name, runtime));
    }
    let library = &runtime.environment.library;
    let method = || library.methods_named(args.first()?.types(), name).next();
    let item = library.find(name).or_else(method);
    let described = item.and_then(|item| library[item].value.clone()).map(S::adopt);
    let args: Vec<_> = args.iter().map(|arg| S::literal(runtime, arg)).collect::<Result<_>>()?;
    let result = described.as_ref().map(|it| S::literal(runtime, it)).transpose()?;
    let arrow = result.map(|it| format!(" -> {it}")).unwrap_or_default();
    runtime.host.log(&format!("[host] {name}({}){arrow}", args.join(", ")))?;
    Ok(described.unwrap_or(Value::Int(0)))
}

pub(crate) fn only_on_device(name: &str, runtime: &Runtime) -> String {
    match runtime.environment.library.find(name) {
        Some(_) => format!("only the device has `{name}`; run with --stub-host"),
        None => format!(
            "`{name}` is not defined here; if the firmware provides it, run with --stub-host"
        ),
    }
}

/// Looks a function up in a language's tables of implementations.
pub(crate) fn find(tables: &[&[(&str, NativeFn)]], name: &str) -> Option<NativeFn> {
    tables.iter().copied().flatten().find(|(it, _)| *it == name).map(|&(_, function)| function)
}

/// A string as the path of a file that the script is about to use.
pub(crate) fn path(runtime: &Runtime, value: &Value) -> Result<PathBuf> {
    runtime.require(Capability::Files)?;
    Ok(String::from_utf8_lossy(bytes(value)?).into_owned().into())
}

/// An argument that is declared as a string.
pub(crate) fn bytes(value: &Value) -> Result<&[u8]> {
    if let Value::Str(text) = value { Ok(text.bytes()) } else { Err(undeclared_argument()) }
}

/// An argument that is declared as an array.
pub(crate) fn array(value: &Value) -> Result<&Rc<Array>> {
    if let Value::Array(array) = value { Ok(array) } else { Err(undeclared_argument()) }
}

/// For an argument that the declaration should have kept out.
#[cold]
pub(crate) fn undeclared_argument() -> Trap {
    "an argument has the wrong type".into()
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
