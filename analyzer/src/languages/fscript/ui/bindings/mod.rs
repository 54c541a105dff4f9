//! Bindings that awtk-mvvm splits otherwise than they were meant. It refuses none.

mod commas;
mod keys;
mod spaces;

pub(crate) use self::{
    commas::{MISSING_COMMA, STRAY_COMMA},
    keys::{INVALID_OPTION, UNKNOWN_OPTION},
    spaces::STRAY_SPACE,
};
use super::{Report, UiFile};

pub(super) fn check(file: &UiFile, report: &mut Report<'_>) {
    for (element, attribute) in file.ui.attributes() {
        keys::directive(attribute, report);
        if let Some(binding) = &attribute.binding
            && !commas::missing(binding, report)
            && !commas::stray(attribute, binding, report)
        {
            spaces::check(&file.ui.elements[element], attribute, binding, report);
            keys::check(attribute, binding, report);
        }
    }
}
