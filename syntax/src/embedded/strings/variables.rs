//! Which literals a variable of the file may hold.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{
    source::Source,
    tokens::{END_OF_DIRECTIVE, is_word},
};

/// How many variables a literal is followed through.
const MAX_HOPS: usize = 4;

/// What gives the text of its only argument.
const WRAPPERS: [&str; 8] = [
    "F",
    "PSTR",
    "String",
    "string",
    "string_view",
    "static_cast",
    "const_cast",
    "reinterpret_cast",
];

/// The methods that change a string, or make another of it.
const EDITING_METHODS: [&str; 9] = [
    "append",
    "appendFormat",
    "arg",
    "concat",
    "erase",
    "insert",
    "push_back",
    "replace",
    "replaceAll",
];

pub(super) struct Variables<'a> {
    source: &'a Source<'a>,
    /// For each name, the token that declares it.
    declarations: FxHashMap<usize, usize>,
    /// By declaration, in order.
    assignments: FxHashMap<usize, Vec<Assignment>>,
    /// The declarations of those whose text is changed in place.
    edited: FxHashSet<usize>,
    /// The declarations of those that are a part of another text, or its format.
    joined: FxHashSet<usize>,
}

struct Assignment {
    name: usize,
    value: Range<usize>,
}

impl<'a> Variables<'a> {
    pub(super) fn new(source: &'a Source<'a>) -> Self {
        let mut all = Self {
            source,
            declarations: FxHashMap::default(),
            assignments: FxHashMap::default(),
            edited: FxHashSet::default(),
            joined: FxHashSet::default(),
        };
        // For each spelling, its declarations with the ends of their scopes, innermost last.
        let mut visible: FxHashMap<&str, Vec<(usize, usize)>> = FxHashMap::default();
        let mut undeclared = Vec::new();
        for name in (0..source.tokens.len()).filter(|&it| is_variable(source, it)) {
            let scopes = visible.entry(source.at(name)).or_default();
            while scopes.pop_if(|&mut (_, end)| end <= name).is_some() {}
            if let Some(end) = scope_end(source, name) {
                // `extern const char* script;` and its definition are one variable.
                let same =
                    scopes.last().filter(|it| it.1 == end && source.before(name) != "define");
                scopes.push((same.map_or(name, |it| it.0), end));
            }
            match scopes.last() {
                Some(&(declaration, _)) => all.note(name, declaration),
                None => undeclared.push(name),
            }
        }
        // A header may declare what the file defines further down.
        for name in undeclared {
            if let Some(&(declaration, usize::MAX)) = visible[source.at(name)].first() {
                all.note(name, declaration);
            }
        }
        all
    }

    fn note(&mut self, name: usize, declaration: usize) {
        let source = self.source;
        self.declarations.insert(name, declaration);
        let is_declared_here = scope_end(source, name).is_some();
        let next = after_declarator(source, name);
        let is_element = !is_declared_here && next > name + 1;
        let value = match source.at(next) {
            _ if source.before(name) == "define" => Some(source.expression(name + 1)),
            "=" | "|=" | "&=" if !is_element => Some(source.expression(next + 1)),
            "(" | "{" if is_declared_here => Some(next..source.skip(next)),
            _ => None,
        };
        let is_written_to = source.before(name) == "("
            && source.callee(name).is_some_and(|it| {
                ["cat", "cpy", "sprintf", "snprintf", "gets", "read"]
                    .iter()
                    .any(|verb| it.contains(verb))
            });
        let is_edited = match source.at(next) {
            "+=" | "<<" => true,
            "=" => is_element || source.at(next + 1) == source.at(name),
            "." => EDITING_METHODS.contains(&source.at(next + 1)),
            _ => is_written_to,
        };
        if is_edited {
            self.edited.insert(declaration);
        }
        let is_beside = |text: &str| text.is_empty() || matches!(text, "+" | "+=");
        let is_joined =
            !is_declared_here && (is_beside(source.before(name)) || is_beside(source.at(next)));
        if is_joined || source.is_format(name) {
            self.joined.insert(declaration);
        }
        self.assignments
            .entry(declaration)
            .or_default()
            .extend(value.map(|value| Assignment { name, value }));
    }

