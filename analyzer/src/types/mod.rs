//! What is known of values: their kinds, their shapes, and how people write both down.

mod display;
mod kinds;
mod members;
mod notation;
mod shapes;

pub use self::{
    kinds::{TypeName, Types},
    members::ObjectModel,
    notation::Annotation,
};
pub(crate) use self::{
    members::{Lookup, Member},
    notation::{Part, Role},
    shapes::{Class, FieldId, Form, Marks, Shape, ShapeId, Shapes, SlotId, Type},
};
