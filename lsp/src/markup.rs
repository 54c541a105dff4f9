//! Text for tooltips. What a user wrote stays text: it cannot become a link, an image or HTML.

use tower_lsp::lsp_types::{Documentation, MarkupContent, MarkupKind};

/// Paragraphs in Markdown, or as plain text for an editor that cannot show that.
pub(crate) struct Markup {
    is_markdown: bool,
    paragraphs: Vec<String>,
}

impl Markup {
    pub(crate) fn new(is_markdown: bool) -> Self {
        Self { is_markdown, paragraphs: Vec::new() }
    }

    pub(crate) fn code(mut self, language: &str, code: &str) -> Self {
        let longest_run = code.split(|c| c != '`').map(str::len).max().unwrap_or_default();
        let fence = "`".repeat(longest_run.max(2) + 1);
        self.paragraphs.push(if self.is_markdown {
            format!("{fence}{language}\n{code}\n{fence}")
        } else {
            code.to_owned()
        });
        self
    }

    /// Adds plain text, in which a pair of backticks on one line marks code.
    pub(crate) fn text(mut self, text: &str) -> Self {
        if !text.is_empty() {
            self.paragraphs.push(if self.is_markdown {
                text.lines().map(escape).collect::<Vec<_>>().join("\n")
            } else {
                text.to_owned()
            });
        }
        self
    }

    pub(crate) fn finish(self) -> MarkupContent {
        let kind = if self.is_markdown { MarkupKind::Markdown } else { MarkupKind::PlainText };
        MarkupContent { kind, value: self.paragraphs.join("\n\n") }
    }

    pub(crate) fn documentation(is_markdown: bool, text: &str) -> Option<Documentation> {
        match text {
            "" => None,
            _ if is_markdown => {
                Some(Documentation::MarkupContent(Self::new(true).text(text).finish()))
            }
            _ => Some(Documentation::String(text.to_owned())),
        }
    }
}

fn escape(line: &str) -> String {
    let has_spans = line.matches('`').count().is_multiple_of(2) && !line.contains("``");
    let (mut escaped, mut in_code) = (String::new(), false);
    for (index, c) in line.char_indices() {
        if c == '`' && has_spans {
            in_code = !in_code;
        } else if !in_code
            && ("\\`*_[]<>&|~".contains(c)
                || index == 0 && "#=-+".contains(c)
                || line[index..].starts_with("://"))
        {
            escaped.push('\\');
        }
        escaped.push(c);
    }
    escaped
}

#[cfg(test)]
mod tests {
    use super::Markup;

    #[test]
    fn a_comment_cannot_inject_markup() {
        let markup = Markup::new(true).code("zslip", "'```'").text("# ![x](a) <b> `a<b`\n``` *");
        assert_eq!(
            markup.finish().value,
            "````zslip\n'```'\n````\n\n\\# !\\[x\\](a) \\<b\\> `a<b`\n\\`\\`\\` \\*"
        );
    }
}
