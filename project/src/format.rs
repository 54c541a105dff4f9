//! The format settings that one place makes: `[format]`, an override, or `.editorconfig`.

use mote_formatter::{BraceStyle, IndentStyle, LineEnding, OneLiners, Options, Policy};
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, Default, Deserialize, Serialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub(crate) struct Format {
    pub(crate) indent_style: Option<IndentStyle>,
    pub(crate) indent_width: Option<Within<1, 16>>,
    pub(crate) indent_cases: Option<Policy>,
    pub(crate) indent_namespaces: Option<Policy>,
    pub(crate) line_width: Option<Within<20, 1000>>,
    pub(crate) line_ending: Option<LineEnding>,
    pub(crate) brace_style: Option<BraceStyle>,
    pub(crate) keep_on_one_line: Option<OneLiners>,
    pub(crate) keep_alignment: Option<bool>,
    pub(crate) keep_nested_calls: Option<bool>,
    pub(crate) space_after_keywords: Option<Policy>,
    pub(crate) space_around_blocks: Option<Policy>,
    pub(crate) space_inside_conditions: Option<Policy>,
    pub(crate) space_inside_parentheses: Option<Policy>,
    pub(crate) space_inside_lists: Option<Policy>,
    pub(crate) space_around_assignments: Option<Policy>,
    pub(crate) space_around_operators: Option<Policy>,
    pub(crate) space_after_commas: Option<Policy>,
}

#[derive(Clone, Copy, Debug, Deserialize, Serialize)]
#[serde(try_from = "i64")]
pub(crate) struct Within<const MIN: u16, const MAX: u16>(u16);

impl Format {
    pub(crate) fn apply(self, options: &mut Options) {
        fn set<T>(option: &mut T, value: Option<T>) {
            if let Some(value) = value {
                *option = value;
            }
        }
        set(&mut options.indent_style, self.indent_style);
        set(&mut options.indent_width, self.indent_width.map(|width| width.0 as u8));
        set(&mut options.indent_cases, self.indent_cases);
        set(&mut options.indent_namespaces, self.indent_namespaces);
        set(&mut options.line_width, self.line_width.map(|width| width.0));
        set(&mut options.line_ending, self.line_ending);
        set(&mut options.brace_style, self.brace_style);
        set(&mut options.keep_on_one_line, self.keep_on_one_line);
        set(&mut options.keep_alignment, self.keep_alignment);
        set(&mut options.keep_nested_calls, self.keep_nested_calls);
        set(&mut options.space_after_keywords, self.space_after_keywords);
        set(&mut options.space_around_blocks, self.space_around_blocks);
        set(&mut options.space_inside_conditions, self.space_inside_conditions);
        set(&mut options.space_inside_parentheses, self.space_inside_parentheses);
        set(&mut options.space_inside_lists, self.space_inside_lists);
        set(&mut options.space_around_assignments, self.space_around_assignments);
        set(&mut options.space_around_operators, self.space_around_operators);
        set(&mut options.space_after_commas, self.space_after_commas);
    }
}

/// For `.editorconfig`, where a value beyond the bounds cannot be reported.
impl<const MIN: u16, const MAX: u16> Within<MIN, MAX> {
    pub(crate) const UNLIMITED: Self = Self(u16::MAX);

    pub(crate) fn at_least_min(number: usize) -> Self {
        u16::try_from(number).map_or(Self::UNLIMITED, |number| Self(number.max(MIN)))
    }
}

impl<const MIN: u16, const MAX: u16> TryFrom<i64> for Within<MIN, MAX> {
    type Error = String;

    fn try_from(number: i64) -> Result<Self, String> {
        let fitting = u16::try_from(number).ok().filter(|number| (MIN..=MAX).contains(number));
        fitting.map(Self).ok_or_else(|| format!("expected a number from {MIN} to {MAX}"))
    }
}

#[cfg(test)]
mod tests {
    use mote_formatter::CHOICES;

    use super::*;

    #[test]
    fn whatever_init_can_write_is_read_back() {
        for choice in CHOICES {
            let written = choice.applied_to(Options::default());
            let format: Format = toml::from_str(&toml::to_string(&written).unwrap()).unwrap();
            let mut read = Options::default();
            format.apply(&mut read);
            assert_eq!(read, written);
        }
    }
}
