//! Semantic tokens, inlay hints, folding and selection ranges.

use std::cmp::Reverse;

use mote_analyzer::ide::{HintKind, NameKind};
use tower_lsp::lsp_types::*;

use crate::document::Document;

const LABEL: SemanticTokenType = SemanticTokenType::new("label");

const TOKEN_TYPES: [SemanticTokenType; 8] = [
    SemanticTokenType::NAMESPACE,
    SemanticTokenType::FUNCTION,
    SemanticTokenType::METHOD,
    SemanticTokenType::PARAMETER,
    SemanticTokenType::VARIABLE,
    SemanticTokenType::PROPERTY,
    SemanticTokenType::STRUCT,
    LABEL,
];

/// In the order of the bits of `Modifiers`.
const TOKEN_MODIFIERS: [SemanticTokenModifier; 5] = [
    SemanticTokenModifier::DECLARATION,
    SemanticTokenModifier::READONLY,
    SemanticTokenModifier::MODIFICATION,
    SemanticTokenModifier::DEFAULT_LIBRARY,
    SemanticTokenModifier::new("global"),
];

/// JSON parsers refuse much deeper nesting.
const MAX_SELECTIONS: usize = 100;

pub(crate) fn legend() -> SemanticTokensLegend {
    SemanticTokensLegend {
        token_types: TOKEN_TYPES.into(),
        token_modifiers: TOKEN_MODIFIERS.into(),
    }
}

fn token_type(kind: NameKind) -> u32 {
    let wanted = match kind {
        NameKind::Module => SemanticTokenType::NAMESPACE,
        NameKind::Function => SemanticTokenType::FUNCTION,
        NameKind::Method => SemanticTokenType::METHOD,
        NameKind::Parameter => SemanticTokenType::PARAMETER,
        NameKind::Variable | NameKind::Constant => SemanticTokenType::VARIABLE,
        NameKind::Field => SemanticTokenType::PROPERTY,
        NameKind::Struct => SemanticTokenType::STRUCT,
        NameKind::Label => LABEL,
    };
    TOKEN_TYPES.iter().position(|it| *it == wanted).unwrap_or_default() as u32
}

pub(crate) fn semantic_tokens(document: &Document, range: Option<Range>) -> Option<SemanticTokens> {
    let (analysis, positions) = (document.analysis()?, document.positions());
    let mut previous = Position::default();
    let highlights = analysis
        .highlights(range.map_or(analysis.tree.root().range(), |it| positions.text_range(it)));
    let tokens = highlights.into_iter().map(|it| {
        let start = positions.position(it.range.start());
        let from = std::mem::replace(&mut previous, start);
        SemanticToken {
            delta_line: start.line - from.line,
            delta_start: if start.line == from.line {
                start.character - from.character
            } else {
                start.character
            },
            length: positions.unit.measure(&positions.text[it.range]),
            token_type: token_type(it.kind),
            token_modifiers_bitset: it.modifiers.bits(),
        }
    });
    Some(SemanticTokens { result_id: None, data: tokens.collect() })
}

pub(crate) fn inlay_hints(document: &Document, range: Range) -> Option<Vec<InlayHint>> {
    let positions = document.positions();
    let hints =
        document.analysis()?.inlay_hints(positions.text_range(range)).into_iter().map(|it| {
            InlayHint {
                position: positions.position(it.offset),
                label: it.label.into(),
                kind: Some(if it.kind == HintKind::Type {
                    InlayHintKind::TYPE
                } else {
                    InlayHintKind::PARAMETER
                }),
                padding_right: Some(it.kind == HintKind::Parameter),
                padding_left: None,
                text_edits: None,
                tooltip: None,
                data: None,
            }
        });
    Some(hints.collect())
}

pub(crate) fn folding_ranges(document: &Document) -> Option<Vec<FoldingRange>> {
    let lines = document.positions().lines;
    let folds = document.analysis()?.folds().into_iter().map(|fold| FoldingRange {
        start_line: lines.line(fold.range.start()),
        end_line: lines.line(fold.range.end()),
        kind: fold.is_comment.then_some(FoldingRangeKind::Comment),
        ..FoldingRange::default()
    });
    // A line has room for one marker, and the innermost fold is the one that leaves its closer visible.
    let mut folds: Vec<_> = folds.rev().collect();
    folds.dedup_by_key(|fold| fold.start_line);
    folds.reverse();
    if let Some(limit) = document.profile.max_folds.filter(|&it| it < folds.len()) {
        // The longest stay, so that the end of the file folds as well as its start.
        folds.sort_by_key(|fold| Reverse(fold.end_line - fold.start_line));
        folds.truncate(limit);
        folds.sort_by_key(|fold| fold.start_line);
    }
    Some(folds)
}

pub(crate) fn selection_ranges(
    document: &Document,
    cursors: &[Position],
) -> Option<Vec<SelectionRange>> {
    let (analysis, positions) = (document.analysis()?, document.positions());
    let nested = |&cursor: &Position| {
        let outermost_first =
            analysis.selections(positions.offset(cursor)).into_iter().take(MAX_SELECTIONS).rev();
        let innermost = outermost_first.fold(None, |parent, range| {
            Some(SelectionRange { range: positions.range(range), parent: parent.map(Box::new) })
        });
        // Each cursor must have its answer.
        innermost.unwrap_or(SelectionRange { range: Range::new(cursor, cursor), parent: None })
    };
    Some(cursors.iter().map(nested).collect())
}
