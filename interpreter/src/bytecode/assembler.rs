//! Collects one function's instructions, resolves its labels, and checks it.

use mote_syntax::TextRange;

use super::{FrameSize, FunctionIndex, Image, Jump, Op, op::Operand};

#[derive(Default)]
pub(crate) struct Assembler {
    code: Vec<Op>,
    ranges: Vec<TextRange>,
    /// The instruction that each label stands before.
    labels: Vec<Option<usize>>,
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
        for (index, op) in self.code.iter_mut().enumerate() {
            op.for_each_operand(|operand| match operand {
                Operand::Reg(reg) => assert!(reg.0 < frame_size, "a register is outside the frame"),
                Operand::Jump(jump) => {
                    let target = self.labels[jump.0 as usize].filter(|&target| target < length);
                    jump.0 =
                        target.expect("a label is outside the code") as i32 - (index as i32 + 1);
                }
                Operand::FrameSize(size) => *size = FrameSize(frame_size),
                Operand::Other => {}
            });
        }
        let declared = &mut image.functions[function.0 as usize];
        declared.entry = u32::try_from(image.code.len()).expect("the image is full");
        declared.frame_size = frame_size;
        image.code.append(&mut self.code);
        image.ranges.append(&mut self.ranges);
    }
}
