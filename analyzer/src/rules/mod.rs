//! The rules, and the registry that the command line, the settings and the docs are made from.

pub(crate) mod assignments;
mod calls;
mod control_flow;
mod duplicates;
mod eager_guards;
mod fields;
mod file_forms;
#[cfg(test)]
pub(crate) mod fixture;
mod hazard;
pub(crate) mod host_names;
mod members;
pub(crate) mod names;
mod near_names;
mod precedence;
mod suppressions;
pub(crate) mod syntax;
mod types;
mod unused;

use std::{cell::LazyCell, fmt};

use mote_syntax::{Element, Language, Node, TextRange, ast::AstNode, closest};
use rustc_hash::FxHashMap;

pub use self::hazard::Hazard;
use crate::{
    Analysis, Diagnostic, Environment, Level, Silenced, dialect::Dialects, fix, guards,
    range_set::RangeSet,
};

/// One kind of finding. Its name is stable: users write it in `mote.toml` and in comments.
pub struct Rule {
    pub name: &'static str,
    /// The level unless `mote.toml` says otherwise.
    pub level: Level,
    pub category: Category,
    /// What it finds, in one sentence.
    pub summary: &'static str,
    /// Why it matters and what to do, in Markdown.
    pub explanation: &'static str,
    pub example: Example,
    pub(crate) check: fn(&mut Context<'_>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Category {
    /// The text is not a script. These rules cannot be configured or suppressed.
    Syntax,
    /// What a value's type rules out. Not reported where a condition guards against it.
    Failure,
    /// Code that could be left out; editors fade it.
    Unnecessary,
    /// About what a preprocessor has done, and so the one kind that looks at the script as written.
    Preprocessor {
        fades: bool,
    },
    /// The script is written for this other mode. The rest of its findings are those it has there.
    WrongMode(Language),
    /// What only the values of a run show. `mote run` warns about it, and `check` never does.
    Run,
    Other,
}

/// A script that the rule reports, and the same script put right. The tests run both.
pub struct Example {
    pub language: Language,
    pub bad: &'static str,
    pub good: &'static str,
}

impl Example {
    /// Whether it is a UI file, and no script.
    pub(crate) fn is_markup(&self) -> bool {
        self.bad.starts_with('<')
    }

    pub(crate) const fn zslip(bad: &'static str, good: &'static str) -> Self {
        Self { language: Language::ZSlip, bad, good }
    }

    pub(crate) const fn fscript(bad: &'static str, good: &'static str) -> Self {
        Self { language: Language::FScript, bad, good }
    }

    pub(crate) const fn covscript(bad: &'static str, good: &'static str) -> Self {
        Self { language: Language::CovScript, bad, good }
    }

    pub(crate) const fn melang(bad: &'static str, good: &'static str) -> Self {
        Self { language: Language::Melang, bad, good }
    }

