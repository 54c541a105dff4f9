//! Compiled code, and the tables that it refers to.

mod assembler;
mod op;

use std::{ops::Range, rc::Rc, sync::Arc};

use mote_analyzer::{Types, rules::Hazard};
use mote_syntax::TextRange;
use rustc_hash::FxHashMap;
use smol_str::SmolStr;

pub(crate) use self::{
    assembler::Assembler,
    op::{FileIndex, FrameSize, FunctionIndex, IfUnset, Jump, Lookup, Need, Op, Reg},
};
use crate::{
    Source,
    native::Native,
    shortcuts::Shortcut,
    value::{Site, Text, Value},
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
    /// The functions that have code, in the order of that.
    assembled: Vec<FunctionIndex>,
    /// The index of each `Try`, in order.
    tries: Vec<usize>,
    /// The variables in registers that other functions can find by name.
    locals: FxHashMap<SmolStr, Vec<Local>>,
    pub(crate) constants: Vec<Value>,
    /// The names of members.
    pub(crate) names: Vec<Site>,
    pub(crate) natives: Vec<Native>,
    pub(crate) methods: Vec<Method>,
    pub(crate) hazards: Vec<Hazard>,
    strings: FxHashMap<SmolStr, Rc<Text>>,
}

pub(crate) struct Function {
    /// The index of its first instruction.
    entry: u32,
    frame_size: u16,
    pub(crate) params: Params,
    pub(crate) origin: Origin,
}

#[derive(Clone, Copy, Default)]
pub(crate) struct Params {
    pub(crate) count: u16,
    /// Whether one more takes the remaining arguments, as an array.
    pub(crate) has_rest: bool,
    /// A bit for each that shares its argument's cell. The last stands for all further ones.
    pub(crate) by_reference: u32,
}

impl Params {
    pub(crate) fn plain(count: u16) -> Self {
        Self { count, ..Self::default() }
    }

    #[inline(always)]
    pub(crate) fn shares(self, position: u16) -> bool {
        self.by_reference >> position.min(31) & 1 == 1
    }
}

/// Where a variable is while `code` runs.
#[derive(Clone)]
pub(crate) struct Local {
    pub(crate) code: Range<usize>,
    pub(crate) reg: Reg,
    /// Its place in the closure that is in `reg`, if it is a captured one.
    pub(crate) capture: Option<u16>,
    pub(crate) file: FileIndex,
}

/// The name of a [`Local`] that holds a namespace whose members are in scope.
pub(crate) const USED_NAMESPACE: &str = "using ";

/// What a function is called in messages, and where it was written.
#[derive(Clone, Default)]
pub(crate) struct Origin {
    /// `None` for the top level of a script.
    pub(crate) name: Option<SmolStr>,
    /// `None` for the VM's own code.
    pub(crate) source: Option<Arc<Source>>,
    pub(crate) file: FileIndex,
}

/// The library methods that share one name.
pub(crate) struct Method {
    pub(crate) name: Rc<Text>,
    /// Each receiver's implementation, as an index into `natives`.
    pub(crate) candidates: Vec<(Types, usize)>,
    pub(crate) shortcut: Option<Shortcut>,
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
    pub(crate) fn declare_function(&mut self, params: Params, origin: Origin) -> FunctionIndex {
        self.functions.push(Function { entry: 0, frame_size: 1, params, origin });
        FunctionIndex(self.functions.len() as u32 - 1)
    }

    /// The function and the source range of the instruction at `pc`.
    pub(crate) fn locate(&self, pc: usize) -> Option<(&Origin, TextRange)> {
        Some((&self.function(self.function_at(pc)?).origin, self.ranges[pc]))
    }

    pub(crate) fn function_at(&self, pc: usize) -> Option<FunctionIndex> {
        self.assembled[..self.assembled.partition_point(|&it| self.function(it).entry() <= pc)]
            .last()
            .copied()
    }

    /// The innermost `Try` around `pc`: the index of its handler, and the register for the exception.
    pub(crate) fn handler(&self, pc: usize) -> Option<(usize, Reg)> {
        self.tries[..self.tries.partition_point(|&it| it < pc)].iter().rev().find_map(|&start| {
            match self.code[start] {
                Op::Try { exception, handler } => {
                    Some(((start + 1).wrapping_add_signed(handler.distance()), exception))
                        .filter(|&(end, _)| pc < end)
                }
                _ => None,
            }
        })
    }

    /// The variables at `pc`, in the order of their declarations.
    pub(crate) fn locals_at(&self, pc: usize) -> Vec<(&SmolStr, &Local)> {
        let all =
            self.locals.iter().flat_map(|(name, places)| places.iter().map(move |it| (name, it)));
        let mut live: Vec<_> =
            all.filter(|(name, it)| it.code.contains(&pc) && *name != USED_NAMESPACE).collect();
        live.sort_by_key(|(_, it)| (it.reg, it.capture));
        live
    }

    pub(crate) fn locals(&self, name: &str) -> &[Local] {
        self.locals.get(name).map_or(&[], Vec::as_slice)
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
        self.names.push(name.into());
        self.names.len() as u32 - 1
    }
}
