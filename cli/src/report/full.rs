//! Diagnostics with their source lines.

use std::ops::Range;

use ariadne::{Color, Config, IndexType, Label, Report, ReportKind};
use mote_analyzer::{Diagnostic, Level};
use mote_syntax::TextRange;

use super::{Script, printable};

/// A line longer than this is not shown; it would fill the screen.
const MAX_SHOWN_LINE: u32 = 1000;

/// Past this many in one file, findings take one line each.
const MAX_SHOWN_FINDINGS: usize = 1000;

/// One message about a place in a file.
pub(super) struct Finding<'a> {
    /// `error[rule]`.
    pub(super) heading: &'a str,
    pub(super) color: Color,
    pub(super) message: &'a str,
    pub(super) range: TextRange,
    pub(super) related: &'a [(TextRange, String)],
    pub(super) help: Option<&'a str>,
}

impl<'a> Finding<'a> {
    pub(super) fn error(message: &'a str, range: TextRange) -> Self {
        Self { heading: "error", color: Color::Red, message, range, related: &[], help: None }
    }
}

pub(super) struct Renderer<'a> {
    script: &'a Script<'a>,
    cache: (String, ariadne::Source),
    has_color: bool,
    rendered: usize,
}

impl<'a> Renderer<'a> {
    pub(super) fn new(script: &'a Script<'a>, has_color: bool) -> Self {
        Self {
            script,
            cache: (printable(script.name), displayable(script.text).into()),
            has_color,
            rendered: 0,
        }
    }

    pub(super) fn render(&mut self, finding: &Finding<'_>) -> String {
        self.rendered += 1;
        let Script { text, lines, .. } = self.script;
        let line = |range: TextRange| lines.line_range(text, lines.line(range.start()));
        let is_short = |range: TextRange| u32::from(line(range).len()) <= MAX_SHOWN_LINE;
        // Only the first line of a range is marked.
        let span = |range: TextRange| -> (String, Range<usize>) {
            (
                self.cache.0.clone(),
                range.start().into()..range.end().min(line(range).end()).max(range.start()).into(),
            )
        };
        let message = printable(finding.message);
        if !is_short(finding.range) || self.rendered > MAX_SHOWN_FINDINGS {
            let (line, column) = self.script.line_and_column(finding.range.start());
            return format!("{}:{line}:{column}: {}: {message}\n", self.cache.0, finding.heading);
        }

        let config = Config::default().with_color(self.has_color).with_index_type(IndexType::Byte);
        let mut report =
            Report::build(ReportKind::Custom(finding.heading, finding.color), span(finding.range))
                .with_config(config)
                .with_message(message);
        let primary = (finding.range, finding.help.unwrap_or("here"), finding.color);
        let related =
            finding.related.iter().map(|(range, label)| (*range, label.as_str(), Color::Blue));
        let mut labels: Vec<_> = related.filter(|it| is_short(it.0)).chain([primary]).collect();
        labels.sort_by_key(|it| it.0.start());
        report.add_labels(labels.into_iter().map(|(range, text, color)| {
            Label::new(span(range)).with_message(printable(text)).with_color(color)
        }));

        let mut out = Vec::new();
        _ = report.finish().write(&mut self.cache, &mut out);
        let out = String::from_utf8_lossy(&out);
        // ariadne colours a custom heading whatever it is told.
        let out = if self.has_color {
            out.into_owned()
        } else {
            anstream::adapter::strip_str(&out).to_string()
        };
        out.lines().flat_map(|line| [line.trim_end(), "\n"]).collect()
    }
}

/// `text` without what a terminal would act on, or ariadne take for a line end. Offsets are kept.
fn displayable(text: &str) -> String {
    let is_harmless = |c: char| {
        matches!(c, '\t' | '\n' | '\r') || !c.is_control() && !matches!(c, '\u{2028}' | '\u{2029}')
    };
    let stand_in = |c: char| ['?', '·', '�'][c.len_utf8().min(3) - 1];
    // A place at the very end needs a line to be on.
    text.chars().map(|c| if is_harmless(c) { c } else { stand_in(c) }).chain([' ']).collect()
}

pub(super) fn diagnostics(
    script: &Script<'_>,
    diagnostics: &[Diagnostic],
    has_color: bool,
) -> String {
    let mut renderer = Renderer::new(script, has_color);
    let render = |it: &Diagnostic| {
        let fix =
            it.fix.as_ref().filter(|fix| fix.is_safe).map(|fix| format!("fix: {}", fix.title));
        let color = match it.level {
            Level::Error => Color::Red,
            Level::Warning => Color::Yellow,
            _ => Color::Cyan,
        };
        let (heading, help) =
            (&format!("{}[{}]", it.level, it.rule.name), it.help.as_deref().or(fix.as_deref()));
        renderer.render(&Finding {
            heading,
            color,
            message: &it.message,
            range: it.range,
            related: &it.related,
            help,
        }) + "\n"
    };
    diagnostics.iter().map(render).collect()
}
