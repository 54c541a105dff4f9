//! wrench has no null and no test of a type, so inference has little to ask.

use crate::infer::Typing;

pub(super) struct WrenchTyping;

impl Typing for WrenchTyping {}
