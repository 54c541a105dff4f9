//! Calls: what goes in, and what comes out.

use super::{Callee, Inferrer, LikelyCallee, Value, slots::Site};
use crate::{
    Types,
    hir::{BindingId, ExprId, ExprKind, FunctionId},
    library::Item,
    types::{Form, Marks, ShapeId, SlotId, Type},
};

/// One call, as its callee sees it.
#[derive(Clone, Copy)]
pub(super) struct Call<'h> {
    pub(super) id: ExprId,
    /// What stands before the dot.
    pub(super) receiver: Option<ExprId>,
    pub(super) args: &'h [ExprId],
    pub(super) is_used: bool,
}

impl<'a> Inferrer<'a> {
    pub(super) fn result_slot(&self, function: FunctionId) -> SlotId {
        self.out.shapes[self.out.functions[function]].items
    }

    pub(super) fn call(
        &mut self,
        id: ExprId,
        callee: ExprId,
        args: &[ExprId],
        is_used: bool,
    ) -> Value {
        self.expr(callee);
        self.prefer_method(callee);
        for &arg in args {
            self.expr(arg);
        }
        let receiver = match self.hir[self.hir.unwrap_parens(callee)].kind {
            ExprKind::Member { object, .. } => Some(object),
            _ => None,
        };
        let likely = self.likely_call(Call { id, receiver, args, is_used }, callee);
        let mut likely = self.after_tests(id, likely);
        if args.is_empty() && self.knows_state_for(id) {
            likely = likely.unmarked(Marks::UNTESTED);
        }
        // `require_open(port)` may be the test.
        if self.library_function(id).is_none_or(|it| !it.is_built_in) {
            args.iter().for_each(|&arg| self.note_handled(arg));
        }
        let certain = self.certain_callee(callee);
        match certain {
            Some(certain) => self.out.callees.insert(id, certain),
            None => self.out.callees.remove(id),
        };
        let proved = self.proved_call(certain, callee, args);
        if matches!(certain, Some(Callee::Conversion(_))) {
            return Value::proved(proved);
        }
        Value::new(proved, likely)
    }

    /// zSlip: `{size: 3}.size()` calls the library's method, as the entry is no function.
    fn prefer_method(&mut self, callee: ExprId) {
        let entry = self.likely(callee);
        if let ExprKind::Member { object, name } = &self.hir[callee].kind
            && entry.all_kinds().is_some_and(|it| !it.contains(Types::FUNCTION))
            && !self.reads_property(callee)
            && let Some(method) = self
                .library
                .methods_named(self.likely(*object).kinds & Types::MAP, &name.text)
                .next()
        {
            self.out.types[callee] = self.library_value(method);
        }
    }

