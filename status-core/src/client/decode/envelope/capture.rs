//! The result of matching a template against a response: what stood in the place of each slot.

use alloc::string::String;
use alloc::vec::Vec;

use crate::envelope::format::{self, Absent, Cast, Slot};
use crate::json::Member;

pub(super) struct Capture<'a> {
    pub slot: &'a Slot,
    pub cast: Cast,
    pub value: Captured<'a>,
    /// False if the value may be incomplete, or may belong to another slot.
    pub is_certain: bool,
}

pub(super) enum Captured<'a> {
    /// A JSON value, and what the template sends in this place for a slot that has no value.
    Json(&'a str, Absent),
    /// A part of a string, of a header or of a text body.
    Text(String),
    /// The members that a spread (`"..."`) received, and the template of the object that has the spread.
    Spread(Vec<Member<'a>>, &'a [format::ObjectMember]),
    /// The slot had no value.
    Absent,
    /// A string of several slots was left out, so this slot or another had no value.
    Dropped,
}

/// How well a value fits its template, from worst to best.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Fit {
    /// The value is something else: it has another JSON type, or other literals.
    Wrong,
    /// Another server may have sent it. For example, it has more members than the template.
    Loose,
    /// The template could have rendered it.
    Exact,
}

pub(super) struct Matched<'a> {
    pub captures: Vec<Capture<'a>>,
    pub fit: Fit,
    /// A string or a list could be split in more than one way.
    pub is_ambiguous: bool,
}

impl<'a> Matched<'a> {
    pub fn nothing(fit: Fit) -> Self {
        Matched { captures: Vec::new(), fit, is_ambiguous: false }
    }

    pub fn slot(slot: &'a Slot, cast: Cast, value: Captured<'a>, is_exact: bool) -> Self {
        let captures = alloc::vec![Capture { slot, cast, value, is_certain: true }];
        Matched { captures, fit: if is_exact { Fit::Exact } else { Fit::Loose }, is_ambiguous: false }
    }

    /// Adds the match of an inner value. An inner value that is wrong makes the whole only loose.
    pub fn add(&mut self, inner: Matched<'a>) {
        self.captures.extend(inner.captures);
        self.fit = self.fit.min(inner.fit.max(Fit::Loose));
        self.is_ambiguous |= inner.is_ambiguous;
    }

    pub fn uncertain(mut self) -> Self {
        for capture in &mut self.captures {
            capture.is_certain = false;
        }
        self
    }
}
