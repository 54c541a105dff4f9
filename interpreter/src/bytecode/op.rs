//! The instruction set.

use mote_analyzer::{
    TypeName,
    hir::{BinaryOp, UnaryOp},
};

/// A register of the current frame. Register 0 holds the function being run, and the parameters
/// follow. A call's frame starts at the caller's `base` register, where its result ends up.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Reg(pub(crate) u16);

impl Reg {
    pub(crate) const CALLEE: Self = Self(0);
    /// In a language with cells, what stands between the callee and the parameters.
    pub(crate) const THIS: Self = Self(1);
}

/// Where a jump goes: a label while assembling, and then a distance from the next instruction.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Jump(pub(super) i32);

impl Jump {
    #[inline(always)]
    pub(crate) fn distance(self) -> isize {
        self.0 as isize
    }
}

/// An index into the image's functions.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct FunctionIndex(pub(super) u32);

/// The number of registers that may be in use. Given 0, the assembler fills in that of the frame.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct FrameSize(pub(crate) u16);

/// Where a function is looked for that the calling script does not have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Lookup {
    /// Among those of other scripts, and then the host's.
    Function,
    Struct,
    Host,
}

/// When an instruction gives a place's cell, rather than its value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Need(u16);

impl Need {
    pub(crate) const ALWAYS: Self = Self(u16::MAX);
    /// Only for a value that is worth changing where it is.
    pub(crate) const IF_COUNTED: Self = Self(u16::MAX - 1);

    /// If the function that is being called takes this argument by reference.
    pub(crate) fn of_argument(position: usize) -> Self {
        u16::try_from(position)
            .ok()
            .filter(|&it| it < Self::IF_COUNTED.0)
            .map_or(Self::ALWAYS, Self)
    }

    #[inline(always)]
    pub(crate) fn argument(self) -> Option<u16> {
        (self.0 < Self::IF_COUNTED.0).then_some(self.0)
    }
}

/// What reading a top-level variable does before it has been given a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum IfUnset {
    Fail,
    GiveNull,
    SetNull,
}

/// An index into the runtime's file scopes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct FileIndex(pub(crate) u32);

/// An operand that the assembler fills in or checks.
pub(super) enum Operand<'a> {
    Reg(Reg),
    Jump(&'a mut Jump),
    FrameSize(&'a mut FrameSize),
    Other,
}

trait AsOperand {
    fn as_operand(&mut self) -> Operand<'_> {
        Operand::Other
    }
}

impl AsOperand for Reg {
    fn as_operand(&mut self) -> Operand<'_> {
        Operand::Reg(*self)
    }
}

impl AsOperand for Jump {
    fn as_operand(&mut self) -> Operand<'_> {
        Operand::Jump(self)
    }
}

impl AsOperand for FrameSize {
    fn as_operand(&mut self) -> Operand<'_> {
        Operand::FrameSize(self)
    }
}

impl AsOperand for bool {}
impl AsOperand for u16 {}
impl AsOperand for u32 {}
impl AsOperand for i32 {}
impl AsOperand for BinaryOp {}
impl AsOperand for UnaryOp {}
impl AsOperand for TypeName {}
impl AsOperand for FunctionIndex {}
impl AsOperand for Lookup {}
impl AsOperand for Need {}
impl AsOperand for IfUnset {}
impl AsOperand for FileIndex {}

