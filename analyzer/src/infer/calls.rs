use super::{Fact, FailureKind, Inference, Inferrer};
use crate::{
    Constant, TypeName, Types,
    dialect::Outcome,
    hir::{BindingId, ExprId, ExprKind, FunctionId, Hir},
    library::{ItemId, Signature},
    resolve::{Resolution, SymbolKind, Target},
};

/// What a call is certain to call.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Callee {
    Function(FunctionId),
    /// A library function or method.
    Library(ItemId),
    Conversion(TypeName),
}

impl Inference {
    pub(crate) fn function_of(
        &self,
        binding: BindingId,
        hir: &Hir,
        names: &Resolution,
    ) -> Option<FunctionId> {
        match &names.symbols[binding] {
            symbol if symbol.is_reassigned => None,
            symbol if let SymbolKind::Function(function) = symbol.kind => Some(function),
            _ if let ExprKind::Function(function) = hir[*self.initializers.get(binding)?].kind => {
                Some(function)
            }
            _ => None,
        }
    }
}

impl Inferrer<'_> {
    pub(super) fn call(&mut self, call: ExprId, callee: ExprId, args: &[ExprId]) -> Outcome {
        let types = self.fact(callee).types;
        if !types.intersects(Types::FUNCTION | Types::TYPE) && !self.dialect.traits().has_cells {
            return Err(format!(
                "a value of type {} cannot be called",
                self.dialect.describe(types)
            ));
        }
        let Some(known) = self.callee(callee) else {
            return Ok(self.uncertain_method_result(callee).into());
        };
        self.out.callees.insert(call, known);
        Ok(match (known, args) {
            (Callee::Function(function), _) => self.call_function(call, function, args).into(),
            (Callee::Library(item), &[only])
                if let Some(argument) = &self.fact(only).constant
                    && let Some(result) =
                        self.dialect.fold_call(&self.library[item].name, argument) =>
            {
                result.into()
            }
            (Callee::Library(item), _) => {
                let library = self.library;
                library[item].signature().map_or(Fact::ANY, |it| self.call_library(it, args).into())
            }
            (Callee::Conversion(ty), &[value]) => self.dialect.convert(ty, self.fact(value))?,
            (Callee::Conversion(ty), _) => ty.types().into(),
        })
    }

    fn callee(&self, expr: ExprId) -> Option<Callee> {
        if let Some(Constant::Type(ty)) = self.fact(expr).constant {
            return Some(Callee::Conversion(ty));
        }
        let expr = self.hir.unwrap_parens(expr);
        match (self.names.target(expr), &self.hir[expr].kind) {
            // A caller may have a function of its own by this name.
            (Some(Target::Binding(_)), _) if self.names.is_dynamic(expr) => None,
            (Some(Target::Library(item)), _) => {
                self.library[item].signature().map(|_| Callee::Library(item))
            }
            (Some(Target::Binding(binding)), _) => {
                self.out.function_of(binding, self.hir, self.names).map(Callee::Function)
            }
            (None, &ExprKind::Function(function)) => Some(Callee::Function(function)),
            (None, ExprKind::Member { object, name }) => {
                let mut methods = self.possible_methods(*object, &name.text)?;
                methods.next().filter(|_| methods.next().is_none()).map(Callee::Library)
            }
            _ => None,
        }
    }

    /// The library methods that `object.name()` may call; `None` if it may call a map's entry.
    fn possible_methods(&self, object: ExprId, name: &str) -> Option<impl Iterator<Item = ItemId>> {
        let receiver = self.fact(object).types;
        let is_uncertain = self.dialect.traits().has_cells
            && (receiver == Types::STRUCT || receiver.bits().count_ones() > 1);
        let may_be_entry =
            is_uncertain || receiver.contains(Types::MAP) && self.hir.member_names.contains(name);
        (!may_be_entry).then(|| self.library.methods_named(receiver, name))
    }

    fn uncertain_method_result(&self, callee: ExprId) -> Types {
        let ExprKind::Member { object, name } = &self.hir[callee].kind else { return Types::ANY };
        let methods = self.possible_methods(*object, &name.text).into_iter().flatten();
        let results = methods.filter_map(|method| Some(self.library[method].signature()?.returns));
        results.reduce(Types::union).unwrap_or(Types::ANY)
    }

    fn call_function(&mut self, call: ExprId, id: FunctionId, args: &[ExprId]) -> Types {
        let function = &self.hir[id];
        if function.params.len() == args.len() && !self.damage.touches(function.params_range) {
            for (&param, &arg) in function.params.iter().zip(args) {
                if let Some(ty) = self.hir[param].ty {
                    self.fit(Some(ty), self.fact(arg).clone(), self.hir[arg].range, Some(param));
                }
            }
        }
        // What a function returns is known once the walk has passed it.
        let is_behind = function.range.end() <= self.hir[call].range.start();
        if is_behind { self.result_of(id) } else { Types::ANY }
    }

    fn call_library(&mut self, signature: &Signature, args: &[ExprId]) -> Types {
        if let (Some(types), Some(&first)) = (signature.assigns, args.first()) {
            self.assign(first, types.into(), self.hir[first].range);
        }
        for (index, &arg) in args.iter().enumerate().filter(|_| signature.accepts(args.len())) {
            let given = self.fact(arg).types;
            if let Some(param) =
                signature.param(index).filter(|param| !param.types.intersects(given))
            {
                let (wanted, given) =
                    (self.dialect.describe(param.types), self.dialect.describe(given));
                let message = format!("`{}` must be {wanted}, but this is {given}", param.name);
                self.fail(FailureKind::Store(None), self.hir[arg].range, message);
            }
        }
        signature.returns
    }
}
