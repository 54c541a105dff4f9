//! What is known of variables, functions and structs before anything is walked.

use mote_syntax::{TextRange, TextSize};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;
use smol_str::SmolStr;

use super::{Fact, Inferrer, Script, slots::Site};
use crate::{
    Constant, TypeName, Types,
    hir::{BindingId, Declaration, ExprKind, FunctionId, Namespace, StmtKind},
    resolve::{Access, Resolution, SymbolKind},
    types::{Form, Type},
};

/// Where each variable is assigned to.
pub(super) struct Variables {
    /// In text order.
    writes: Vec<(TextSize, BindingId)>,
    /// Those that can change while their own function calls another.
    pub(super) shared: FxHashSet<BindingId>,
    /// The members of all structs, by name.
    pub(super) members: FxHashMap<SmolStr, SmallVec<[BindingId; 2]>>,
}

impl Variables {
    pub(super) fn new(Script { hir, names, .. }: Script<'_>) -> Self {
        let mut variables = Self {
            writes: Vec::new(),
            shared: FxHashSet::default(),
            members: FxHashMap::default(),
        };
        for reference in names.references.iter().filter(|it| it.access != Access::Read) {
            let Some(binding) = names.binding(reference.expr) else { continue };
            if reference.access != Access::Declare {
                variables.writes.push((hir[reference.expr].range.start(), binding));
            }
            if names.scopes[reference.scope].function != names.function_around(binding) {
                variables.shared.insert(binding);
            }
        }
        variables.writes.sort_unstable();
        variables
    }

    pub(super) fn written_in(&self, range: TextRange) -> &[(TextSize, BindingId)] {
        let start = self.writes.partition_point(|it| it.0 < range.start());
        let end = self.writes.partition_point(|it| it.0 <= range.end());
        &self.writes[start..end]
    }
}