    /// The library function that `call` is seen to call.
    pub(super) fn library_function(&self, call: ExprId) -> Option<&'a Item> {
        let ExprKind::Call { callee, .. } = self.hir[call].kind else { return None };
        match self.out.likely_callees(self.likely(callee)).next()? {
            LikelyCallee::Library(item) => Some(&self.library[item]),
            _ => None,
        }
    }

    pub(super) fn never_returns(&self, callee: ExprId) -> bool {
        let mut callees = self.out.likely_callees(self.likely(callee)).peekable();
        callees.peek().is_some()
            && callees.all(|callee| match callee {
                LikelyCallee::Function(function) => self.out.diverging.contains(&function),
                LikelyCallee::Library(item) => {
                    self.library[item].signature().is_some_and(|it| it.returns.kinds.is_empty())
                }
                LikelyCallee::Imported(package, function) => {
                    package.analysis.inference.diverging.contains(&function)
                }
            })
    }

    fn likely_call(&mut self, call: Call<'_>, callee: ExprId) -> Type {
        let ty = self.likely(callee);
        // CovScript of 2017 writes `items.size()` and `items.front()`.
        if call.args.is_empty()
            && self.reads_property(callee)
            && !ty.kinds.contains(Types::FUNCTION)
        {
            return ty;
        }
        let mut result = Type::NOTHING;
        // Melang calls a string by the function that it names, and CovScript a struct by its `op_call`.
        let mut is_unseen = ty.has_gaps()
            || self.traits.storage.has_cells()
                && ty.kinds.intersects(Types::STRING | Types::STRUCT);
        let shapes = self.out.shapes.of(ty);
        for &shape in &shapes {
            let returned = match self.out.shapes[shape].form {
                Form::Function(function) if self.out.shapes[shape].package.is_none() => {
                    self.call_function(function, call)
                }
                Form::Function(function) => self.call_imported(shape, function, call),
                Form::Library(item) => self.call_library(item, call),
                _ => Type::NOTHING,
            };
            result = self.join(result, returned);
        }
        is_unseen |= ty.kinds.contains(Types::TYPE) && self.fact(callee).constant.is_none();
        // Of a method and those that replace it, it is mostly the first that gives null, and is never run.
        if shapes.len() > 1 && self.traits.storage.has_cells() {
            result = result.unmarked(Marks::UNTESTED);
        }
        if is_unseen {
            // A guess is no ground for a warning.
            result = self.join(result, Type::UNKNOWN.marked(ty.marks & Marks::FOREIGN));
            if ty.is_unknown() && call.receiver.is_some() {
                result = result.unmarked(Marks::UNTESTED);
            }
            self.pass_to_unseen(call, shapes.is_empty());
        }
        if result.is_nothing() { result.marked(ty.marks & Marks::GUARDED) } else { result }
    }

    fn pass_to_unseen(&mut self, call: Call<'_>, may_assign: bool) {
        for &arg in call.args {
            self.escape(self.likely(arg));
            if self.traits.storage.has_cells() && may_assign {
                self.write_back_unknown(arg);
            }
        }
    }

    pub(super) fn call_function(&mut self, id: FunctionId, call: Call<'_>) -> Type {
        let function = &self.hir[id];
        let (params, rest) = match function.params.split_last() {
            Some((&last, others)) if function.is_variadic => (others, Some(last)),
            _ => (&function.params[..], None),
        };
        for (index, &param) in params.iter().enumerate() {
            let missing = || self.traits.nothing.types().when(self.traits.pads_arguments).into();
            self.pass(param, call.args.get(index).map_or_else(missing, |&it| self.likely(it)));
        }
        if let Some(rest) = rest {
            let array = self.rest_array(rest);
            for &arg in call.args.iter().skip(params.len()) {
                self.store_item(array, Type::NOTHING, self.likely(arg));
            }
        }
        // Melang: `o.f()` gives `f` its `this`, wherever `f` is defined.
        if let Some(this) =
            function.implicit.filter(|_| !function.is_method && function.name.is_some())
        {
            self.pass(this, call.receiver.map_or(Type::UNKNOWN, |it| self.likely(it)));
        }
        self.walk(Some(id));
        for (&param, &arg) in params.iter().zip(call.args) {
            if self.traits.shares_argument(function, param) {
                self.write_back(param, arg);
            }
        }
        let result = self.read(self.result_slot(id));
        // An importer may replace a method that does nothing.
        let is_abstract = function.is_method && self.hir.is_package && result.kinds == Types::NULL;
        if is_abstract { Type::UNKNOWN } else { result }
    }

    fn rest_array(&mut self, rest: BindingId) -> Type {
        let shape = self.shape_at(Site::Variable(rest), Types::ARRAY, Form::Container);
        self.write(self.out.slots[rest], self.type_of(shape));
        self.type_of(shape)
    }

    fn pass(&mut self, param: BindingId, ty: Type) {
        if self.out.documented_params.contains_key(&param) {
            return self.escape(ty);
        }
        let fitted = self.fit(param, Value::new(Types::empty(), ty)).likely;
        self.write(self.out.slots[param], fitted);
    }

    /// Notes that code which is not seen may call `id` with anything.
    pub(super) fn call_from_outside(&mut self, id: FunctionId) {
        let function = &self.hir[id];
        self.schedule.note_call(Some(id));
        if function.is_struct && self.traits.scoping.functions_are_values() {
            return;
        }
        let this = function.implicit.filter(|_| !function.is_method && function.name.is_some());
        for &param in function.params.iter().chain(&this) {
            if function.is_variadic && function.params.last() == Some(&param) {
                let array = self.rest_array(param);
                self.store_item(array, Type::NOTHING, Type::UNKNOWN);
            } else {
                self.pass(param, Type::UNKNOWN);
            }
        }
    }

    /// Lets the library call each function in `ty` with arguments of the type `argument`.
    pub(super) fn call_back(&mut self, ty: Type, argument: Type) {
        for shape in self.out.shapes.of(ty) {
            match self.out.shapes[shape].form {
                Form::Function(id)
                    if self.out.shapes[shape].package.is_none() && !self.hir[id].is_variadic =>
                {
                    for &param in &self.hir[id].params {
                        self.pass(param, argument);
                    }
                    self.walk(Some(id));
                }
                _ => self.escape(self.type_of(shape)),
            }
        }
    }

    fn call_imported(&mut self, shape: ShapeId, id: FunctionId, call: Call<'_>) -> Type {
        let Some(package) = self.out.shapes[shape].package.clone() else { return Type::UNKNOWN };
        let function = &package.analysis.hir[id];
        self.pass_to_unseen(call, false);
        for (&param, &arg) in function.params.iter().zip(call.args) {
            if self.traits.shares_argument(function, param)
                && package.analysis.inference.written.contains(&param)
            {
                self.write_back_unknown(arg);
            }
        }
        self.read(self.out.shapes[shape].items)
    }
}
