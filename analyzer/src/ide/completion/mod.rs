//! What may be typed at the cursor.

mod guesses;
mod imports;
mod members;
mod names;
#[cfg(test)]
mod tests;

use mote_syntax::{SyntaxKind, TextRange, TextSize, Token};

pub(crate) use self::imports::Awaited;
use super::{Definition, NameKind};
use crate::Analysis;

#[derive(Debug)]
pub struct Completion {
    pub label: String,
    pub kind: CompletionKind,
    pub detail: String,
    pub doc: String,
    /// Whether it is one of the best few for what is typed so far, so that typing on may bring others.
    pub is_guess: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CompletionKind {
    Name(NameKind),
    Keyword,
    File,
    Folder,
    /// Text with numbered stops, as in `if (${1:condition}) {\n\t$0\n}`.
    Snippet(&'static str),
}

/// Past this many names, the rest are listed without their declarations, which keeps typing quick.
const MAX_DETAILED: usize = 200;

impl Completion {
    pub(crate) fn plain(label: &str, kind: CompletionKind) -> Self {
        Self {
            label: label.to_owned(),
            kind,
            detail: String::new(),
            doc: String::new(),
            is_guess: false,
        }
    }
}

impl Analysis {
    /// The range of the word being typed, and what it could become: the nearest names first.
    pub fn completions(&self, offset: TextSize) -> (TextRange, Vec<Completion>) {
        if let Some(found) = self.import_completions(offset) {
            return found;
        }
        let before = &self.text[..offset.into()];
        let before_word = |text: &'_ str| {
            text.trim_end_matches(|c: char| c.is_ascii_alphanumeric() || c == '_').len()
        };
        let mut start = before_word(before);
        // The word may be the end of `space::name`.
        let space = before[..start]
            .strip_suffix("::")
            .map(|head| &before[before_word(head)..start])
            .filter(|it| it.len() > 2);
        start -= space.map_or(0, str::len);
        let start = TextSize::new(start as u32);
        let previous = self.tree.token_before(start);
        let starts_line =
            previous.is_some_and(|it| self.text[it.range().cover_offset(start)].contains('\n'));
        let starts_statement = starts_line && self.environment.language.line_joiners().is_some();
        let mut found = match previous {
            _ if !self.takes_code(offset) => Vec::new(),
            _ if starts_statement => self.names_and_keywords(start, previous, true),
            Some(dot)
                if matches!(dot.kind(), SyntaxKind::Dot | SyntaxKind::Arrow)
                    && self
                        .tree
                        .ancestors(dot.range())
                        .first()
                        .is_some_and(|it| it.kind() != SyntaxKind::FnExpr) =>
            {
                self.members_after(dot, &before[start.into()..])
            }
            Some(token) if let Some(keywords) = self.keywords_in_declaration(token) => keywords
                .iter()
                .map(|word| Completion::plain(word, CompletionKind::Keyword))
                .collect(),
            _ => self.names_and_keywords(start, previous, false),
        };
        found.retain(|it| it.label.starts_with(space.unwrap_or_default()));
        let line = before[..start.into()].rsplit('\n').next().unwrap_or_default();
        let sigil = self.dialect().narrow_completions(line, &mut found);
        (TextRange::new(start - TextSize::new(sigil), offset), found)
    }

    /// Whether `offset` is outside comments, strings and numbers.
    fn takes_code(&self, offset: TextSize) -> bool {
        use SyntaxKind::*;
        let Some(token) =
            offset.checked_sub(TextSize::new(1)).and_then(|it| self.tree.token_at(it))
        else {
            return true;
        };
        match token.kind() {
            LineComment | Str | Char | TemplateStart | TemplateText | TemplateEnd
            | InterpolationEnd | Int | Float => false,
            BlockComment => offset == token.range().end(),
            _ => true,
        }
    }

    /// If a new name is to follow `previous`, the keywords that could come first.
    fn keywords_in_declaration(&self, previous: Token<'_>) -> Option<&'static [&'static str]> {
        let parent = self.tree.ancestors(previous.range()).first()?.kind();
        match (parent, previous.kind()) {
            (SyntaxKind::VarDecl, SyntaxKind::Eq | SyntaxKind::Semicolon)
            | (SyntaxKind::ParamList, SyntaxKind::RParen) => None,
            (_, SyntaxKind::CatchKw | SyntaxKind::AsKw | SyntaxKind::PackageKw)
            | (SyntaxKind::VarDecl, SyntaxKind::Comma)
            | (
                SyntaxKind::Name
                | SyntaxKind::TypeName
                | SyntaxKind::FnDecl
                | SyntaxKind::DeclExpr
                | SyntaxKind::StructDecl
                | SyntaxKind::NamespaceDecl
                | SyntaxKind::EnumDecl,
                _,
            ) => Some(&[]),
            (SyntaxKind::VarDecl | SyntaxKind::ParamList, _) => {
                Some(self.dialect().declaration_modifiers(parent == SyntaxKind::ParamList))
            }
            _ => None,
        }
    }

    fn named(&self, definition: Definition, name: &str) -> Completion {
        Completion::plain(name, CompletionKind::Name(self.kind_of(definition)))
    }

    fn described(&self, definition: Definition, name: &str) -> Completion {
        Completion {
            detail: self.declaration_line(definition, name),
            doc: self.documentation(definition),
            ..self.named(definition, name)
        }
    }
}
