//! `mote/colours`: the colours of the scripts in a file's strings, which no grammar can find.

use std::collections::BTreeMap;

use mote_analyzer::{Analysis, ide::NameKind};
use mote_syntax::{SyntaxKind, TextRange};
use tower_lsp::lsp_types::Range;

use crate::document::Document;

/// The places of each kind of token.
pub(crate) type Colours = BTreeMap<&'static str, Vec<Range>>;

pub(crate) fn of_embedded_scripts(document: &Document) -> Colours {
    let (mut colours, positions) = (Colours::new(), document.positions());
    for script in document.contents().iter().flat_map(|it| &it.scripts) {
        for (range, kind) in tokens(&script.analysis) {
            let places = script.map.parts(range).map(|it| positions.range_in_file(it));
            colours.entry(kind).or_default().extend(places);
        }
    }
    colours
}

fn tokens(analysis: &Analysis) -> impl Iterator<Item = (TextRange, &'static str)> {
    let root = analysis.tree.root();
    let names = analysis.highlights(root.range());
    let tokens = root.descendants().filter_map(|it| it.into_token());
    tokens.filter(|it| it.kind().is_comment() || !it.kind().is_trivia()).map(move |token| {
        let range = token.range();
        let name = names.get(names.partition_point(|it| it.range.end() <= range.start()));
        let name = name.filter(|it| it.range.start() < range.end()).map(|it| it.kind);
        let is_called = || analysis.text[range.end().into()..].trim_start().starts_with('(');
        let kind = match (token.kind(), name) {
            (kind, _) if kind.is_comment() => "comment",
            (SyntaxKind::Str, _) => "string",
            (_, Some(NameKind::Function | NameKind::Method)) => "function",
            (_, Some(NameKind::Module | NameKind::Struct)) => "type",
            (SyntaxKind::Ident, _) if is_called() => "function",
            (SyntaxKind::Ident, _) | (_, Some(_)) => "variable",
            (kind, _) if kind.is_keyword() || kind == SyntaxKind::Directive => "keyword",
            (kind, _) if kind.text().is_some() => "operator",
            _ if token.text().starts_with(|c: char| c.is_ascii_digit() || c == '.') => "number",
            _ => "string",
        };
        (range, kind)
    })
}