    /// Everything that is assigned to the variable at the token `name`, if the file shows any.
    pub(super) fn all_values(&self, name: usize) -> Option<Vec<Range<usize>>> {
        let declaration = *self.declarations.get(&name)?;
        let is_parameter = self.source.callee(declaration).is_some();
        let all =
            self.assignments.get(&declaration).filter(|it| !it.is_empty() && !is_parameter)?;
        Some(all.iter().map(|it| it.value.clone()).collect())
    }

    /// Whether the literal is put in a variable that then serves to make a longer text.
    pub(super) fn is_completed_later(&self, literal: usize) -> bool {
        /// As in `name[] PROGMEM = String(`.
        const MAX_TOKENS_BETWEEN: usize = 10;
        let mut names = (literal.saturating_sub(MAX_TOKENS_BETWEEN)..literal)
            .filter_map(|it| self.declarations.get(&it));
        names.any(|declaration| {
            (self.edited.contains(declaration) || self.joined.contains(declaration))
                && self.assignments[declaration].iter().any(|it| it.value.contains(&literal))
        })
    }

    /// The first token of each literal that `expression` may give unchanged.
    pub(super) fn literals(&self, expression: Range<usize>) -> Vec<usize> {
        let mut found = Vec::new();
        let mut seen = FxHashSet::default();
        let mut pending = vec![(expression, 0)];
        while let Some((expression, hops)) = pending.pop() {
            if hops > MAX_HOPS || !seen.insert(expression.clone()) {
                continue;
            }
            let source = self.source;
            let Range { start, end } = bare(source, expression);
            let mut parts = source.siblings(start).take_while(|&it| it < end);
            if let Some(question) = parts.find(|&it| source.at(it) == "?") {
                let colon = parts.find(|&it| source.at(it) == ":").unwrap_or(end);
                pending.extend([(question + 1..colon, hops + 1), (colon + 1..end, hops + 1)]);
            } else if start < end && source.literal(start).end == end {
                found.push(start);
            } else if source.at(start) == "{" && source.skip(start) == end {
                pending.extend(source.items(start).map(|it| (it, hops)));
            } else if start + 1 == end
                || source.at(start + 1) == "[" && source.skip(start + 1) == end
            {
                // `&scripts[1]` is refused above. An element of a text is no script, and has no list.
                let is_element = start + 1 < end;
                let values = self.values_reaching(start).into_iter();
                let fitting = values.filter(|it| !is_element || source.at(it.start) == "{");
                pending.extend(fitting.map(|it| (it, hops + 1)));
            }
        }
        found
    }

    /// What the file's calls pass for `parameter`. A method's calls may be those of another class's,
    /// and an overloaded function's those of another overload, so neither are followed.
    fn arguments_for(&self, parameter: usize) -> Option<Vec<Range<usize>>> {
        let source = self.source;
        let (function, list) = (source.callee(parameter)?, source.opener(parameter)?);
        let position = source.items(list).position(|it| it.contains(&parameter))?;
        let lists = (1..source.tokens.len())
            .filter(|&it| source.at(it) == "(" && source.before(it) == function);
        let (definitions, calls): (Vec<_>, Vec<_>) =
            lists.partition(|&it| source.at(source.skip(it)) == "{");
        let is_plain = |&it: &usize| !matches!(source.before(it - 1), "." | "->" | "::");
        let arguments =
            calls.into_iter().filter(is_plain).filter_map(|it| source.items(it).nth(position));
        (definitions == [list]).then(|| arguments.collect())
    }

