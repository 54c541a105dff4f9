//! `@param name TYPE` and `@return TYPE` in the comment above a function.

use super::{Inferrer, slots::Site};
use crate::{
    Types,
    comments::doc_comment,
    hir::FunctionId,
    resolve::{Resolution, SymbolKind},
    types::{Annotation, Form, Part, Type},
};

impl Inferrer<'_> {
    pub(super) fn read_doc_comments(&mut self) {
        let text = self.script.text;
        if !text.contains("@param") && !text.contains("@return") {
            return;
        }
        let mut last_line_start = None;
        let mut functions: Vec<_> =
            self.hir.functions.iter().map(|(id, it)| (it.range.start(), id)).collect();
        functions.sort_unstable();
        for (start, id) in functions {
            // A comment is about the first function on its line.
            let is_first =
                last_line_start.is_none_or(|last| text[last..start.into()].contains('\n'));
            last_line_start = Some(start.into());
            if is_first {
                for line in doc_comment(text, self.script.tree, start).lines() {
                    self.read_doc_line(id, line);
                }
            }
        }
    }

    fn read_doc_line(&mut self, function: FunctionId, line: &str) -> Option<()> {
        let (tag, rest) = line.split_once(char::is_whitespace)?;
        if tag == "@param" {
            let (name, rest) =
                rest.trim_start().split_once(|c: char| c.is_whitespace() || c == ':')?;
            let &param =
                self.hir[function].params.iter().find(|&&it| self.hir[it].name.text == name)?;
            let annotation = self.annotation_at_start(rest)?;
            let ty = self.annotated(&annotation, &Site::Variable(param), Type::NOTHING);
            self.write(self.out.slots[param], ty);
            self.out.documented_params.insert(param, annotation);
        } else if matches!(tag, "@return" | "@returns") {
            let annotation = self.annotation_at_start(rest)?;
            let ty = self.annotated(&annotation, &Site::Result(function), Type::NOTHING);
            self.grow(self.result_slot(function), ty);
            self.out.documented_results.insert(function, annotation);
        }
        Some(())
    }

    /// The type that `text` starts with, unless that is just the start of a sentence.
    fn annotation_at_start(&mut self, text: &str) -> Option<Annotation> {
        let (annotation, rest) =
            Annotation::parse_start(text, &|word| self.own_type_name(word)).ok()?;
        let next_word = rest.split(|c: char| !c.is_alphabetic()).next().unwrap_or_default();
        // "@return null if there is none", "@param unit string or number"
        let is_prose = matches!(next_word, "or" | "if" | "when" | "on" | "unless" | "for")
            || !rest.is_empty() && Types::NULL.contains(annotation.kinds);
        (!is_prose).then_some(annotation)
    }

    /// The language's own word for a kind, such as `num`, or a struct's name.
    fn own_type_name(&self, word: &str) -> Option<Annotation> {
        let is_named = |&kind: &Types| self.dialect.type_name(kind) == word;
        let kinds: Types = Types::ANY.iter().filter(is_named).collect();
        if kinds.contains(Types::INT) {
            return Some((kinds | Types::INTEGER).into());
        }
        if !kinds.is_empty() {
            return Some(kinds.into());
        }
        let is_struct = self.struct_named(word).is_some()
            || self.library.find(word).is_some_and(|it| self.library[it].types() == Types::TYPE);
        is_struct.then(|| Part::Instance(word.into()).into())
    }

    fn struct_named(&self, name: &str) -> Option<FunctionId> {
        let binding = self.names.declared_in(Resolution::FILE, &name.into());
        let binding = binding.or_else(|| self.names.function_named(name))?;
        match self.names.symbols[binding].kind {
            SymbolKind::Function(function) if self.names.is_constructed(function) => Some(function),
            _ => None,
        }
    }

    /// An instance of the struct `name`, which may be a package's: `plant.pump`.
    pub(super) fn instance_named(&mut self, name: &str) -> Option<Type> {
        if let Some(function) = self.struct_named(name) {
            let shape = self.instance_of(function);
            return Some(self.type_of(shape));
        }
        let ty = self.library_value(self.library.find(name)?);
        match self.out.shapes[*self.out.shapes.of(ty).first()?].form {
            Form::Type(instance) => Some(self.type_of(instance)),
            _ => None,
        }
    }
}
