//! Strings.

use std::{borrow::Cow, cell::Cell, rc::Rc};

use mote_analyzer::fnv1a;
use smallvec::SmallVec;

use crate::heap;

/// The longest string that needs no allocation of its own.
const INLINE: usize = 24;

/// Bytes, which a language that counts characters keeps valid UTF-8.
pub(crate) struct Text {
    bytes: SmallVec<[u8; INLINE]>,
    chars: u32,
    /// Zero until it is needed.
    hash: Cell<u32>,
    /// The character last looked up and its byte offset, so that walking a string is linear.
    cursor: Cell<(u32, u32)>,
}

fn starts_char(byte: u8) -> bool {
    byte & 0xc0 != 0x80
}

#[inline]
fn count_chars(bytes: &[u8]) -> u32 {
    (if bytes.is_ascii() {
        bytes.len()
    } else {
        bytes.iter().filter(|&&byte| starts_char(byte)).count()
    }) as u32
}

impl Text {
    pub(crate) fn new(bytes: &[u8]) -> Rc<Self> {
        Self::build(SmallVec::from_slice(bytes), count_chars(bytes))
    }

    /// This string followed by `tail`.
    pub(crate) fn joined(&self, tail: &[u8]) -> Rc<Self> {
        let (head, length) = (self.bytes(), self.bytes.len() + tail.len());
        let bytes = if length <= INLINE {
            let mut buffer = [0; INLINE];
            buffer.iter_mut().zip(head.iter().chain(tail)).for_each(|(place, &byte)| *place = byte);
            SmallVec::from_buf_and_len(buffer, length)
        } else {
            [head, tail].concat().into()
        };
        Self::build(bytes, self.chars + count_chars(tail))
    }

    #[inline]
    fn build(bytes: SmallVec<[u8; INLINE]>, chars: u32) -> Rc<Self> {
        let text = Self { bytes, chars, hash: Cell::new(0), cursor: Cell::new((0, 0)) };
        heap::charge(text.size());
        Rc::new(text)
    }

    pub(crate) fn append(&mut self, tail: &[u8]) {
        if self.bytes.len() + tail.len() > self.bytes.capacity() {
            let before = self.size();
            self.bytes.reserve(tail.len());
            heap::resize(before, self.size());
        }
        self.bytes.extend_from_slice(tail);
        self.chars += count_chars(tail);
        self.hash.set(0);
    }

    fn size(&self) -> usize {
        heap::object_size::<Self>() + if self.bytes.spilled() { self.bytes.capacity() } else { 0 }
    }

    #[inline]
    pub(crate) fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    pub(crate) fn to_str(&self) -> Cow<'_, str> {
        str::from_utf8(&self.bytes)
            .map_or_else(|_| String::from_utf8_lossy(&self.bytes), Cow::Borrowed)
    }

    pub(crate) fn char_count(&self) -> usize {
        self.chars as usize
    }

    /// `count` characters from `start`; both must be in range.
    pub(crate) fn chars(&self, start: usize, count: usize) -> &[u8] {
        &self.bytes[self.byte_offset(start)..self.byte_offset(start + count)]
    }

    fn byte_offset(&self, index: usize) -> usize {
        if self.char_count() == self.bytes.len() {
            return index;
        }
        let (mut at, mut offset) = self.cursor.get();
        let is_inside_char =
            |offset: u32| self.bytes.get(offset as usize).is_some_and(|&it| !starts_char(it));
        let step = if index < at as usize { -1 } else { 1 };
        while at as usize != index {
            at = at.wrapping_add_signed(step);
            offset = offset.wrapping_add_signed(step);
            while is_inside_char(offset) {
                offset = offset.wrapping_add_signed(step);
            }
        }
        self.cursor.set((at, offset));
        offset as usize
    }

    #[inline(always)]
    pub(crate) fn hash(&self) -> u32 {
        if self.hash.get() == 0 {
            self.hash.set(fnv1a(self.bytes()));
        }
        self.hash.get()
    }
}

impl Drop for Text {
    fn drop(&mut self) {
        heap::release(self.size());
    }
}
