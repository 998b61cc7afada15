//! The parsed templates of an envelope.

use alloc::string::String;
use alloc::vec::Vec;

use super::{List, Slot, Text};
use crate::{json, words};

/// The key whose value is an object that is merged into the surrounding object.
pub const SPREAD: &str = "...";

/// A template, or a part of a template.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Shape {
    /// JSON that is sent unchanged.
    Literal(Text),
    /// A string that is exactly one slot, such as `"{status}"`. The value keeps its JSON type.
    Slot(Slot, Cast, Absent),
    /// A string with slots in it, as pairs of literal text and the slot that follows the text.
    Text(List<(Text, Option<Slot>)>),
    Object(List<ObjectMember>),
    List(List<Shape>),
}

/// A key and its template, in an object.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ObjectMember {
    pub key: Text,
    /// The key as `json::key` writes it, so that it is not escaped again for each response.
    pub prefix: Text,
    pub shape: Shape,
}

words!(
    /// The JSON type that a slot's value is converted to: `:text` or `:number`.
    Cast { AsItIs = "", Text = "text", Number = "number" }
);

words!(
    /// What is sent for a slot that has no value: nothing, `:null` or `:empty`.
    Absent { Nothing = "", Null = "null", Empty = "empty" }
);

impl ObjectMember {
    pub fn new(key: &str, shape: Shape) -> Self {
        ObjectMember { key: String::from(key).into(), prefix: json::key(key).into(), shape }
    }

    pub fn is_spread(&self) -> bool {
        self.key == SPREAD
    }
}

impl Shape {
    /// Returns this shape and every shape inside it.
    pub fn all(&self) -> Vec<&Shape> {
        let mut all = Vec::from([self]);
        match self {
            Shape::Object(members) => members.iter().for_each(|member| all.append(&mut member.shape.all())),
            Shape::List(items) => items.iter().for_each(|item| all.append(&mut item.all())),
            _ => {}
        }
        all
    }

    /// Returns every slot, at any depth.
    pub fn slots(&self) -> Vec<&Slot> {
        let mut slots = Vec::new();
        for shape in self.all() {
            match shape {
                Shape::Slot(slot, ..) => slots.push(slot),
                Shape::Text(parts) => slots.extend(parts.iter().filter_map(|(_, slot)| slot.as_ref())),
                _ => {}
            }
        }
        slots
    }

    /// Returns whether any slot, at any depth, passes the test. Unlike `slots`, this does not allocate.
    pub fn has(&self, is_wanted: &dyn Fn(&Slot) -> bool) -> bool {
        match self {
            Shape::Literal(_) => false,
            Shape::Slot(slot, ..) => is_wanted(slot),
            Shape::Text(parts) => parts.iter().any(|(_, slot)| slot.as_ref().is_some_and(is_wanted)),
            Shape::Object(members) => members.iter().any(|member| member.shape.has(is_wanted)),
            Shape::List(items) => items.iter().any(|item| item.has(is_wanted)),
        }
    }
}
