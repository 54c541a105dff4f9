//! Hover, completion and signature help.

use mote_analyzer::ide::{self, Completion, CompletionKind, NameKind};
use mote_syntax::{Edit, TextRange, TextSize};
use tower_lsp::lsp_types::*;

use crate::{document::Document, markup::Markup};

pub(crate) fn hover(document: &Document, offset: TextSize) -> Option<Hover> {
    let analysis = document.analysis()?;
    let language = analysis.environment.language.main_mode().id();
    hover_with(document, offset, language, analysis.hover(offset))
}

/// What is known of the `name` at `offset`, and of a finding there.
pub(super) fn hover_with(
    document: &Document,
    offset: TextSize,
    language: &str,
    name: Option<ide::Hover>,
) -> Option<Hover> {
    let profile = &document.profile;
    let mut markup = Markup::new(profile.hover_markdown);
    if let Some(name) = &name {
        markup = markup.code(language, &name.code).text(&name.scope).text(&name.doc);
    }
    // Without a link in the diagnostic itself, this is the way to its rule.
    let finding = document
        .content()
        .diagnostics()
        .iter()
        .find(|it| profile.rule_url.is_none() && it.range.contains_inclusive(offset));
    if let Some(finding) = finding {
        markup =
            markup.text(&format!("More on this diagnostic: `mote explain {}`", finding.rule.name));
    }
    let range = name.map(|it| it.range).or(finding.map(|it| it.range))?;
    Some(Hover {
        contents: HoverContents::Markup(markup.finish()),
        range: Some(document.positions().range(range)),
    })
}

pub(crate) fn completion(document: &Document, offset: TextSize) -> Option<CompletionResponse> {
    let before = &document.analysis()?.text[..offset.into()];
    // `:` starts completion for the sake of `::` alone.
    if before.ends_with(':') && !before.ends_with("::") {
        return None;
    }
    let (word, found) = document.analysis()?.completions(offset);
    let is_incomplete = found.iter().any(|it| it.is_guess);
    let items = completion_items(document, word, found);
    Some(match is_incomplete {
        true => CompletionList { is_incomplete, items }.into(),
        false => CompletionResponse::Array(items),
    })
}

pub(super) fn completion_items(
    document: &Document,
    word: TextRange,
    found: Vec<Completion>,
) -> Vec<CompletionItem> {
    let (profile, range) = (&document.profile, document.positions().range(word));
    let is_in_string = document.is_view() && document.content().settings.string_family().is_some();
    let needs_no_escape = |text: &str| {
        document.positions().edits([&Edit::replace(word, text.to_owned())])[0].new_text == text
    };
    let usable = found.into_iter().filter(|it| match it.kind {
        CompletionKind::Snippet(body) => {
            profile.snippets && (!is_in_string || needs_no_escape(body))
        }
        _ => true,
    });
    let items = usable.enumerate().map(|(rank, it)| {
        let snippet = if let CompletionKind::Snippet(body) = it.kind { Some(body) } else { None };
        CompletionItem {
            kind: Some(completion_kind(it.kind, profile.newer_completion_kinds)),
            detail: Some(it.detail).filter(|detail| !detail.is_empty()),
            documentation: Markup::documentation(profile.completion_markdown, &it.doc),
            sort_text: Some(format!("{rank:05}")),
            insert_text_format: snippet.map(|_| InsertTextFormat::SNIPPET),
            // Editors do not take `::`, `#` or the marks in a file's name for part of a word.
            // In a string, they do take the `n` of `\n` for one.
            text_edit: snippet
                .or(Some(it.label.as_str())
                    .filter(|label| is_in_string || label.contains([':', '#', '.', '-', ' '])))
                .map(|text| TextEdit::new(range, text.to_owned()).into()),
            label: it.label,
            ..CompletionItem::default()
        }
    });
    items.collect()
}

fn completion_kind(kind: CompletionKind, knows_newer: bool) -> CompletionItemKind {
    match kind {
        CompletionKind::Name(NameKind::Constant) if !knows_newer => CompletionItemKind::VARIABLE,
        CompletionKind::Name(NameKind::Struct) if !knows_newer => CompletionItemKind::CLASS,
        CompletionKind::Name(NameKind::Module) => CompletionItemKind::MODULE,
        CompletionKind::Name(NameKind::Function) => CompletionItemKind::FUNCTION,
        CompletionKind::Name(NameKind::Method) => CompletionItemKind::METHOD,
        CompletionKind::Name(NameKind::Parameter | NameKind::Variable) => {
            CompletionItemKind::VARIABLE
        }
        CompletionKind::Name(NameKind::Constant) => CompletionItemKind::CONSTANT,
        CompletionKind::Name(NameKind::Field) => CompletionItemKind::FIELD,
        CompletionKind::Name(NameKind::Struct) => CompletionItemKind::STRUCT,
        CompletionKind::Name(NameKind::Label) => CompletionItemKind::REFERENCE,
        CompletionKind::File => CompletionItemKind::FILE,
        CompletionKind::Folder if !knows_newer => CompletionItemKind::FILE,
        CompletionKind::Folder => CompletionItemKind::FOLDER,
        CompletionKind::Keyword => CompletionItemKind::KEYWORD,
        CompletionKind::Snippet(_) => CompletionItemKind::SNIPPET,
    }
}

pub(crate) fn signature_help(document: &Document, offset: TextSize) -> Option<SignatureHelp> {
    let (help, profile) = (document.analysis()?.signature_help(offset)?, &document.profile);
    let params = help.params.iter().map(|bytes| {
        let label = match profile.label_offsets {
            true => ParameterLabel::LabelOffsets(
                [bytes.start, bytes.end].map(|end| help.label[..end].encode_utf16().count() as u32),
            ),
            false => ParameterLabel::Simple(help.label[bytes.clone()].to_owned()),
        };
        ParameterInformation { label, documentation: None }
    });
    let signature = SignatureInformation {
        parameters: Some(params.collect()),
        documentation: Markup::documentation(profile.signature_markdown, &help.doc),
        label: help.label,
        active_parameter: None,
    };
    Some(SignatureHelp {
        signatures: vec![signature],
        active_signature: Some(0),
        active_parameter: Some(help.active as u32),
    })
}