    pub(crate) const fn wrench(bad: &'static str, good: &'static str) -> Self {
        Self { language: Language::Wrench, bad, good }
    }
}

/// The check of a rule whose category is [`Category::Run`].
pub(crate) fn only_in_a_run(_: &mut Context<'_>) {}

static SHARED: &[&Rule] = &[
    &syntax::SYNTAX_ERROR,
    &syntax::FULL_WIDTH_PUNCTUATION,
    &names::UNDEFINED_NAME,
    &names::USE_BEFORE_DECLARATION,
    &near_names::MISSPELT_NAME,
    &duplicates::DUPLICATE_DECLARATION,
    &assignments::ASSIGN_TO_CONSTANT,
    &assignments::INVALID_ASSIGNMENT_TARGET,
    &assignments::VALUE_COUNT,
    &types::TYPE_MISMATCH,
    &types::INVALID_OPERATION,
    &calls::ARGUMENT_COUNT,
    &members::UNKNOWN_MEMBER,
    &control_flow::MISPLACED_JUMP,
    &types::LIKELY_FAILURE,
    &types::POSSIBLY_NULL,
    &fields::UNKNOWN_METHOD,
    &fields::UNKNOWN_FIELD,
    &fields::UNREAD_FIELD,
    &host_names::UNKNOWN_FUNCTION,
    &unused::UNUSED_VARIABLE,
    &unused::UNUSED_FUNCTION,
    &unused::UNUSED_PARAMETER,
    &unused::UNUSED_VALUE,
    &control_flow::UNREACHABLE_CODE,
    &control_flow::FALL_THROUGH,
    &control_flow::EMPTY_BODY,
    &assignments::ASSIGNMENT_AS_CONDITION,
    &duplicates::DUPLICATE_CASE,
    &duplicates::DUPLICATE_KEY,
    &precedence::C_PRECEDENCE,
    &eager_guards::EAGER_GUARD,
    &file_forms::REFUSED_FILE_FORM,
    &file_forms::GUESSED_ENCODING,
    &suppressions::INVALID_SUPPRESSION,
];

impl Dialects {
    /// Every rule of every language.
    pub(crate) fn rules(self) -> impl Iterator<Item = &'static Rule> {
        // The modes of a language share its rules.
        let languages = Language::ALL.iter().filter(|it| it.is_main_mode());
        let own = languages.flat_map(move |&language| self.of(language).rules());
        SHARED.iter().chain(own).copied()
    }

    /// The rule called `name`, or a message that says there is none.
    pub(crate) fn rule_named(self, name: &str) -> Result<&'static Rule, String> {
        self.rules().find(|rule| rule.name == name).ok_or_else(|| {
            match closest(name, self.rules().map(|it| it.name)) {
                Some(meant) => format!("there is no rule `{name}`; did you mean `{meant}`?"),
                None => format!("there is no rule `{name}`; `mote explain` lists them"),
            }
        })
    }
}

impl Rule {
    /// The mode that a script is written for, if that is what the rule finds.
    pub fn right_mode(&self) -> Option<Language> {
        if let Category::WrongMode(mode) = self.category { Some(mode) } else { None }
    }

    pub(crate) fn syntax_error() -> &'static Rule {
        &syntax::SYNTAX_ERROR
    }
}

impl fmt::Debug for Rule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name)
    }
}

