//! Likely types in words.

use super::{Form, ShapeId, Type, Types};
use crate::Analysis;

/// How many containers deep a type is spelt out, and how many of a record's fields.
const MAX_DEPTH: usize = 2;
const MAX_FIELDS: usize = 6;
/// With more alternatives, a type tells little.
const MAX_ALTERNATIVES: usize = 3;

/// `string[]` or `map<string>`, where `name` is the language's word for `kind`.
pub(super) fn container(kind: Types, name: &str, items: &str) -> String {
    let is_union = items.contains(" or ") && !items.ends_with([']', '}', '>']);
    match kind {
        Types::ARRAY if is_union => format!("({items})[]"),
        Types::ARRAY => format!("{items}[]"),
        _ => format!("{name}<{items}>"),
    }
}

impl Analysis {
    /// `ty` in the language's own words, unless that would tell little.
    pub(crate) fn describe(&self, ty: Type) -> Option<String> {
        self.describe_to(ty, MAX_DEPTH)
    }

    fn describe_to(&self, ty: Type, depth: usize) -> Option<String> {
        let shapes = &self.inference.shapes;
        // A variable that starts as null says nothing of what it is given elsewhere.
        if ty.kinds.is_empty() || ty.kinds == Types::NULL && ty.is_unknown() {
            return None;
        }
        let mut plain = ty.kinds;
        let mut words = Vec::new();
        for shape in shapes.of(ty) {
            plain -= shapes[shape].kind;
            let shown = self.describe_shape(shape, depth);
            if !words.contains(&shown) {
                words.push(shown);
            }
        }
        // An array that is made empty, and only later replaced, adds nothing.
        let bare = [Types::ARRAY, Types::MAP].map(|it| self.dialect().describe(it));
        if words.iter().any(|it| it.ends_with("[]")) {
            words.retain(|it| *it != bare[0]);
        }
        if words.iter().any(|it| it.ends_with('}')) {
            words.retain(|it| *it != bare[1]);
        }
        if words.len() > MAX_ALTERNATIVES {
            (plain, words) = (ty.kinds, Vec::new());
        }
        if !plain.is_empty() {
            words.extend(self.dialect().describe(plain).split(" or ").map(str::to_owned));
        }
        (words.len() <= MAX_ALTERNATIVES && words != ["any"]).then(|| words.join(" or "))
    }

    fn describe_shape(&self, id: ShapeId, depth: usize) -> String {
        let shapes = &self.inference.shapes;
        let shape = &shapes[id];
        let kind = self.dialect().describe(shape.kind);
        let holding = |name: &str| {
            let items =
                depth.checked_sub(1).and_then(|it| self.describe_to(shapes[shape.items], it));
            items.map_or_else(|| name.to_owned(), |it| container(shape.kind, name, &it))
        };
        match &shape.form {
            Form::Container if shape.kind != Types::ARRAY && depth > 0 => {
                self.describe_record(id, depth - 1).unwrap_or_else(|| holding(&kind))
            }
            Form::Container => holding(&kind),
            Form::Object(module) => holding(module),
            Form::Instance(class) => class.name.to_string(),
            Form::Namespace => "namespace".to_owned(),
            &Form::Library(item) if shape.kind == Types::MAP => {
                format!("module {}", self.library()[item].name)
            }
            Form::Type(_) | Form::Function(_) | Form::Library(_) => kind,
        }
    }

    fn describe_record(&self, shape: ShapeId, depth: usize) -> Option<String> {
        let shapes = &self.inference.shapes;
        let fields = shapes.own_fields(shape);
        let mut shown: Vec<_> = (fields.iter().take(MAX_FIELDS).map(|&it| &shapes[it]))
            .map(|field| match self.describe_to(shapes[field.slot], depth) {
                Some(ty) => format!("{}: {ty}", field.name),
                None => field.name.to_string(),
            })
            .collect();
        if fields.len() > MAX_FIELDS {
            shown.push("…".to_owned());
        }
        (!shown.is_empty()).then(|| format!("{{{}}}", shown.join(", ")))
    }
}
