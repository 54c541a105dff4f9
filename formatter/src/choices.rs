//! The values that the options can take, as one list for [`learn`](crate::learn) and the tests.

use crate::{BraceStyle, IndentStyle, OneLiners, Options, Policy};

/// One value for one option.
#[derive(Clone, Copy, Debug)]
pub struct Choice {
    pub(crate) kind: Kind,
    set: fn(&mut Options),
}

/// How much it takes for a choice to be learnt.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    /// Where lines start. It is learnt if most of the code is written so.
    Indentation,
    /// Any other rule that code can be brought to. It is learnt in the same way.
    Rule,
    /// A rule that careless code keeps as well, so it takes more code to show that it is meant.
    Compact,
    /// Keeps a way of writing that is used on purpose. It is learnt if that is used often.
    Habit,
    /// Gives up a rule. It is learnt only if too many lines would change without it.
    Lenient,
    /// Gives up a rule without which careless code stays so. It takes more lines still.
    LastResort,
}

impl Choice {
    /// `options`, with this value.
    pub fn applied_to(self, mut options: Options) -> Options {
        (self.set)(&mut options);
        options
    }
}

macro_rules! choices {
    ($($kind:ident: $($option:ident = $value:expr),+;)*) => {
        &[$(Choice { kind: Kind::$kind, set: |options| { $(options.$option = $value;)+ } }),*]
    };
}

/// The usual values of every option but the line's width and ending.
pub const CHOICES: &[Choice] = choices! {
    Indentation: indent_style = IndentStyle::Space, indent_width = 4;
    Indentation: indent_style = IndentStyle::Space, indent_width = 2;
    Indentation: indent_style = IndentStyle::Space, indent_width = 3;
    Indentation: indent_style = IndentStyle::Space, indent_width = 8;
    Indentation: indent_style = IndentStyle::Tab, indent_width = 4;
    Indentation: indent_cases = Policy::Always;
    Indentation: indent_cases = Policy::Never;
    Indentation: indent_namespaces = Policy::Always;
    Indentation: indent_namespaces = Policy::Never;

    Rule: brace_style = BraceStyle::SameLine;
    Rule: brace_style = BraceStyle::NextLineForFunctions;
    Rule: brace_style = BraceStyle::NextLine;
    Rule: space_after_keywords = Policy::Always;
    Rule: space_after_keywords = Policy::Never;
    Rule: space_inside_conditions = Policy::Never;
    Rule: space_inside_conditions = Policy::Always;
    Rule: space_inside_parentheses = Policy::Never;
    Rule: space_inside_parentheses = Policy::Always;
    Rule: space_inside_lists = Policy::Never;
    Rule: space_inside_lists = Policy::Always;
    Rule: space_around_blocks = Policy::Always;
    Rule: space_around_assignments = Policy::Always;
    Rule: space_around_operators = Policy::Always;
    Rule: space_after_commas = Policy::Always;

    Compact: space_around_blocks = Policy::Never;
    Compact: space_around_assignments = Policy::Never;
    Compact: space_around_operators = Policy::Never;
    Compact: space_after_commas = Policy::Never;

    Habit: keep_on_one_line = OneLiners::Blocks;
    Habit: keep_alignment = true;
    Habit: keep_nested_calls = true;

    Lenient: keep_on_one_line = OneLiners::Statements;
    Lenient: indent_cases = Policy::Preserve;
    Lenient: indent_namespaces = Policy::Preserve;
    Lenient: brace_style = BraceStyle::Preserve;
    Lenient: space_after_keywords = Policy::Preserve;
    Lenient: space_around_blocks = Policy::Preserve;
    Lenient: space_inside_conditions = Policy::Preserve;
    Lenient: space_inside_parentheses = Policy::Preserve;
    Lenient: space_inside_lists = Policy::Preserve;
    LastResort: space_around_assignments = Policy::Preserve;
    LastResort: space_around_operators = Policy::Preserve;
    LastResort: space_after_commas = Policy::Preserve;
};

pub(crate) fn of_kinds(kinds: &[Kind]) -> impl Iterator<Item = Choice> {
    CHOICES.iter().copied().filter(|choice| kinds.contains(&choice.kind))
}
