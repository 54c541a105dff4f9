//! Copying values between a host and a script.

use mote_analyzer::{Constant, Number, Types};
use mote_syntax::{Language, recurse};

use super::{Function, Value};
use crate::{
    error::Result,
    exchange::{Parts, Shape},
    value::{Value as Own, Variable},
    vm::Vm,
};

/// How deep a value may nest. One that holds itself passes this too.
const MAX_DEPTH: usize = 200;

/// How many parts a copy may have. Parts that a script shares are copied once for each use.
const MAX_PARTS: usize = 16 << 20;

fn too_large() -> crate::error::Trap {
    format!("a value for the host may nest {MAX_DEPTH} deep, and cannot hold itself or more than {MAX_PARTS} parts").into()
}

impl Vm {
    pub(super) fn function_handle(&mut self, function: &Own) -> Function {
        let handles = &mut self.resources.functions;
        let index = *handles.indexes.entry(function.address()).or_insert_with(|| {
            handles.values.push(function.clone());
            handles.values.len() - 1
        });
        Function { engine: self.resources.engine, index }
    }

    pub(super) fn export(&mut self, value: &Own) -> Result<Value> {
        self.export_part(value, 0, &mut 0)
    }

    fn export_part(&mut self, value: &Own, depth: usize, count: &mut usize) -> Result<Value> {
        let (value, exchange) = (&value.plain(), self.backend.exchange);
        *count += 1;
        if depth > MAX_DEPTH || *count > MAX_PARTS {
            return Err(too_large());
        }
        if let Some(Parts { shape, entries }) = exchange.parts(value) {
            let mut part = |it| recurse(|| self.export_part(it, depth + 1, count));
            let entries: Vec<_> = entries
                .iter()
                .map(|(key, value)| Ok((part(key)?, part(value)?)))
                .collect::<Result<_>>()?;
            let members = |entries: Vec<(Value, Value)>| {
                entries
                    .into_iter()
                    .map(|(key, it)| (key.as_str().unwrap_or_default().to_owned(), it))
                    .collect()
            };
            return Ok(match shape {
                Shape::Array => Value::Array(entries.into_iter().map(|(_, item)| item).collect()),
                Shape::Map => Value::Map(entries),
                Shape::Object(name) => Value::Object(name, members(entries)),
                Shape::Set(name) => Value::Set(name, members(entries)),
            });
        }
        Ok(match (value, exchange.scalar(value)) {
            (Own::Str(text), _) => Value::String(text.bytes().into()),
            (Own::Unset, _) | (_, Some(Constant::Null)) => Value::Null,
            (_, Some(Constant::Bool(truth))) => Value::Bool(truth),
            (_, Some(constant)) if let Some(number) = constant.number() => match number {
                Number::Int(int) => Value::Int(int),
                other => Value::Float(other.to_float()),
            },
            _ if value.types() == Types::FUNCTION => Value::Function(self.function_handle(value)),
            _ => Value::Other((self.backend.literal)(&self.runtime, value)?),
        })
    }

    pub(super) fn adopt(&mut self, value: &Value) -> Result<Own> {
        let (traits, adopt) = (self.runtime.environment.traits(), self.backend.adopt);
        let has_unicode_strings = self.runtime.environment.language == Language::ZSlip;
        let mut part = |it: &Value| recurse(|| self.adopt(it));
        let (shape, entries): (_, Result<_>) = match value {
            Value::Null => return Ok(traits.nothing.clone().into()),
            &Value::Bool(truth) => return Ok(traits.truths[usize::from(truth)].clone().into()),
            &Value::Int(int) => return Ok(adopt(Constant::int(int))),
            &Value::Float(float) => return Ok(adopt(Constant::Number(Number::Float(float)))),
            Value::String(bytes) if has_unicode_strings => {
                return Ok((*String::from_utf8_lossy(bytes)).into());
            }
            Value::String(bytes) => return Ok(bytes[..].into()),
            Value::Other(text) => return Ok(text.as_str().into()),
            Value::ReadOnly(inner) if traits.storage.has_cells() => {
                return Ok(Own::Variable(Variable::read_only(part(inner)?.into_plain())));
            }
            Value::ReadOnly(inner) => return part(inner),
            &Value::Function(Function { engine, index }) => {
                let known = self
                    .resources
                    .functions
                    .values
                    .get(index)
                    .filter(|_| engine == self.resources.engine);
                return Ok(known.ok_or("this function belongs to another engine")?.clone());
            }
            Value::Array(items) => (
                Shape::Array,
                (0_usize..).zip(items).map(|(index, it)| Ok((index.into(), part(it)?))).collect(),
            ),
            Value::Map(entries) => (
                Shape::Map,
                entries.iter().map(|(key, it)| Ok((part(key)?.into_plain(), part(it)?))).collect(),
            ),
            Value::Object(name, members) | Value::Set(name, members) => {
                let shape =
                    if matches!(value, Value::Set(..)) { Shape::Set } else { Shape::Object };
                (
                    shape(name.clone()),
                    members.iter().map(|(key, it)| Ok((key.as_str().into(), part(it)?))).collect(),
                )
            }
        };
        self.runtime.after_allocation()?;
        self.backend.exchange.build(&self.runtime, Parts { shape, entries: entries? })
    }
}
