//! Collects one function's instructions, resolves its labels, and checks it.

use mote_syntax::TextRange;

use smol_str::SmolStr;

use super::{FileIndex, FrameSize, FunctionIndex, Image, Jump, Local, Op, Reg, op::Operand};

#[derive(Default)]
pub(crate) struct Assembler {
    code: Vec<Op>,
    ranges: Vec<TextRange>,
    /// The instruction that each label stands before.
    labels: Vec<Option<usize>>,
    /// The named variables whose scope goes on, and those whose scope has ended.
    open: Vec<(SmolStr, Local)>,
    closed: Vec<(SmolStr, Local)>,
}

impl Assembler {
    pub(crate) fn emit(&mut self, op: Op, range: TextRange) {
        self.code.push(op);
        self.ranges.push(range);
    }

    /// A label that [`Self::place`] must be called with.
    pub(crate) fn label(&mut self) -> Jump {
        self.labels.push(None);
        Jump(self.labels.len() as i32 - 1)
    }

    pub(crate) fn place(&mut self, label: Jump) {
        self.labels[label.0 as usize] = Some(self.code.len());
    }

    /// Lets other functions find `reg` by `name`, from the next instruction on.
    pub(crate) fn open_local(
        &mut self,
        name: SmolStr,
        reg: Reg,
        capture: Option<u16>,
        file: FileIndex,
    ) {
        self.open.push((name, Local { code: self.code.len()..0, reg, capture, file }));
    }

    /// Ends the scope of the variables in `first` and above.
    pub(crate) fn close_locals(&mut self, first: Reg) {
        while let Some((name, mut local)) = self.open.pop_if(|(_, it)| it.reg >= first) {
            local.code.end = self.code.len();
            self.closed.push((name, local));
        }
    }

    /// Adds the code to `image` as the body of `function`.
    ///
    /// # Panics
    /// If the code could run outside itself or its frame, which would be a bug in the compiler.
    pub(crate) fn finish(mut self, function: FunctionIndex, frame_size: u16, image: &mut Image) {
        let length = self.code.len();
        assert!(frame_size > 0);
        assert!(
            matches!(self.code.last(), Some(Op::Return { .. } | Op::Jump { .. })),
            "the code runs off its end"
        );
        // The first instruction that a later one jumps back to.
        let mut first_revisited = length;
        for (index, op) in self.code.iter_mut().enumerate().rev() {
            op.for_each_operand(|operand| match operand {
                Operand::Reg(reg) => assert!(reg.0 < frame_size, "a register is outside the frame"),
                Operand::Jump(jump) => {
                    let target = self.labels[jump.0 as usize].filter(|&target| target < length);
                    let target = target.expect("a label is outside the code");
                    first_revisited = first_revisited.min(target);
                    jump.0 = target as i32 - (index as i32 + 1);
                }
                Operand::FrameSize(size) if size.0 == 0 || index >= first_revisited => {
                    *size = FrameSize(frame_size)
                }
                Operand::FrameSize(size) => assert!(size.0 <= frame_size),
                Operand::Other => {}
            });
        }
        let entry = image.code.len();
        self.close_locals(Reg::CALLEE);
        for (name, local) in self.closed {
            image
                .locals
                .entry(name)
                .or_default()
                .push(Local { code: entry + local.code.start..entry + local.code.end, ..local });
        }
        image.tries.extend(
            (entry..)
                .zip(&self.code)
                .filter(|(_, op)| matches!(op, Op::Try { .. }))
                .map(|(pc, _)| pc),
        );
        image.assembled.push(function);
        let declared = &mut image.functions[function.0 as usize];
        declared.entry = u32::try_from(entry).expect("the image is full");
        declared.frame_size = frame_size;
        image.code.append(&mut self.code);
        image.ranges.append(&mut self.ranges);
    }
}
