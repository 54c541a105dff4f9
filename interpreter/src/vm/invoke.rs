//! Calls in the languages with cells. Their frames hold the callee, `this`, and then the arguments.

use super::{calls::wrong_count, data::clear, dispatch::Machine};
use crate::{
    bytecode::{FunctionIndex, Image, Reg},
    error::Result,
    runtime::Runtime,
    semantics::Semantics,
    value::Value,
};

/// How many values that only stand for a function may be followed on the way to one.
const MAX_REDIRECTIONS: usize = 100;

/// Calls a library function, whose result replaces the callee. For a script's function, gives that
/// and the value for the parameter that takes the rest.
fn prepare<S: Semantics>(
    image: &Image,
    runtime: &mut Runtime,
    frame: &mut [Value],
) -> Result<Option<(FunctionIndex, Value)>> {
    for _ in 0..MAX_REDIRECTIONS {
        let [callee, rest @ ..] = frame else { return Ok(None) };
        match *callee {
            Value::Native(native) => {
                let skipped = usize::from(
                    matches!(rest[0], Value::Unset) && image.natives[native].hosted.is_none(),
                );
                let (native, args) = (&image.natives[native], &mut rest[skipped..]);
                for arg in args
                    .iter_mut()
                    .filter(|it| !native.takes_cells && matches!(it, Value::Variable(_)))
                {
                    *arg = arg.plain();
                }
                let result = native.call::<S>(runtime, args);
                clear(args);
                callee.set(result?);
                return Ok(None);
            }
            Value::Closure(ref closure) => {
                let (function, args) = (image.function(closure.function), &mut rest[1..]);
                let (given, pads) = (args.len(), runtime.environment.traits().pads_arguments);
                if !pads && !function.params.has_rest && given != usize::from(function.params.count)
                {
                    return Err(wrong_count(function, given as u16));
                }
                let surplus: Vec<_> = args
                    .iter_mut()
                    .skip(function.params.count.into())
                    .map(Value::take)
                    .map(|it| match it {
                        Value::Pointer(cell) if pads => cell.get(),
                        _ if pads || it.is_read_only() => it.into_plain(),
                        _ => it,
                    })
                    .collect();
                let is_array = function.params.has_rest && !(pads && surplus.is_empty());
                return Ok(Some((
                    closure.function,
                    if is_array { surplus.into() } else { Value::Null },
                )));
            }
            Value::Variable(_) => *callee = callee.plain(),
            _ => S::redirect_call(frame)?,
        }
    }
    Err("what is called leads around in a circle, and never to a function".into())
}

impl<S: Semantics> Machine<'_, S> {
    pub(super) fn find_method(&mut self, dst: Reg, this: Reg, name: u32) -> Result<()> {
        let method = S::find_method(
            self.runtime,
            &mut self.cpu[this],
            &self.image.names[name as usize].name,
        )?;
        self.set(dst, method);
        Ok(())
    }

    pub(super) fn invoke(
        &mut self,
        has_this: bool,
        base: Reg,
        this: Reg,
        count: u16,
    ) -> Result<()> {
        if !has_this {
            self.set(this, Value::Unset);
        }
        if S::FATAL_DEPTH == Some(self.cpu.depth()) && matches!(self.cpu[base], Value::Closure(_)) {
            S::warn_of_depth(self.runtime);
        }
        if let Value::Closure(closure) = &self.cpu[base]
            && let params = self.image.function(closure.function).params
            && params.count == count
            && !params.has_rest
        {
            return self.enter(base, closure.function);
        }
        let frame = self.cpu.range(base, usize::from(count) + 2);
        let Some((function, rest)) = prepare::<S>(self.image, self.runtime, frame)? else {
            return Ok(());
        };
        self.enter(base, function)?;
        let params = self.image.function(function).params;
        let registers =
            self.cpu.range(Reg(2), usize::from(params.count) + usize::from(params.has_rest));
        clear(&mut registers[count.min(params.count).into()..]);
        registers
            .last_mut()
            .filter(|_| params.has_rest)
            .into_iter()
            .zip([rest])
            .for_each(|(last, rest)| last.set(rest));
        Ok(())
    }
}
