//! Regular expressions over bytes, in Perl's syntax.

use std::{
    cell::{Cell, OnceCell},
    ops::Range,
};

use fancy_regex::{BytesMode, Expr, Regex, RegexBuilder};

use crate::{
    error::{Result, Trap},
    heap::Charge,
    runtime::Runtime,
};

// fancy-regex does not tell what a pattern takes, so these estimate it.
const BYTES_PER_AUTOMATON: usize = 8 << 10;
const BYTES_PER_STATE: usize = 64;
/// For each state and each group, while it searches.
const BYTES_PER_SLOT: usize = 32;
/// The least that the cache of a pattern's searches may grow to, by a state for each byte searched.
const CACHE_SIZE: usize = 64 << 10;

/// Where the match is, and then each group that took part.
pub(crate) type Groups = Vec<Option<Range<usize>>>;

/// How the language fails when a pattern is not valid, or a match is given up.
type Raise = fn(String) -> Trap;

pub(crate) struct Pattern {
    anywhere: Compiled,
    anchored: OnceCell<Compiled>,
    raise: Raise,
}

/// A regex that counts against the memory limit.
struct Compiled {
    regex: Regex,
    charge: Charge,
    /// How much its cache may still grow.
    cache_left: Cell<usize>,
}

/// About how many states `expr` has once its repeats are written out.
fn states(expr: &Expr) -> usize {
    let inside = expr.children_iter().map(states).fold(0, usize::saturating_add);
    match *expr {
        Expr::Repeat { lo, hi: usize::MAX, .. } => inside.saturating_mul(lo.saturating_add(1)),
        Expr::Repeat { hi, .. } => inside.saturating_mul(hi),
        // Each of these cuts the pattern into automata of their own.
        Expr::LookAround(..) | Expr::AtomicGroup(_) | Expr::Backref { .. } => {
            inside.saturating_add(BYTES_PER_AUTOMATON / BYTES_PER_STATE)
        }
        _ => inside.saturating_add(1),
    }
}

impl Compiled {
    fn new(runtime: &Runtime, source: &str, raise: Raise) -> Result<Self> {
        let invalid = |error| raise(format!("the pattern is not valid: {error}"));
        runtime.reserve(source.len().saturating_mul(BYTES_PER_STATE))?;
        let states = states(&Expr::parse_tree(source).map_err(invalid)?.expr);
        let cache_size = CACHE_SIZE.max(states.saturating_mul(4 * BYTES_PER_STATE));
        let regex = RegexBuilder::new(source)
            .bytes_mode(BytesMode::Ascii)
            .delegate_dfa_size_limit(cache_size)
            .build()
            .map_err(invalid)?;
        let per_state = BYTES_PER_STATE + (regex.captures_len() - 1) * BYTES_PER_SLOT;
        let size = states.saturating_mul(per_state).saturating_add(BYTES_PER_AUTOMATON);
        runtime.reserve(size)?;
        Ok(Self { regex, charge: Charge::new(size), cache_left: cache_size.into() })
    }

    fn matches<'a>(
        &'a self,
        text: &'a [u8],
        raise: Raise,
    ) -> impl Iterator<Item = Result<Groups>> + 'a {
        let growth = text.len().saturating_mul(BYTES_PER_STATE).min(self.cache_left.get());
        self.cache_left.set(self.cache_left.get() - growth);
        self.charge.add(growth);
        self.regex.captures_iter(text).map(move |found| {
            let found = found.map_err(|error| raise(format!("the match was given up: {error}")))?;
            Ok((0..found.len()).map(|it| found.get(it).map(|it| it.start()..it.end())).collect())
        })
    }
}

impl Pattern {
    pub(crate) fn new(runtime: &Runtime, source: &[u8], raise: Raise) -> Result<Self> {
        let spelt = |&byte: &u8| {
            if byte.is_ascii() { char::from(byte).to_string() } else { format!(r"\x{byte:02x}") }
        };
        let source: String = source.iter().map(spelt).collect();
        let anywhere = Compiled::new(runtime, &source, raise)?;
        Ok(Self { anywhere, anchored: OnceCell::new(), raise })
    }

    /// A match of all of `text`.
    pub(crate) fn whole(&self, runtime: &Runtime, text: &[u8]) -> Result<Option<Groups>> {
        let anchored = match self.anchored.get() {
            Some(anchored) => anchored,
            None => {
                let source = format!(r"\A(?:{})\z", self.anywhere.regex.as_str());
                let compiled = Compiled::new(runtime, &source, self.raise)?;
                self.anchored.get_or_init(|| compiled)
            }
        };
        anchored.matches(text, self.raise).next().transpose()
    }

    pub(crate) fn first(&self, text: &[u8]) -> Result<Option<Groups>> {
        self.all(text).next().transpose()
    }

    pub(crate) fn all<'a>(&'a self, text: &'a [u8]) -> impl Iterator<Item = Result<Groups>> + 'a {
        self.anywhere.matches(text, self.raise)
    }
}
