//! What `.editorconfig` says about a file. As its specification asks, anything that is not
//! understood is passed over.

use std::path::Path;

use ec4rs::{
    ConfigParser, Properties, PropertiesSource,
    property::{EndOfLine, IndentSize, IndentStyle, MaxLineLen, TabWidth},
};
use encoding_rs::Encoding;
use mote_formatter::LineEnding;

use crate::{
    file::read_leniently,
    format::{Format, Within},
};

pub(crate) const FILE_NAME: &str = ".editorconfig";

pub(crate) fn format_for(path: &Path) -> Format {
    let properties = properties_of(path);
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
            Ok(MaxLineLen::Off) => Some(Within::UNLIMITED),
            Ok(MaxLineLen::Value(width @ 1..)) => Some(Within::at_least_min(width)),
            _ => None,
        },
        line_ending: match properties.get() {
            Ok(EndOfLine::Lf) => Some(LineEnding::Lf),
            Ok(EndOfLine::CrLf) => Some(LineEnding::Crlf),
            _ => None,
        },
        ..Format::default()
    }
}

/// Any encoding is taken, though the specification lists only `latin1` and those of Unicode.
pub(crate) fn encoding_for(path: &Path) -> Option<&'static Encoding> {
    let label = properties_of(path).get_raw_for_key("charset").into_str().to_lowercase();
    let encoding = Encoding::for_label_no_replacement(label.trim_end_matches("-bom").as_bytes())?;
    (encoding != encoding_rs::ISO_2022_JP).then_some(encoding)
}

fn properties_of(path: &Path) -> Properties {
    let mut files = Vec::new();
    for folder in path.ancestors().skip(1) {
        let Some(text) = read_leniently(&folder.join(FILE_NAME)) else { continue };
        let lines: String = text.lines().filter_map(readable).collect();
        let Ok(parser) = ConfigParser::new(std::io::Cursor::new(lines)) else { continue };
        let is_root = parser.is_root;
        files.push((folder, parser));
        if is_root {
            break;
        }
    }
    let mut properties = Properties::new();
    for (folder, mut parser) in files.into_iter().rev() {
        _ = parser.apply_to(&mut properties, path.strip_prefix(folder).unwrap_or(path));
    }
    properties.use_fallbacks();
    properties
}

/// `line` in a form that ec4rs reads, since one line that it cannot read ends the file for it.
fn readable(line: &str) -> Option<String> {
    let line = line.trim();
    if line.starts_with('[') {
        let header = line.rfind(']').map(|end| &line[..=end]).filter(|&it| it != "[]");
        // The pairs under a broken header are not those of the section before it. No path has a NUL.
        return Some(format!("{}\n", header.unwrap_or("[\0]")));
    }
    let (key, value) = line.split_once('=')?;
    // None of the values that matter here has a `#` or a `;` in it.
    let value = value.split(['#', ';']).next().unwrap_or_default().trim();
    let is_key = !key.is_empty() && !key.contains(['#', ';']);
    is_key.then(|| format!("{key}={}\n", if value.is_empty() { "unset" } else { value }))
}
