//! The values whose members a script can tell apart without naming them: it prints, compares or
//! walks them, or reaches into them under a computed key.

use mote_syntax::TextRange;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::{
    Analysis, Types,
    hir::{BinaryOp, ExprId, ExprKind, StmtKind, UnaryOp},
    infer::{Callee, Intrinsic, LikelyCallee},
    library::Signature,
    resolve::Resolution,
    types::{Part, Role, ShapeId, Type},
};

/// Where each shape is first used as a whole.
pub(super) struct Exposure<'a> {
    analysis: &'a Analysis,
    places: FxHashMap<ShapeId, TextRange>,
    /// The shapes whose contents are exposed too.
    opened: FxHashSet<ShapeId>,
}

impl Analysis {
    /// The shapes in `ty` and all that they hold, however deep, except those that are `seen` already.
    pub(super) fn shapes_within(&self, ty: Type, seen: &mut FxHashSet<ShapeId>) -> Vec<ShapeId> {
        let shapes = &self.inference.shapes;
        let mut found = Vec::new();
        let mut unvisited = shapes.of(ty).into_vec();
        while let Some(id) = unvisited.pop() {
            let shape = &shapes[id];
            if shape.kind != Types::FUNCTION && seen.insert(id) {
                found.push(id);
                let fields = shape.fields.values().map(|&it| shapes[it].slot);
                let slots = fields.chain([shape.keys, shape.items]);
                unvisited.extend(slots.flat_map(|it| shapes.of(shapes[it])));
            }
        }
        found
    }
}

impl<'a> Exposure<'a> {
    pub(super) fn new(analysis: &'a Analysis) -> Self {
        let mut exposure =
            Self { analysis, places: FxHashMap::default(), opened: FxHashSet::default() };
        for (id, _) in analysis.hir.exprs.iter() {
            exposure.visit(id);
        }
        for stmt in analysis.hir.stmts.values() {
            match stmt.kind {
                StmtKind::ForEach(ref it) => exposure.expose_keys(it.collection),
                StmtKind::Switch { subject: value, .. } | StmtKind::Throw(value) => {
                    exposure.expose_all(value);
                }
                _ => {}
            }
        }
        exposure.visit_what_the_host_reads();
        exposure
    }

    pub(super) fn place_of(&self, shape: ShapeId) -> Option<TextRange> {
        self.places.get(&shape).copied()
    }

    fn expose_keys(&mut self, expr: ExprId) {
        for shape in self.analysis.inference.shapes.of(self.analysis.type_of(expr)) {
            self.places.entry(shape).or_insert(self.analysis.hir[expr].range);
        }
    }

    fn expose_all(&mut self, expr: ExprId) {
        self.expose_type(self.analysis.type_of(expr), self.analysis.hir[expr].range);
    }

    fn expose_type(&mut self, ty: Type, place: TextRange) {
        for shape in self.analysis.shapes_within(ty, &mut self.opened) {
            self.places.entry(shape).or_insert(place);
        }
    }

    fn may_have_members(&self, expr: ExprId) -> bool {
        let kinds = self.analysis.type_of(expr).all_kinds();
        kinds.is_none_or(|it| it.intersects(Types::OBJECT))
    }

    fn visit(&mut self, id: ExprId) {
        let analysis = self.analysis;
        let kind = &analysis.hir[id].kind;
        match *kind {
            ExprKind::Index { object, index } => self.visit_key(object, index),
            ExprKind::Map(ref entries) => entries.iter().for_each(|it| self.visit_key(id, it.0)),
            ExprKind::Call { callee, ref args } => self.visit_call(id, callee, args),
            // `found == null` does not look inside.
            ExprKind::Binary { op: BinaryOp::Equal | BinaryOp::NotEqual, left, right }
                if !self.may_have_members(left) || !self.may_have_members(right) => {}
            ExprKind::Unary {
                op: UnaryOp::Not | UnaryOp::Count | UnaryOp::Dereference, ..
            } => {}
            ExprKind::Intrinsic { name, .. }
                if analysis.dialect().typing().intrinsic(name) != Intrinsic::Unknown => {}
            ExprKind::Binary { .. }
            | ExprKind::Unary { .. }
            | ExprKind::Intrinsic { .. }
            | ExprKind::Template(_)
            | ExprKind::Assign { op: Some(_), .. } => {
                kind.for_each_operand(|it| self.expose_all(it));
            }
            ExprKind::Slice { object, .. } => self.expose_keys(object),
            _ => {}
        }
    }

    fn visit_key(&mut self, object: ExprId, key: ExprId) {
        if !matches!(self.analysis.hir[key].kind, ExprKind::Literal(_)) {
            self.expose_keys(object);
            self.expose_all(key);
        }
    }

    fn visit_call(&mut self, call: ExprId, callee: ExprId, args: &[ExprId]) {
        let Analysis { hir, inference, .. } = self.analysis;
        if matches!(inference.callees.get(call), Some(Callee::Conversion(_))) {
            args.iter().for_each(|&it| self.expose_all(it));
        }
        let receiver = match hir[hir.unwrap_parens(callee)].kind {
            ExprKind::Member { object, .. } => Some(object),
            _ => None,
        };
        for callee in inference.likely_callees(self.analysis.type_of(callee)) {
            let LikelyCallee::Library(item) = callee else { continue };
            let item = &self.analysis.library()[item];
            if let Some(signature) = item.signature() {
                self.visit_library_call(signature, receiver, args);
            }
        }
    }

    fn visit_library_call(
        &mut self,
        signature: &Signature,
        receiver: Option<ExprId>,
        args: &[ExprId],
    ) {
        // `rows.join(',')` prints the rows, and `rows.has(row)` compares them.
        let mut reads_items = signature.returns.plain.intersects(Types::STRING | Types::SHAPED);
        for (index, &arg) in args.iter().enumerate() {
            let is_only_stored =
                signature.param(index).is_some_and(|it| it.ty.parts == [Part::Role(Role::Item)]);
            if !is_only_stored {
                reads_items |= self.may_have_members(arg);
                self.expose_all(arg);
            }
        }
        match receiver {
            Some(receiver) if reads_items => self.expose_all(receiver),
            Some(receiver) => self.expose_keys(receiver),
            None => {}
        }
    }

    fn visit_what_the_host_reads(&mut self) {
        let analysis = self.analysis;
        let library = analysis.library();
        for &binding in &analysis.names.scopes[Resolution::FILE].bindings {
            let name = &analysis.hir[binding].name;
            if library.describes_host() && library.host_may_use(&name.text) {
                let result = analysis.function_of(binding).map(|it| analysis.result_of(it));
                self.expose_type(result.unwrap_or(analysis.type_of_variable(binding)), name.range);
            }
        }
    }
}