impl Inferrer<'_> {
    /// Whether the walk sees every change of `binding`, in the order in which they happen.
    pub(super) fn is_followed(&self, binding: BindingId) -> bool {
        self.names.function_around(binding) == self.schedule.current
            && !self.variables.shared.contains(&binding)
    }

    pub(super) fn declare_everything(&mut self) {
        self.out.written = self.variables.writes.iter().map(|it| it.1).collect();
        for (binding, _) in self.hir.bindings.iter() {
            self.out.slots.insert(binding, self.out.shapes.slots.alloc(Type::NOTHING));
        }
        for (id, _) in self.hir.functions.iter() {
            self.out.functions.insert(id, self.out.shapes.add(Types::FUNCTION, Form::Function(id)));
            self.out.results.insert(id, Types::empty());
        }
        self.find_initializers();
        for (id, _) in self.hir.functions.iter() {
            self.declare_function(id);
        }
        for (binding, _) in self.names.symbols.iter() {
            self.declare_symbol(binding);
        }
        self.read_doc_comments();
        self.open_to_the_outside();
    }

    /// Starts what is proved of each variable: nothing if the walk sees its first value, and else anything.
    fn find_initializers(&mut self) {
        for (binding, symbol) in self.names.symbols.iter() {
            let types = match symbol.kind {
                SymbolKind::Function(it)
                    if self.hir[it].is_struct && self.traits.scoping.functions_are_values() =>
                {
                    Types::TYPE
                }
                SymbolKind::Function(_) => Types::FUNCTION,
                SymbolKind::Namespace(_) | SymbolKind::Import(Some(_)) => Types::MAP,
                _ => self.declared_types(binding),
            };
            self.out.bindings.insert(binding, types.into());
        }
        for stmt in self.hir.stmts.values() {
            match &stmt.kind {
                StmtKind::Declare(it) if self.is_sound(it, stmt.range) => self.initialize(it),
                StmtKind::ForEach(it) => {
                    for &binding in &it.variables.bindings {
                        self.start_empty(binding);
                    }
                }
                _ => {}
            }
        }
        // wrench: `var n = 0` is an assignment that declares its target.
        for expr in self.hir.exprs.values() {
            if let ExprKind::Assign { op: None, target, value } = expr.kind
                && let Some(binding) = self.hir.name(target).and_then(|name| name.declares)
                && self.names.symbols.contains_idx(binding)
                && !self.names.is_in_context(binding)
                && !self.traits.storage.has_cells()
            {
                self.start_empty(binding);
                self.out.initializers.insert(binding, value);
            }
        }
    }

    /// Whether each name of a declaration gets the value that it seems to get.
    pub(super) fn is_sound(&self, declaration: &Declaration, range: TextRange) -> bool {
        let Declaration { bindings, values, is_constant, is_unpacked, .. } = declaration;
        // No syntax error inside brackets changes the kind of what they make.
        let is_bracketed = matches!(values[..], [only] if matches!(
            self.hir[only].kind,
            ExprKind::Function(_) | ExprKind::Array(_) | ExprKind::Map(_)
        ));
        let is_paired = values.len() == bindings.len() || values.is_empty() && !is_constant;
        is_paired && !is_unpacked && (is_bracketed || !self.script.damage.touches(range))
    }

    fn initialize(&mut self, declaration: &Declaration) {
        for (index, &binding) in declaration.bindings.iter().enumerate() {
            match declaration.values.get(index) {
                Some(&value) => {
                    self.start_empty(binding);
                    self.out.initializers.insert(binding, value);
                }
                None if self.names.symbols[binding].is_reassigned => {
                    self.out.bindings[binding] = Types::NULL.into();
                }
                None => self.out.bindings[binding] = Constant::Null.into(),
            }
        }
    }

    fn start_empty(&mut self, binding: BindingId) {
        // CovScript: `link b = a` and `f(a)` give others the means to change `a`.
        if !self.traits.storage.has_cells() || self.names.symbols[binding].is_constant {
            self.out.bindings[binding] = Fact::NOTHING;
        }
    }

    fn declared_types(&self, binding: BindingId) -> Types {
        let declared = self.hir[binding].ty.map_or(Types::ANY, TypeName::types);
        // A `float` variable takes `infinite` too.
        declared | Types::INFINITE.when(declared.contains(Types::FLOAT))
    }

    pub(super) fn forget_all_but_constants(&mut self) {
        for (binding, symbol) in self.names.symbols.iter() {
            if symbol.is_reassigned || self.out.bindings[binding].constant.is_none() {
                let declared = self.declared_types(binding);
                self.out.bindings[binding].types |= declared;
            }
        }
        for result in self.out.results.values_mut() {
            *result = Types::ANY;
        }
    }

    fn declare_function(&mut self, id: FunctionId) {
        let function = &self.hir[id];
        if self.names.is_constructed(id) {
            self.instance_of(id);
        }
        let Some(implicit) = function.implicit else { return };
        let own = match self.struct_of(id) {
            Some(owner) => self.instance_of(owner),
            // CovScript: in `[](n) -> self(n - 1)`, `self` is the lambda.
            None if function.name.is_none() => self.out.functions[id],
            // Melang: `this` is whatever the function is called on.
            None => return,
        };
        self.write(self.out.slots[implicit], self.type_of(own));
    }

    /// The struct that `id` is, or is a method of.
    fn struct_of(&self, id: FunctionId) -> Option<FunctionId> {
        let function = &self.hir[id];
        if function.is_struct {
            return Some(id);
        }
        self.names.function_around(function.name.filter(|_| function.is_method)?)
    }

    fn declare_symbol(&mut self, binding: BindingId) {
        let ty = match self.names.symbols[binding].kind {
            SymbolKind::Function(id)
                if self.hir[id].is_struct && self.traits.scoping.functions_are_values() =>
            {
                let instance = self.instance_of(id);
                let shape = self.shape_at(Site::Type(id), Types::TYPE, Form::Type(instance));
                self.type_of(shape)
            }
            SymbolKind::Function(id) => self.type_of(self.out.functions[id]),
            SymbolKind::Namespace(scope) => {
                let shape = self.out.shapes.add(Types::MAP, Form::Namespace);
                self.out.shapes.shapes[shape].has_unnamed = self.names.scopes[scope].has_using;
                self.add_members(shape, scope);
                self.type_of(shape)
            }
            SymbolKind::Import(Some(module)) => self.library_value(module),
            SymbolKind::Import(None) => Type::FOREIGN,
            _ => return,
        };
        self.write(self.out.slots[binding], ty);
    }

    /// Accounts for what a host, an importer, a debugger or a caller may do.
    fn open_to_the_outside(&mut self) {
        let unbound =
            self.names.references.iter().filter(|it| self.names.target(it.expr).is_none());
        // CovScript: in `function f(); n = 1; end`, `n` is a caller's.
        let assigned_by_callees: FxHashSet<_> = unbound
            .filter(|it| it.access != Access::Read && self.names.is_dynamic(it.expr))
            .filter_map(|it| Some(&self.hir.name(it.expr)?.text))
            .collect();
        let loop_variables: FxHashSet<_> =
            self.hir.loop_targets().filter_map(|it| self.names.binding(it)).collect();
        let helpers = self.helpers();
        for (binding, symbol) in self.names.symbols.iter() {
            match symbol.kind {
                SymbolKind::Function(function)
                    if self.is_exported(binding) && !helpers.contains(&binding) =>
                {
                    self.call_from_outside(function);
                }
                SymbolKind::Variable
                    if self.is_set_outside(binding, loop_variables.contains(&binding))
                        || assigned_by_callees.contains(&self.hir[binding].name.text) =>
                {
                    self.share(binding);
                }
                _ => {}
            }
        }
        // Melang: `@f() $(&n) { n = 1; }`
        for function in self.hir.functions.values() {
            for &(inner, outer) in &function.captures {
                if function.references.contains(&inner)
                    && self.out.written.contains(&inner)
                    && let Some(outer) = self.names.binding(outer)
                {
                    self.share(outer);
                }
            }
        }
        let environment = self.script.environment;
        if environment.shares_globals || environment.is_debugged {
            for (binding, _) in self.names.symbols.iter().filter(|it| it.1.is_reassigned) {
                let declared = self.declared_types(binding);
                self.out.bindings[binding].types |= declared;
            }
        }
    }

    /// Notes that code which is not seen may assign to `binding`.
    pub(super) fn share(&mut self, binding: BindingId) {
        self.variables.shared.insert(binding);
        self.write(self.out.slots[binding], Type::UNKNOWN);
    }

    /// The functions that a host could call, but is not known to, and that the script calls itself.
    /// wrench: in `function loop() { blink(3); }`, `blink` is taken to get ints alone.
    fn helpers(&self) -> FxHashSet<BindingId> {
        if !self.traits.host_reaches_in || self.script.environment.shares_globals {
            return FxHashSet::default();
        }
        let (mut called, mut named) = (FxHashSet::default(), FxHashSet::default());
        for reference in &self.names.references {
            let (Some(binding), Some(name)) =
                (self.names.binding(reference.expr), self.hir.name(reference.expr))
            else {
                continue;
            };
            let SymbolKind::Function(function) = self.names.symbols[binding].kind else { continue };
            if name.namespace != Namespace::Function || self.library.is_entry_point(&name.text) {
                named.insert(binding);
            } else if !self.hir[function].range.contains_range(name.range) {
                called.insert(binding);
            }
        }
        &called - &named
    }

    fn is_exported(&self, binding: BindingId) -> bool {
        let owner = self.names.function_around(binding);
        let is_top_level = self.names.symbols[binding].scope == Resolution::FILE;
        let is_for_host = self.script.environment.shares_globals
            || self.library.host_may_use(&self.hir[binding].name.text);
        is_top_level && is_for_host
            || self.hir.is_package && owner.is_none_or(|it| self.hir[it].is_struct)
    }

    fn is_set_outside(&self, binding: BindingId, is_loop_variable: bool) -> bool {
        let symbol = &self.names.symbols[binding];
        let name = &self.hir[binding].name.text;
        let first_value = self.out.initializers.get(binding);
        let is_filled_in_later = match first_value {
            // CovScript: `var on_close = null`, in a package.
            Some(&value) => matches!(self.hir[value].kind, ExprKind::Literal(Constant::Null)),
            // wrench: `blank level;`, but not `for (var level : levels)`.
            None => !is_loop_variable && !self.traits.scoping.is_by_use(),
        };
        let is_never_given = first_value.is_none()
            && self.out.bindings[binding].constant.is_none()
            && !self.out.written.contains(&binding)
            && !(self.names.is_member(binding) && self.hir.member_names.contains(name));
        let is_in_repl = self.script.environment.shares_globals && symbol.scope == Resolution::FILE;
        is_never_given
            || self.names.is_in_context(binding)
            || self.library.host_global(name).is_some()
            || !symbol.is_constant
                && (is_in_repl || is_filled_in_later && self.is_exported(binding))
    }
}
