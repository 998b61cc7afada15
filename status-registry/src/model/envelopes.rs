//! An envelope, with the extra data that the macros and the command need.

use std::ops::Deref;

use super::{Cast, Constants, Format, ObjectMember, Shape, Slot};
use crate::diagnostic::Span;

#[derive(Clone, Debug)]
pub struct Envelope {
    /// The format's `source` and `domain` are empty here. They depend on the registry, so the emitter fills them
    /// in.
    pub format: Format,
    pub description: Option<String>,
    pub span: Span,
    /// The name and span of each `{fields.NAME}` that this file wrote for the envelope.
    pub written_fields: Vec<(String, Span)>,
}

impl Deref for Envelope {
    type Target = Format;

    fn deref(&self) -> &Format {
        &self.format
    }
}

impl Envelope {
    /// Returns the templates of the bodies, the issue and the headers.
    pub fn shapes(&self) -> impl Iterator<Item = &Shape> {
        self.bodies().into_iter().chain([&self.issue]).chain(self.headers.iter().map(|(_, shape)| shape))
    }

    pub fn slots(&self) -> Vec<&Slot> {
        self.shapes().flat_map(Shape::slots).collect()
    }

    /// Returns whether a response can have the slot. The template of an issue counts only if a body has `{issues}`.
    pub fn has_slot(&self, wanted: &Slot) -> bool {
        let is_in = |shape: &Shape| shape.has(&|slot| slot == wanted);
        let is_in_body =
            |body: &Shape| is_in(body) || (body.has(&|slot| *slot == Slot::Issues) && is_in(&self.issue));
        self.bodies().into_iter().any(is_in_body) || self.headers.iter().any(|(_, shape)| is_in(shape))
    }

    /// Returns whether the envelope sends the public field with this name.
    pub fn sends_field(&self, name: &str) -> bool {
        self.shapes().any(|shape| shape.has(&|slot| slot.sends_field(name)))
    }

    /// Returns whether a template sends this slot with `:number`.
    pub fn sends_as_number(&self, wanted: &Slot) -> bool {
        let mut shapes = self.shapes().flat_map(Shape::all);
        shapes.any(|shape| matches!(shape, Shape::Slot(slot, Cast::Number, _) if slot == wanted))
    }

    /// Returns the app code of an error that declares none.
    pub fn app_code_for(&self, code: u16, name: &str) -> Option<String> {
        self.code_of_status(code).map(String::from).or_else(|| Some(self.app_codes?.apply(name)))
    }

    /// Returns an error's own constants, followed by the constants that only the envelope gives it.
    pub fn constants_for(&self, code: u16, own: &Constants) -> Constants {
        let mut constants = own.to_vec();
        for constant in self.constants_of_status(code) {
            if constants.iter().all(|(name, _)| *name != constant.0) {
                constants.push(constant.clone());
            }
        }
        constants.into()
    }

    /// Returns the keys in the same object as `"..." = "{fields}"`. No public field may have such a name.
    pub fn taken_names(&self) -> Vec<&str> {
        let spreads_fields = |member: &ObjectMember| {
            member.is_spread() && matches!(member.shape, Shape::Slot(Slot::Fields, ..))
        };
        let members = self.shapes().flat_map(Shape::all).flat_map(|shape| match shape {
            Shape::Object(members) if members.iter().any(spreads_fields) => &members[..],
            _ => &[],
        });
        let collides = |member: &&ObjectMember| match &member.shape {
            _ if member.is_spread() => false,
            // A member such as `id = "{fields.id}"` sends the field under its own name.
            Shape::Slot(slot, ..) => *slot == Slot::Fields || !slot.sends_field(&member.key),
            _ => true,
        };
        members.filter(collides).map(|member| &*member.key).collect()
    }
}
