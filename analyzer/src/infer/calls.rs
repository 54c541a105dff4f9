//! Calls and `new`: what is called, what goes in and what comes out.

use std::sync::Arc;

use super::{Fact, Inference, Inferrer, Value, slots::Site};
use crate::{
    Constant, TypeName, Types,
    hir::{BindingId, ExprId, ExprKind, FunctionId, Hir, Name},
    library::{Item, ItemId},
    packages::Package,
    resolve::{Resolution, SymbolKind, Target},
    types::{Form, Marks, ShapeId, SlotId, Type},
};

/// What a call is certain to call.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Callee {
    Function(FunctionId),
    /// A library function or method.
    Library(ItemId),
    Conversion(TypeName),
}

/// What a call is seen to call.
#[derive(Clone, Copy, Debug)]
pub(crate) enum LikelyCallee<'a> {
    Function(FunctionId),
    Imported(&'a Arc<Package>, FunctionId),
    Library(ItemId),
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

    /// The functions that the values of `ty` are seen to be.
    pub(crate) fn likely_callees(&self, ty: Type) -> impl Iterator<Item = LikelyCallee<'_>> {
        self.shapes.of(ty).into_iter().filter_map(|id| {
            let shape = &self.shapes[id];
            match (&shape.form, &shape.package) {
                (&Form::Function(function), None) => Some(LikelyCallee::Function(function)),
                (&Form::Function(function), Some(package)) => {
                    Some(LikelyCallee::Imported(package, function))
                }
                (&Form::Library(item), _) if shape.kind == Types::FUNCTION => {
                    Some(LikelyCallee::Library(item))
                }
                _ => None,
            }
        })
    }

    /// The one function that a value of `ty` is, as far as can be seen.
    pub(crate) fn only_callee(&self, ty: Type) -> Option<LikelyCallee<'_>> {
        let mut callees = self.likely_callees(ty);
        callees.next().filter(|_| callees.next().is_none() && !ty.has_gaps() && !ty.is_guarded())
    }
}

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

    fn certain_callee(&self, expr: ExprId) -> Option<Callee> {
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

    /// The library methods that `object.name()` may call; `None` if it may call a value's own member.
    fn possible_methods(&self, object: ExprId, name: &str) -> Option<impl Iterator<Item = ItemId>> {
        let receiver = self.fact(object).types;
        let is_uncertain = self.traits.storage.has_cells()
            && (receiver == Types::STRUCT || receiver.bits().count_ones() > 1);
        let may_be_entry = receiver.contains(Types::MAP) && self.hir.member_names.contains(name);
        (!is_uncertain && !may_be_entry).then(|| self.library.methods_named(receiver, name))
    }

    fn proved_call(&mut self, certain: Option<Callee>, callee: ExprId, args: &[ExprId]) -> Fact {
        let kinds_from =
            |item: ItemId| self.library[item].signature().map_or(Types::ANY, |it| it.returns.kinds);
        match (certain, args) {
            (Some(Callee::Function(function)), _) => {
                self.walk(Some(function));
                self.schedule.note_read(self.result_slot(function));
                self.out.results[function].into()
            }
            (Some(Callee::Library(item)), &[only])
                if let Some(argument) = &self.fact(only).constant
                    && let Some(result) =
                        self.dialect.fold_call(&self.library[item].name, argument) =>
            {
                result.into()
            }
            (Some(Callee::Library(item)), _) => kinds_from(item).into(),
            (Some(Callee::Conversion(_)), &[value]) if self.fact(value).types.is_empty() => {
                Fact::NOTHING
            }
            (Some(Callee::Conversion(ty)), &[value]) => {
                self.dialect.convert(ty, self.fact(value)).unwrap_or(Fact::NOTHING)
            }
            (Some(Callee::Conversion(ty)), _) => ty.types().into(),
            (None, _) => match &self.hir[callee].kind {
                ExprKind::Member { object, .. } if self.fact(*object).types.is_empty() => {
                    Fact::NOTHING
                }
                ExprKind::Member { object, name } => {
                    let methods = self.possible_methods(*object, &name.text).into_iter().flatten();
                    methods.map(kinds_from).reduce(Types::union).unwrap_or(Types::ANY).into()
                }
                _ => Fact::ANY,
            },
        }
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

    fn call_function(&mut self, id: FunctionId, call: Call<'_>) -> Type {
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

    pub(super) fn new_instance(
        &mut self,
        id: ExprId,
        callee: ExprId,
        args: &[ExprId],
        values: &[(Option<Name>, ExprId)],
    ) -> Value {
        let function = self.names.function(callee);
        if self.traits.scoping.functions_are_values() {
            let proved = match self.names.target(callee) {
                _ if self.traits.scoping.is_by_use() => Types::ANY,
                Some(Target::Library(item)) => self.dialect.result_of(&self.library[item].name),
                _ => function.map_or(Types::ANY, |_| Types::STRUCT),
            };
            return Value::new(proved, self.instance(id, callee));
        }
        // wrench: `new Point(1) { y = 2 }` runs `Point` as a function, and then sets members.
        let Some(function) = function else {
            for &operand in args.iter().chain(values.iter().map(|(_, value)| value)) {
                self.escape(self.likely(operand));
            }
            return Value::new(Types::STRUCT, Type::FOREIGN);
        };
        self.out.callees.insert(id, Callee::Function(function));
        self.call_function(function, Call { id, receiver: None, args, is_used: false });
        let shape = self.instance_of(function);
        let mut in_order = self.names.members(function);
        for (name, value) in values {
            let next = in_order.next().map(|it| &self.hir[it].name);
            if let Some(name) = name.as_ref().or(next) {
                self.write_field(shape, &name.text, None, self.likely(*value));
            }
        }
        Value::new(Types::STRUCT, self.type_of(shape))
    }

    /// An instance, made at `site`, of the type that the expression `ty` gives.
    pub(super) fn instance(&mut self, site: ExprId, ty: ExprId) -> Type {
        let types = self.likely(ty);
        let mut result = types.unseen_part();
        let shapes = self.out.shapes.of(types);
        // Melang: `$File` needs no variable, and `$kind` takes the set's name from a string.
        if shapes.is_empty() && !types.is_nothing() {
            let spelt = self.hir.name(ty).map_or("", |it| &it.text);
            return self.library_instance(site, spelt).marked(types.marks & Marks::FOREIGN);
        }
        for shape in shapes {
            let made = match self.out.shapes[shape].form {
                Form::Type(instance) => self.type_of(instance),
                Form::Library(item) => self.library_instance(site, &self.library[item].name),
                _ => Type::UNKNOWN,
            };
            result = self.join(result, made);
        }
        result
    }

    fn library_instance(&mut self, site: ExprId, name: &str) -> Type {
        match self.typing.made_by_new(name) {
            Some(written) => self.written_type(written, Site::Expr(site), Type::NOTHING),
            None => Type::UNKNOWN,
        }
    }
}