    /// What the variable may have been given last, when the token `name` reads it.
    fn values_reaching(&self, name: usize) -> Vec<Range<usize>> {
        let source = self.source;
        let Some(declaration) = self.declarations.get(&name).filter(|it| !self.edited.contains(it))
        else {
            return Vec::new();
        };
        let all = &self.assignments[declaration];
        if all.is_empty() {
            return self.arguments_for(*declaration).unwrap_or_default();
        }
        let hides_earlier = |it: &Assignment| {
            let is_unconditional =
                matches!(source.before(it.name), ";" | "{" | "}") || it.name == *declaration;
            let block = source.opener(it.name);
            it.name < name
                && is_unconditional
                && block.is_some_and(|block| name < source.skip(block))
        };
        // Where no assignment in the function is sure to come first, any in the file may.
        let last_sure = all.iter().rposition(hides_earlier);
        let reaching =
            all[last_sure.unwrap_or(0)..].iter().filter(|it| last_sure.is_none() || it.name < name);
        reaching.map(|it| it.value.clone()).collect()
    }
}

/// Whether the token may name a variable, and not a member of some other object.
fn is_variable(source: &Source<'_>, index: usize) -> bool {
    let is_member =
        matches!(source.before(index), "." | "->") && source.before(index - 1) != "this";
    is_word(source.at(index)) && !is_member
}

/// The token after `name`, `name[8]` or `name[] PROGMEM`.
fn after_declarator(source: &Source<'_>, name: usize) -> usize {
    let is_suffix = |&it: &usize| matches!(source.at(it), "[" | "PROGMEM");
    source.siblings(name + 1).take_while(is_suffix).last().map_or(name + 1, |it| source.skip(it))
}

/// If the token declares its name, the token at which that stops being visible.
fn scope_end(source: &Source<'_>, name: usize) -> Option<usize> {
    if source.before(name) == "define" {
        return Some(usize::MAX);
    }
    let type_end = (0..name).rev().take(4).find(|&it| !matches!(source.at(it), "*" | "&"))?;
    let is_type = is_word(source.at(type_end))
        && !matches!(source.at(type_end), "return" | "else" | "case" | "do" | "delete");
    let follower = source.at(after_declarator(source, name));
    if !is_type || !matches!(follower, "=" | ";" | "," | ")" | "(" | "{" | ":" | END_OF_DIRECTIVE) {
        return None;
    }
    let Some(opener) = source.opener(name) else { return Some(usize::MAX) };
    if source.at(opener) == "(" {
        // A parameter, or the variable of a loop, lasts for the body that follows.
        const MAX_TOKENS_BEFORE_BODY: usize = 64;
        let mut following = source.siblings(source.skip(opener)).take(MAX_TOKENS_BEFORE_BODY);
        let body = following.find(|&it| matches!(source.at(it), "{" | ";"));
        return Some(source.skip(body.unwrap_or(opener)));
    }
    let is_namespace =
        [source.before(opener), source.before(opener.saturating_sub(1))].contains(&"namespace");
    Some(if is_namespace { usize::MAX } else { source.skip(opener) })
}

/// `expression` without the parentheses, casts, qualifiers and `.c_str()` that leave its text as it is.
fn bare(source: &Source<'_>, expression: Range<usize>) -> Range<usize> {
    let Range { mut start, mut end } = expression;
    while start < end {
        let is_bracketed = source.at(start) == "(";
        let is_accessor = end - start > 4
            && source.at(end - 4) == "."
            && matches!(source.at(end - 3), "c_str" | "data");
        let wrapped = WRAPPERS
            .contains(&source.at(start))
            .then(|| (start..end).find(|&it| source.at(it) == "("));
        if is_accessor {
            end -= 4;
        } else if is_bracketed
            && source.skip(start) == end
            && source.expression(start + 1).end + 1 == end
        {
            (start, end) = (start + 1, end - 1);
        } else if is_bracketed && source.before(source.skip(start) - 1) == "*" {
            start = source.skip(start);
        } else if source.at(start + 1) == "::"
            || (source.at(start), source.at(start + 1)) == ("this", "->")
        {
            start += 2;
        } else if let Some(opener) = wrapped.flatten().filter(|&it| source.skip(it) == end) {
            start = opener;
        } else {
            break;
        }
    }
    start..end
}
