//! Instructions that call.

use mote_analyzer::library::Arity;

use super::{data::clear, dispatch::Machine};
use crate::{
    TraceEntry,
    bytecode::{FrameSize, Function, FunctionIndex, Image, Lookup, Reg},
    error::{Result, Trap, TrapKind},
    native::{Step, call_host},
    runtime::Runtime,
    semantics::Semantics,
    value::{Text, Value},
};

/// The driver's frame: itself, then the callee and two arguments of the call that it makes.
pub(super) const DRIVER_FRAME_SIZE: u16 = 4;
const DRIVER_CALL: Reg = Reg(1);

#[cold]
pub(super) fn wrong_count(function: &Function, given: u16) -> Trap {
    let name = function.origin.name.as_deref().unwrap_or_default();
    Arity::exactly(function.params.count.into()).mismatch(name, given.into()).into()
}

#[cold]
fn no_method<S: Semantics>(receiver: &Value, name: &Text) -> Trap {
    format!("{} has no method `{}`", S::noun(receiver.types()), name.to_str()).into()
}

/// Calls anything but a closure. `frame` is the callee and its arguments; it ends as the result.
#[inline(always)]
fn call_builtin<S: Semantics>(
    image: &Image,
    runtime: &mut Runtime,
    native: Option<usize>,
    frame: &mut [Value],
) -> Result<()> {
    let [callee, args @ ..] = frame else { return Ok(()) };
    let result = match native {
        Some(native) => image.natives[native].call::<S>(runtime, args),
        None => S::call_value(runtime, callee, args),
    };
    clear(args);
    callee.set(result?);
    Ok(())
}

/// The script's function called `name`. If there is none, calls the host's with `frame`.
fn find_or_call_host<S: Semantics>(
    runtime: &mut Runtime,
    name: &Text,
    lookup: Lookup,
    frame: &mut [Value],
) -> Result<Option<FunctionIndex>> {
    let name = name.to_str();
    match (lookup, runtime.functions.get(&*name)) {
        (Lookup::Function, Some(function)) => return Ok(Some(function.call)),
        (Lookup::Struct, Some(function)) if function.construct.is_some() => {
            return Ok(function.construct);
        }
        (Lookup::Struct, _) => return Err(format!("there is no struct `{name}`").into()),
        _ => {}
    }
    let result = call_host::<S>(runtime, &name, &frame[1..])?;
    clear(frame);
    frame[0] = result;
    Ok(None)
}

/// Chooses between a map's own function and a library method. For the former, makes `frame` that
/// of a plain call and gives `None`.
fn resolve_method<S: Semantics>(
    image: &Image,
    method: u32,
    through_constant: bool,
    frame: &mut [Value],
) -> Result<Option<usize>> {
    let method = &image.methods[method as usize];
    if let Value::Map(map) = &frame[1]
        && let Some(own @ (Value::Closure(_) | Value::Native(_) | Value::Type(_))) =
            map.field(&method.name)
    {
        frame[1].set(own);
        frame[0].set(Value::Null);
        frame.rotate_left(1);
        return Ok(None);
    }
    let receiver = frame[1].types();
    match method.candidates.iter().find(|(types, _)| types.contains(receiver)) {
        Some(&(_, native)) if through_constant && image.natives[native].mutates => {
            Err(format!("`{}` would change a constant", method.name.to_str()).into())
        }
        Some(&(_, native)) => Ok(Some(native)),
        None => Err(no_method::<S>(&frame[1], &method.name)),
    }
}

impl<S: Semantics> Machine<'_, S> {
    pub(super) fn enter(&mut self, base: Reg, function: FunctionIndex) -> Result<()> {
        self.take_step(false)?;
        let function = self.image.function(function);
        let is_record = self.cpu.would_set_record(base, function);
        self.cpu.enter(base, function)?;
        if is_record {
            let calls =
                self.cpu.callers().filter_map(|pc| TraceEntry::of_instruction(self.image, pc));
            S::check_calls(self.runtime, &calls.collect::<Vec<_>>());
        }
        Ok(())
    }

    pub(super) fn call(&mut self, base: Reg, count: u16) -> Result<()> {
        match self.cpu[base] {
            Value::Closure(ref closure) => match self.image.function(closure.function) {
                function if function.params.count == count => self.enter(base, closure.function),
                _ if self.runtime.environment.traits().pads_arguments => {
                    self.enter_padded(base, count, closure.function)
                }
                function => Err(wrong_count(function, count)),
            },
            Value::Native(native) => self.call_builtin(base, count, Some(native)),
            _ => self.call_builtin(base, count, None),
        }
    }

    pub(super) fn call_native(&mut self, base: Reg, count: u16, native: usize) -> Result<()> {
        self.call_builtin(base, count, Some(native))
    }

    fn call_builtin(&mut self, base: Reg, count: u16, native: Option<usize>) -> Result<()> {
        let frame = self.cpu.range(base, usize::from(count) + 1);
        let Err(trap) = call_builtin::<S>(self.image, self.runtime, native, frame) else {
            return Ok(());
        };
        match *trap.0 {
            TrapKind::Routine(routine) => {
                self.routines.push(routine);
                self.enter(base, self.driver)
            }
            other => Err(other.into()),
        }
    }

    pub(super) fn call_by_name(
        &mut self,
        base: Reg,
        count: u16,
        name: u32,
        lookup: Lookup,
    ) -> Result<()> {
        let frame = self.cpu.range(base, usize::from(count) + 1);
        let Some(function) = find_or_call_host::<S>(
            self.runtime,
            &self.image.names[name as usize].name,
            lookup,
            frame,
        )?
        else {
            return Ok(());
        };
        self.enter_padded(base, count, function)
    }

    fn enter_padded(&mut self, base: Reg, count: u16, function: FunctionIndex) -> Result<()> {
        self.enter(base, function)?;
        let missing = self.image.function(function).params.count.saturating_sub(count);
        if missing > 0 {
            self.cpu
                .range(Reg(count + 1), missing.into())
                .fill(self.runtime.environment.traits().nothing.clone().into());
        }
        Ok(())
    }

    pub(super) fn call_method(
        &mut self,
        base: Reg,
        count: u16,
        method: u32,
        through_constant: bool,
    ) -> Result<()> {
        let frame = self.cpu.range(base, usize::from(count) + 1);
        match resolve_method::<S>(self.image, method, through_constant, frame)? {
            Some(native) => self.call_native(base, count, native),
            None => self.call(base, count - 1),
        }
    }

    pub(super) fn get_method(&mut self, dst: Reg, object: Reg, name: u32) -> Result<()> {
        let name = &self.image.names[name as usize].name;
        match &self.cpu[object] {
            Value::Map(map) if let Some(method) = map.field(name) => self.set(dst, method),
            other => return Err(no_method::<S>(other, name)),
        }
        Ok(())
    }

    pub(super) fn resume_routine(&mut self, frame: FrameSize) -> Result<()> {
        let result = self.cpu[DRIVER_CALL].take();
        let Some(routine) = self.routines.last_mut() else { return Ok(()) };
        match routine.resume(result)? {
            Step::Call(callee, [first, second]) => {
                for (register, value) in
                    self.cpu.range(DRIVER_CALL, 3).iter_mut().zip([callee, first, second])
                {
                    register.set(value);
                }
                self.call(DRIVER_CALL, 2)
            }
            Step::Return(result) => {
                self.routines.pop();
                // The driver is never the outermost frame.
                self.cpu.leave(frame, result);
                Ok(())
            }
        }
    }
}
