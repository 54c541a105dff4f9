//! What a call is likely to call, and how a function's header reads.

use std::ops::Range;

use super::Definition;
use crate::{
    Analysis, Annotation, Types,
    hir::{BindingId, ExprId, ExprKind, FunctionId},
    infer::{Callee, LikelyCallee},
    resolve::Target,
    types::Type,
};

/// Which of its parameters' types a header shows.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum ParamTypes {
    /// Those that are declared or documented. The others change with the call that is being typed.
    Written,
    Likely,
}

/// `head(a, b)`, and where in it each parameter stands.
pub(super) fn with_params(
    head: &str,
    params: impl Iterator<Item = String>,
) -> (String, Vec<Range<usize>>) {
    let (mut label, mut places) = (format!("{head}("), Vec::new());
    for param in params {
        label += if places.is_empty() { "" } else { ", " };
        places.push(label.len()..label.len() + param.len());
        label += &param;
    }
    (label + ")", places)
}

impl Analysis {
    /// Everything that `call` is seen to call. A guess from a member's name alone does not count.
    pub(super) fn callees_of(&self, call: ExprId) -> Vec<LikelyCallee<'_>> {
        let (ExprKind::Call { callee, .. } | ExprKind::New { callee, .. }) = self.hir[call].kind
        else {
            return Vec::new();
        };
        match self.inference.callees.get(call) {
            Some(&Callee::Function(function)) => return vec![LikelyCallee::Function(function)],
            Some(&Callee::Library(item)) if self.library()[item].origin.is_none() => {
                return vec![LikelyCallee::Library(item)];
            }
            _ => {}
        }
        if let ExprKind::Member { object, name } = &self.hir[self.hir.unwrap_parens(callee)].kind
            && self.names.target(callee).is_none()
            && self.lookup().named(self.type_of(*object), &name.text).is_empty()
        {
            return Vec::new();
        }
        self.inference.likely_callees(self.type_of(callee)).collect()
    }

    /// The function that `definition` declares, rather than any that replaces it.
    pub(super) fn declared_callee(&self, definition: Definition) -> Option<LikelyCallee<'_>> {
        if let Definition::Name(Target::Binding(binding)) = definition {
            return self.declared_function(binding).map(LikelyCallee::Function);
        }
        let (file, binding) = self.imported(definition)?;
        let package = self.site_of(definition)?.package?;
        Some(LikelyCallee::Imported(package, file.declared_function(binding)?))
    }

    /// The script's function that `callee` is, with the file that has it.
    pub(super) fn function_behind<'a>(
        &'a self,
        callee: LikelyCallee<'a>,
    ) -> Option<(&'a Analysis, FunctionId)> {
        match callee {
            LikelyCallee::Function(function) => Some((self, function)),
            LikelyCallee::Imported(package, function) => Some((&package.analysis, function)),
            LikelyCallee::Library(_) => None,
        }
    }

    /// The function that the values of `ty` are, if they are seen to be just one.
    pub(super) fn only_function(&self, ty: Type) -> Option<(&Analysis, FunctionId)> {
        let mut callees = self.inference.likely_callees(ty);
        let only = callees.next().filter(|_| callees.next().is_none())?;
        self.function_behind(only).filter(|_| ty.kinds - Types::NULL == Types::FUNCTION)
    }

    /// A function's header, and where in it each parameter stands.
    pub(super) fn function_line(
        &self,
        name: &str,
        id: FunctionId,
        types: ParamTypes,
    ) -> (String, Vec<Range<usize>>) {
        let function = &self.hir[id];
        let params = function.params.iter().filter(|&&it| !self.is_base_param(id, it));
        let params = params.map(|&it| self.param_in_words(id, it, types));
        let keyword = self.dialect().function_keyword(function);
        let gap = if keyword.ends_with(char::is_alphabetic) { " " } else { "" };
        let (mut line, places) = with_params(format!("{keyword}{gap}{name}").trim_end(), params);
        if let Some(result) = self.result_in_words(id) {
            line += &format!(" -> {result}");
        }
        (line, places)
    }

    /// CovScript: `class b extends a` has `parent` as its parameter.
    fn is_base_param(&self, function: FunctionId, param: BindingId) -> bool {
        self.hir[function].is_struct && self.hir[param].is_implicit
    }

    fn param_in_words(&self, function: FunctionId, param: BindingId, types: ParamTypes) -> String {
        let name = &self.hir[param].name.text;
        if let Some(ty) = self.hir[param].ty {
            return format!("{ty} {name}");
        }
        if self.hir[function].is_variadic && self.hir[function].params.last() == Some(&param) {
            return format!("...{name}");
        }
        let documented = self.inference.documented_params.get(&param);
        let likely = || self.telling(self.type_of_variable(param));
        let ty = match documented {
            Some(annotation) => Some(self.annotation_in_words(annotation)),
            None => (types == ParamTypes::Likely).then(likely).flatten(),
        };
        ty.map_or_else(|| name.to_string(), |ty| format!("{name}: {ty}"))
    }

    fn result_in_words(&self, function: FunctionId) -> Option<String> {
        if let Some(annotation) = self.inference.documented_results.get(&function) {
            return Some(self.annotation_in_words(annotation));
        }
        if self.hir[function].returns.iter().all(Option::is_none) {
            return None;
        }
        let proved = || self.telling((*self.inference.results.get(function)?).into());
        self.telling(self.result_of(function)).or_else(proved)
    }

    fn annotation_in_words(&self, annotation: &Annotation) -> String {
        annotation.describe(&|kinds| self.dialect().describe(kinds))
    }

    /// `ty` in words, unless all that is seen of it is that it may be null.
    pub(super) fn telling(&self, ty: Type) -> Option<String> {
        self.describe(ty).filter(|_| ty.kinds != Types::NULL)
    }
}
