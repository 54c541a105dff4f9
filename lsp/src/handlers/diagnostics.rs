use mote_analyzer::{Level, rules::Category};
use mote_project::Error;
use mote_syntax::{ColumnUnit, LineIndex};
use tower_lsp::lsp_types::{
    CodeDescription, Diagnostic, DiagnosticRelatedInformation, DiagnosticSeverity, DiagnosticTag,
    NumberOrString, Range,
};

use crate::{convert::Positions, document::Document};

const SOURCE: &str = "mote";

pub(crate) fn all(document: &Document) -> Vec<Diagnostic> {
    document.content().diagnostics().iter().map(|it| convert(document, it)).collect()
}

pub(crate) fn convert(document: &Document, diagnostic: &mote_analyzer::Diagnostic) -> Diagnostic {
    let positions = document.positions();
    let profile = &document.profile;
    let help = diagnostic.help.as_ref().map(|help| (diagnostic.range, help.clone()));
    let related: Vec<_> = diagnostic
        .related
        .iter()
        .chain(&help)
        .map(|(range, message)| DiagnosticRelatedInformation {
            location: document.location(*range),
            message: message.clone(),
        })
        .collect();
    let link = profile
        .rule_url
        .as_ref()
        .and_then(|it| it.replace("{rule}", diagnostic.rule.name).parse().ok());
    let fades = matches!(
        diagnostic.rule.category,
        Category::Unnecessary | Category::Preprocessor { fades: true }
    );
    Diagnostic {
        range: positions.range(diagnostic.range),
        severity: Some(match diagnostic.level {
            Level::Error => DiagnosticSeverity::ERROR,
            Level::Warning => DiagnosticSeverity::WARNING,
            _ => DiagnosticSeverity::HINT,
        }),
        code: Some(NumberOrString::String(diagnostic.rule.name.to_owned())),
        source: Some(SOURCE.to_owned()),
        message: diagnostic.message.clone(),
        related_information: (profile.related_information && !related.is_empty())
            .then_some(related),
        code_description: link.map(|href| CodeDescription { href }),
        tags: (fades && profile.fades_code).then(|| vec![DiagnosticTag::UNNECESSARY]),
        ..Diagnostic::default()
    }
}

/// For a configuration that is wrong, or a file that cannot be read.
pub(crate) fn of_trouble(error: &Error, unit: ColumnUnit) -> Diagnostic {
    let (range, message) = match error {
        Error::Config(it) => {
            let lines = LineIndex::new(&it.text);
            let positions = Positions::new(&it.text, &lines, unit);
            (positions.range(it.range), it.message.clone())
        }
        Error::File { message, .. } => (Range::default(), message.clone()),
    };
    Diagnostic::new(
        range,
        Some(DiagnosticSeverity::ERROR),
        None,
        Some(SOURCE.to_owned()),
        message,
        None,
        None,
    )
}
