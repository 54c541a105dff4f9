//! Compiled code, and the tables that it refers to.

mod assembler;
mod op;

use std::{rc::Rc, sync::Arc};

use mote_analyzer::Types;
use mote_syntax::TextRange;
use rustc_hash::FxHashMap;
use smol_str::SmolStr;

pub(crate) use self::{
    assembler::Assembler,
    op::{FrameSize, FunctionIndex, Jump, Lookup, Op, Reg},
};
use crate::{
    Source,
    native::Native,
    value::{Text, Value},
};

/// Everything that a VM has compiled. It only grows, so each index stays valid.
///
/// Code gets in through [`Assembler::finish`] alone, which checks what the VM relies on: registers
/// lie inside their function's frame, and control cannot leave a function except by a call or return.
#[derive(Default)]
pub(crate) struct Image {
    code: Vec<Op>,
    /// The source range of each instruction.
    ranges: Vec<TextRange>,
    functions: Vec<Function>,
    pub(crate) constants: Vec<Value>,
    /// The names of members.
    pub(crate) names: Vec<Rc<Text>>,
    pub(crate) natives: Vec<Native>,
    pub(crate) methods: Vec<Method>,
    strings: FxHashMap<SmolStr, Rc<Text>>,
}

pub(crate) struct Function {
    /// The index of its first instruction.
    entry: u32,
    frame_size: u16,
    pub(crate) arity: u16,
    pub(crate) origin: Origin,
}

/// What a function is called in messages, and where it was written.
#[derive(Clone, Default)]
pub(crate) struct Origin {
    /// `None` for the top level of a script.
    pub(crate) name: Option<SmolStr>,
    /// `None` for the VM's own code.
    pub(crate) source: Option<Arc<Source>>,
}

/// The library methods that share one name.
pub(crate) struct Method {
    pub(crate) name: Rc<Text>,
    /// Each receiver's implementation, as an index into `natives`.
    pub(crate) candidates: Vec<(Types, usize)>,
}

impl Function {
    #[inline(always)]
    pub(crate) fn entry(&self) -> usize {
        self.entry as usize
    }

    #[inline(always)]
    pub(crate) fn frame_size(&self) -> usize {
        self.frame_size.into()
    }
}

impl Image {
    /// The first instruction of every image fails, and stands for functions not compiled yet.
    pub(crate) fn new() -> Self {
        let mut image = Self::default();
        image.constants.push("this function could not be compiled".into());
        image.code.push(Op::Fail { message: 0 });
        image.ranges.push(TextRange::default());
        image
    }

    #[inline(always)]
    pub(crate) fn code(&self) -> &[Op] {
        &self.code
    }

    #[inline(always)]
    pub(crate) fn function(&self, index: FunctionIndex) -> &Function {
        &self.functions[index.0 as usize]
    }

    /// Makes an index that code can refer to before the function has been assembled.
    pub(crate) fn declare_function(&mut self, arity: u16, origin: Origin) -> FunctionIndex {
        self.functions.push(Function { entry: 0, frame_size: 1, arity, origin });
        FunctionIndex(self.functions.len() as u32 - 1)
    }

    /// The function and the source range of the instruction at `pc`.
    pub(crate) fn locator<'a>(&'a self) -> impl Fn(usize) -> Option<(&'a Origin, TextRange)> {
        let mut by_entry: Vec<_> = self.functions.iter().collect();
        by_entry.sort_by_key(|function| function.entry);
        move |pc| {
            let index =
                by_entry.partition_point(|function| function.entry() <= pc).checked_sub(1)?;
            Some((&by_entry[index].origin, self.ranges[pc]))
        }
    }

    /// The one string with this text.
    pub(crate) fn intern(&mut self, text: &SmolStr) -> Rc<Text> {
        self.strings.entry(text.clone()).or_insert_with(|| Text::new(text.as_bytes())).clone()
    }

    pub(crate) fn add_constant(&mut self, value: Value) -> u32 {
        self.constants.push(value);
        self.constants.len() as u32 - 1
    }

    pub(crate) fn add_name(&mut self, name: &SmolStr) -> u32 {
        let name = self.intern(name);
        self.names.push(name);
        self.names.len() as u32 - 1
    }
}