/// The levels that a project has chosen.
#[derive(Clone, Debug, Default)]
pub struct Levels(pub(crate) FxHashMap<&'static str, Level>);

impl Levels {
    /// Adopts the choices of `other`.
    pub fn extend(&mut self, other: &Self) {
        self.0.extend(&other.0);
    }

    pub fn of(&self, rule: &Rule, environment: &Environment) -> Level {
        self.0.get(rule.name).copied().unwrap_or_else(|| {
            // Against a description of the host, an unknown function is certain to fail.
            let is_certain = rule.name == host_names::UNKNOWN_FUNCTION.name
                && environment.library.describes_host();
            if is_certain { Level::Error } else { environment.dialect().level(rule) }
        })
    }
}

/// What a rule works with: the analysis, and a place to report.
pub(crate) struct Context<'a> {
    pub(crate) analysis: &'a Analysis,
    /// Every node of the tree, parents first. It is walked once, and only if a rule asks.
    all_nodes: &'a dyn Fn() -> &'a [Node<'a>],
    rule: &'static Rule,
    level: Level,
    diagnostics: &'a mut Vec<Diagnostic>,
}

impl<'a> Context<'a> {
    /// Every node of one kind, for the traps that lowering has smoothed over.
    pub(crate) fn nodes<N: AstNode<'a>>(&self) -> impl Iterator<Item = N> + use<'a, N> {
        (self.all_nodes)().iter().copied().filter_map(N::cast)
    }

    pub(crate) fn report(
        &mut self,
        range: TextRange,
        message: impl Into<String>,
    ) -> &mut Diagnostic {
        self.diagnostics.push_mut(Diagnostic::new(self.rule, self.level, range, message.into()))
    }
}

fn run_rules(
    analysis: &Analysis,
    levels: &Levels,
    is_wanted: fn(&Rule) -> bool,
) -> Vec<Diagnostic> {
    let mut diagnostics = Vec::new();
    let nodes: LazyCell<Vec<_>, _> = LazyCell::new(|| {
        analysis.tree.root().descendants().filter_map(Element::into_node).collect()
    });
    for &rule in SHARED.iter().chain(analysis.dialect().rules()) {
        let level = levels.of(rule, &analysis.environment);
        if level != Level::Off
            && is_wanted(rule)
            && matches!(rule.category, Category::Preprocessor { .. }) == analysis.expanded.is_some()
        {
            (rule.check)(&mut Context {
                analysis,
                all_nodes: &|| &nodes[..],
                rule,
                level,
                diagnostics: &mut diagnostics,
            });
        }
    }
    diagnostics
}

pub(crate) fn evident_mode(analysis: &Analysis) -> Option<Language> {
    let found = run_rules(analysis, &Levels::default(), |rule| rule.right_mode().is_some());
    found.first()?.rule.right_mode()
}

pub(crate) fn check(analysis: &Analysis, levels: &Levels) -> Vec<Diagnostic> {
    let mut diagnostics = run_rules(analysis, levels, |_| true);
    if let Some((index, language)) =
        diagnostics.iter().enumerate().find_map(|(index, it)| Some((index, it.rule.right_mode()?)))
    {
        let advice = diagnostics.swap_remove(index);
        let environment = Environment { language, ..analysis.environment.clone() };
        diagnostics = check(&Analysis::new(analysis.text.clone(), environment), levels);
        diagnostics.push(advice);
    }
    let expanded = analysis.expanded.iter().flat_map(|it| it.diagnostics(levels));
    let silenced = Silenced::new(&analysis.text, &analysis.tree);
    let guarded = LazyCell::new(|| RangeSet::new(guards::guarded_ranges(analysis)));
    diagnostics.retain(|it| match it.rule.category {
        Category::Syntax => true,
        Category::Failure if guarded.contains(it.range) => false,
        _ => {
            (analysis.expanded.is_some() || !analysis.damage.touches(it.range))
                && !silenced.covers(it.rule, it.range.start())
        }
    });
    fix::withhold_doubtful(analysis, &mut diagnostics);
    diagnostics.extend(expanded);
    diagnostics.sort_by_key(|it| (it.range.start(), std::cmp::Reverse(it.level)));
    diagnostics
}

#[cfg(test)]
mod tests {
    use mote_syntax::embedded::Container;

    use super::*;
    use crate::embedded::Contents;

    fn findings(source: &str, language: Language) -> Vec<&'static str> {
        let (environment, levels) = (Environment::standard(language), Levels::default());
        let diagnostics = match source.starts_with('<') {
            true => Contents::new(Container::AwtkUi, source, &environment).diagnostics(&levels),
            false => Analysis::new(source, environment).diagnostics(&levels),
        };
        let mut names: Vec<_> = diagnostics.iter().map(|it| it.rule.name).collect();
        names.dedup();
        names
    }

    #[test]
    fn every_example_shows_its_rule_and_nothing_else() {
        // No text can show how its file was saved, or the application that it is in.
        let needs_files = [
            file_forms::GUESSED_ENCODING.name,
            "unknown-property",
            "unknown-command",
            "unknown-model",
            "unknown-window",
            "unknown-converter",
        ];
        for rule in Rule::all().filter(|it| !needs_files.contains(&it.name)) {
            let Example { language, bad, good } = rule.example;
            // `tests/e2e/cli/differences.rs` runs the examples that only a run can judge.
            let expected = if rule.category == Category::Run { vec![] } else { vec![rule.name] };
            assert_eq!(findings(bad, language), expected, "{bad}");
            assert_eq!(findings(good, language), [""; 0], "{good}");
        }
    }

    #[test]
    fn names_are_unique() {
        let in_any_mode =
            Language::ALL.iter().flat_map(|&it| Environment::standard(it).dialect().rules());
        for &rule in SHARED.iter().chain(in_any_mode) {
            let namesakes: Vec<_> = Rule::all().filter(|it| it.name == rule.name).collect();
            assert!(matches!(namesakes[..], [only] if std::ptr::eq(only, rule)), "{rule:?}");
        }
    }
}
