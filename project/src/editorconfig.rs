//! What `.editorconfig` says about formatting.

use std::path::Path;

use ec4rs::property::{EndOfLine, IndentSize, IndentStyle, MaxLineLen, TabWidth};
use mote_formatter::LineEnding;

use crate::config::Format;

/// As its specification asks, anything that is not understood is passed over.
pub(crate) fn format_for(path: &Path) -> Format {
    let Ok(mut properties) = ec4rs::properties_of(path) else { return Format::default() };
    properties.use_fallbacks();
    let indent_width = match (properties.get(), properties.get()) {
        (Ok(IndentSize::Value(width)), _) | (_, Ok(TabWidth::Value(width))) => Some(width as i64),
        _ => None,
    };
    Format {
        indent_style: properties.get().ok().map(|style| match style {
            IndentStyle::Tabs => mote_formatter::IndentStyle::Tab,
            IndentStyle::Spaces => mote_formatter::IndentStyle::Space,
        }),
        indent_width: indent_width.and_then(|width| width.try_into().ok()),
        line_width: match properties.get() {
            Ok(MaxLineLen::Value(width)) => (width as i64).try_into().ok(),
            _ => None,
        },
        line_ending: match properties.get() {
            Ok(EndOfLine::Lf) => Some(LineEnding::Lf),
            Ok(EndOfLine::CrLf) => Some(LineEnding::Crlf),
            _ => None,
        },
    }
}