macro_rules! instructions {
    ($($(#[$doc:meta])* $name:ident { $($field:ident: $ty:ty),* },)*) => {
        #[derive(Clone, Copy, Debug)]
        #[repr(u8)]
        pub(crate) enum Op {
            $($(#[$doc])* $name { $($field: $ty),* },)*
        }

        impl Op {
            pub(super) fn for_each_operand(&mut self, mut visit: impl FnMut(Operand<'_>)) {
                match self {
                    $(Self::$name { $($field),* } => { $(visit($field.as_operand());)* })*
                }
            }
        }
    };
}

instructions! {
    Copy { dst: Reg, src: Reg },
    /// Leaves `null` behind, so that a temporary does not keep its value alive.
    Move { dst: Reg, src: Reg },
    LoadInt { dst: Reg, int: i32 },
    LoadConstant { dst: Reg, constant: u32 },

    DefineGlobal { once: bool, src: Reg, slot: u32 },
    GetGlobal { dst: Reg, slot: u32 },
    SetGlobal { src: Reg, slot: u32 },
    GetNamed { is_optional: bool, dst: Reg, name: u32 },
    SetNamed { src: Reg, name: u32 },
    /// Replaces the value in `reg` by a shared variable that holds it.
    Share { reg: Reg },
    DefineShared { variable: Reg, src: Reg },
    GetShared { dst: Reg, variable: Reg },
    SetShared { variable: Reg, src: Reg },
    GetCapture { dst: Reg, index: u16 },
    GetSharedCapture { dst: Reg, index: u16 },
    SetSharedCapture { src: Reg, index: u16 },
    /// Checks and converts a value for a variable declared as `ty`.
    Convert { ty: TypeName, dst: Reg, src: Reg },
    ConvertArgument { ty: TypeName, reg: Reg },

    Add { dst: Reg, left: Reg, right: Reg },
    Subtract { dst: Reg, left: Reg, right: Reg },
    Multiply { dst: Reg, left: Reg, right: Reg },
    Divide { dst: Reg, left: Reg, right: Reg },
    Remainder { dst: Reg, left: Reg, right: Reg },
    AddInt { dst: Reg, left: Reg, int: i32 },
    SubtractInt { dst: Reg, left: Reg, int: i32 },
    MultiplyInt { dst: Reg, left: Reg, int: i32 },
    DivideInt { dst: Reg, left: Reg, int: i32 },
    RemainderInt { dst: Reg, left: Reg, int: i32 },
    /// Any operator that has no instruction of its own.
    Binary { op: BinaryOp, dst: Reg, left: Reg, right: Reg },
    /// Only for the operators on bits.
    BinaryInt { op: BinaryOp, dst: Reg, left: Reg, int: i32 },
    Unary { op: UnaryOp, dst: Reg, src: Reg },
    Increment { dst: Reg, src: Reg },
    Decrement { dst: Reg, src: Reg },

    Jump { to: Jump },
    JumpIf { truth: bool, src: Reg, to: Jump },
    JumpIfNull { truth: bool, src: Reg, to: Jump },
    // With `inverted`, the script wrote the opposite comparison, and the jump is for when that fails.
    JumpEqual { inverted: bool, left: Reg, right: Reg, to: Jump },
    JumpNotEqual { inverted: bool, left: Reg, right: Reg, to: Jump },
    JumpLess { inverted: bool, left: Reg, right: Reg, to: Jump },
    JumpLessOrEqual { inverted: bool, left: Reg, right: Reg, to: Jump },
    JumpGreater { inverted: bool, left: Reg, right: Reg, to: Jump },
    JumpGreaterOrEqual { inverted: bool, left: Reg, right: Reg, to: Jump },
    JumpEqualInt { inverted: bool, left: Reg, int: i32, to: Jump },
    JumpNotEqualInt { inverted: bool, left: Reg, int: i32, to: Jump },
    JumpLessInt { inverted: bool, left: Reg, int: i32, to: Jump },
    JumpLessOrEqualInt { inverted: bool, left: Reg, int: i32, to: Jump },
    JumpGreaterInt { inverted: bool, left: Reg, int: i32, to: Jump },
    JumpGreaterOrEqualInt { inverted: bool, left: Reg, int: i32, to: Jump },
    /// `state` is the collection and a cursor of two registers. Jumps if there is another item.
    Next { gives_cells: bool, state: Reg, key: Reg, value: Reg, to: Jump },

    // These take their parts out of consecutive registers.
    NewArray { dst: Reg, first: Reg, count: u16 },
    ExtendArray { array: Reg, first: Reg, count: u16 },
    /// The keys are consecutive constants: distinct strings.
    NewMap { dst: Reg, first: Reg, count: u16, keys: u32 },
    /// The constants are the struct's name and then those of its members.
    NewInstance { dst: Reg, first: Reg, count: u16, names: u32 },
    NewClosure { dst: Reg, first: Reg, count: u16, function: FunctionIndex },
    Interpolate { dst: Reg, first: Reg, count: u16 },
    /// The object and its two bounds are consecutive.
    Slice { is_from_end: bool, dst: Reg, first: Reg, has_left: bool, has_right: bool },

    NewSizedArray { dst: Reg, size: Reg },
    /// Sets the member that `key` names or numbers, of an instance that has just been made.
    InitMember { object: Reg, key: Reg, src: Reg },
    /// Jumps unless `object` is a plain value that indexing turns into a container, as it then does.
    MakeIndexable { is_member: bool, object: Reg, key: Reg, to: Jump },
    GetIndex { dst: Reg, object: Reg, index: Reg },
    SetIndex { object: Reg, index: Reg, src: Reg },
    GetMember { dst: Reg, object: Reg, name: u32 },
    SetMember { object: Reg, src: Reg, name: u32 },
    /// As `GetMember`, for a member that is about to be called and so must exist.
    GetMethod { dst: Reg, object: Reg, name: u32 },

    Call { base: Reg, count: u16 },
    /// Calls a function that captures nothing, with as many arguments as it takes.
    CallFunction { base: Reg, function: FunctionIndex },
    CallNative { base: Reg, count: u16, native: u32 },
    CallByName { lookup: Lookup, base: Reg, count: u16, name: u32 },
    /// The receiver is the first of `count` arguments.
    CallMethod { through_constant: bool, base: Reg, count: u16, method: u32 },
    Return { src: Reg, frame: FrameSize },
    /// Takes the next step of the innermost routine.
    Resume { frame: FrameSize },
    Fail { message: u32 },
    /// Warns if the operands of the next instruction have the types of one of the image's hazards.
    Watch { left: Reg, right: Reg, hazard: u32 },
    /// Lets the debugger know. Without one it is not compiled.
    Statement {},
    /// The same after a call, for a step that leaves the function that was called.
    Returned {},

    // The rest is for languages with cells, where any register may hold a cell in place of a value.
    /// Copies the value, and not the cell.
    Read { dst: Reg, src: Reg },
    /// Replaces what is in `reg` by a value that nothing else has, ready to be stored.
    Own { reg: Reg },
    Assign { cell: Reg, src: Reg },
    Update { op: BinaryOp, cell: Reg, src: Reg },
    Step { op: BinaryOp, is_postfix: bool, cell: Reg },
    GetField { if_unset: IfUnset, dst: Reg, file: FileIndex, position: u32 },
    SetField { src: Reg, file: FileIndex, position: u32 },
    Reference { dst: Reg, src: Reg, need: Need },
    ReferenceField { if_unset: IfUnset, dst: Reg, file: FileIndex, position: u32 },
    ReferenceIndex { dst: Reg, object: Reg, index: Reg, need: Need },
    ReferenceMember { dst: Reg, object: Reg, need: Need, name: u32 },
    DefineMember { object: Reg, src: Reg, name: u32 },
    /// Looks through the callers for the cell of a name or, if it `rebinds`, makes that the cell in `reg`.
    FindName { rebinds: bool, reg: Reg, file: FileIndex, name: u32 },
    /// Unsets `this` unless the method takes it.
    FindMethod { dst: Reg, this: Reg, name: u32 },
    /// The callee is followed by `this`, which is unset unless it `has_this`, and `count` arguments.
    Invoke { has_this: bool, base: Reg, this: Reg, count: u16 },
    /// Does nothing, but an exception from here up to `handler` goes there.
    Try { exception: Reg, handler: Jump },
    /// Clears the registers from `first`, and finalizes the objects that have been let go.
    Release { first: u16, frame: FrameSize },
}

impl Op {
    /// The instruction for an operator that is no comparison.
    pub(crate) fn binary(op: BinaryOp, dst: Reg, left: Reg, right: Reg) -> Self {
        match op {
            BinaryOp::Add => Self::Add { dst, left, right },
            BinaryOp::Subtract => Self::Subtract { dst, left, right },
            BinaryOp::Multiply => Self::Multiply { dst, left, right },
            BinaryOp::Divide => Self::Divide { dst, left, right },
            BinaryOp::Remainder => Self::Remainder { dst, left, right },
            _ => Self::Binary { op, dst, left, right },
        }
    }

    /// The jump that is taken if the comparison `written` comes out as `truth`.
    pub(crate) fn comparison(
        written: BinaryOp,
        truth: bool,
        left: Reg,
        right: Reg,
        to: Jump,
    ) -> Self {
        let inverted = !truth;
        match if inverted { written.opposite() } else { written } {
            BinaryOp::Equal => Self::JumpEqual { inverted, left, right, to },
            BinaryOp::NotEqual => Self::JumpNotEqual { inverted, left, right, to },
            BinaryOp::Less => Self::JumpLess { inverted, left, right, to },
            BinaryOp::LessOrEqual => Self::JumpLessOrEqual { inverted, left, right, to },
            BinaryOp::Greater => Self::JumpGreater { inverted, left, right, to },
            _ => Self::JumpGreaterOrEqual { inverted, left, right, to },
        }
    }

    /// Whether it is a call. Any can come to a script's function, as `sort` does.
    pub(crate) fn is_call(self) -> bool {
        matches!(
            self,
            Self::Call { .. }
                | Self::CallFunction { .. }
                | Self::CallNative { .. }
                | Self::CallByName { .. }
                | Self::CallMethod { .. }
                | Self::Invoke { .. }
        )
    }

    /// Where the result goes, of an instruction that may be finished outside the dispatch loop.
    pub(crate) fn destination(self) -> Option<Reg> {
        match self {
            Self::Call { base, .. }
            | Self::CallNative { base, .. }
            | Self::CallByName { base, .. }
            | Self::Invoke { base, .. }
            | Self::CallMethod { base, .. } => Some(base),
            Self::GetNamed { dst, .. }
            | Self::Remainder { dst, .. }
            | Self::RemainderInt { dst, .. }
            | Self::Add { dst, .. }
            | Self::AddInt { dst, .. }
            | Self::Subtract { dst, .. }
            | Self::SubtractInt { dst, .. }
            | Self::Multiply { dst, .. }
            | Self::MultiplyInt { dst, .. }
            | Self::Divide { dst, .. }
            | Self::DivideInt { dst, .. }
            | Self::Binary { dst, .. }
            | Self::BinaryInt { dst, .. }
            | Self::GetIndex { dst, .. }
            | Self::ReferenceIndex { dst, .. } => Some(dst),
            Self::Own { reg } | Self::FindName { reg, .. } => Some(reg),
            Self::Update { cell, .. } | Self::Step { cell, .. } => Some(cell),
            _ => None,
        }
    }

    pub(crate) fn jump(mut self) -> Option<Jump> {
        let mut found = None;
        self.for_each_operand(|operand| {
            if let Operand::Jump(to) = operand {
                found = Some(*to)
            }
        });
        found
    }

    /// For a comparison: the result on which it jumps, and where to.
    pub(crate) fn branch(self) -> Option<(bool, Jump)> {
        match self {
            Self::JumpEqual { inverted, to, .. }
            | Self::JumpNotEqual { inverted, to, .. }
            | Self::JumpLess { inverted, to, .. }
            | Self::JumpLessOrEqual { inverted, to, .. }
            | Self::JumpGreater { inverted, to, .. }
            | Self::JumpGreaterOrEqual { inverted, to, .. }
            | Self::JumpEqualInt { inverted, to, .. }
            | Self::JumpNotEqualInt { inverted, to, .. }
            | Self::JumpLessInt { inverted, to, .. }
            | Self::JumpLessOrEqualInt { inverted, to, .. }
            | Self::JumpGreaterInt { inverted, to, .. }
            | Self::JumpGreaterOrEqualInt { inverted, to, .. } => Some((!inverted, to)),
            _ => None,
        }
    }
}

const _: () = assert!(size_of::<Op>() == 12);
