//! Renders an error in an envelope. It cannot fail: what has no value is left out.

use alloc::string::String;
use alloc::vec::Vec;

use super::fields;
use super::slots::{self, close};
use crate::Issue;
use crate::envelope::format::{Absent, Cast, Format, Member, Shape, Slot, Syntax, Text};
use crate::error::view::View;
use crate::json;
use crate::json::members;
use crate::json::{write_escaped, write_string};

/// What a shape gave. The later ones outrank the earlier as what an object or a list holds.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Written {
    Literal,
    /// The caller cuts off what was appended.
    Nothing,
    Value,
}

struct Writer<'a> {
    view: View<'a>,
    format: &'a Format,
    /// The one whose template is being written.
    issue: Option<&'a Issue>,
}

pub(super) fn render(view: View<'_>, format: &Format, out: &mut Vec<u8>) {
    let writer = Writer { view, format, issue: None };
    let body = format.body_for(!view.issues().is_empty());
    if format.syntax_of(body) != Syntax::Json {
        return out.extend_from_slice(writer.plain(body, format.syntax).0.as_bytes());
    }
    // An object or a list is whole even with nothing in it.
    if writer.shape(body, out) == Written::Nothing && !matches!(body, Shape::Object(_) | Shape::List(_)) {
        out.clear();
        out.extend_from_slice(match body {
            Shape::Slot(slot @ (Slot::Fields | Slot::Issues | Slot::IssuesByField), ..) => empty(slot),
            _ => b"null",
        });
    }
}

/// The value of one of the envelope's headers, if each of its slots has one.
pub(super) fn header(view: View<'_>, format: &Format, shape: &Shape) -> Option<String> {
    let (text, is_whole) = Writer { view, format, issue: None }.plain(shape, Syntax::Text);
    is_whole.then_some(text)
}

fn empty(slot: &Slot) -> &'static [u8] {
    match slot {
        Slot::Fields | Slot::IssuesByField => b"{}",
        Slot::Issues => b"[]",
        _ => b"\"\"",
    }
}

impl Writer<'_> {
    fn shape(&self, shape: &Shape, out: &mut Vec<u8>) -> Written {
        let start = out.len();
        let has_value = match shape {
            Shape::Literal(json) => {
                out.extend_from_slice(json.as_bytes());
                return Written::Literal;
            }
            Shape::Slot(slot, cast, absent) => self.value(slot, *cast, *absent, out),
            Shape::Text(parts) => self.text(parts, out),
            Shape::Object(members) => return self.object(members, out),
            Shape::List(items) => {
                let mut holds = Written::Literal;
                items.iter().for_each(|item| self.item(",", item, &mut holds, out));
                close(b"[]", start, out);
                return holds;
            }
        };
        if has_value { Written::Value } else { Written::Nothing }
    }

    fn value(&self, slot: &Slot, cast: Cast, absent: Absent, out: &mut Vec<u8>) -> bool {
        let start = out.len();
        if self.slot(slot, out) && (cast == Cast::AsItIs || self::cast(slot, cast, start, out)) {
            return true;
        }
        match (absent, slot, &out[start..]) {
            (Absent::Nothing, ..) => return false,
            // A field that is an empty list or object is its own empty value.
            (Absent::Empty, Slot::Field(_), b"[]" | b"{}") if cast == Cast::AsItIs => {}
            _ => {
                out.truncate(start);
                out.extend_from_slice(if absent == Absent::Null { b"null" } else { empty(slot) });
            }
        }
        true
    }

    fn item(&self, prefix: &str, shape: &Shape, holds: &mut Written, out: &mut Vec<u8>) {
        let start = out.len();
        out.extend_from_slice(prefix.as_bytes());
        // Most are slots, which need not pay for the recursion.
        let written = match shape {
            Shape::Slot(slot, cast, absent) if self.value(slot, *cast, *absent, out) => Written::Value,
            Shape::Slot(..) => Written::Nothing,
            _ => self.shape(shape, out),
        };
        if written == Written::Nothing {
            out.truncate(start);
        }
        if written > *holds {
            *holds = written;
        }
    }

    fn object(&self, members: &[Member], out: &mut Vec<u8>) -> Written {
        let (start, mut holds) = (out.len(), Written::Literal);
        for member in members {
            if !member.is_spread() {
                self.item(&member.prefix, &member.shape, &mut holds, out);
            } else if self.spread(&member.shape, members, out) {
                holds = Written::Value;
            } else if holds == Written::Literal {
                holds = Written::Nothing;
            }
        }
        close(b"{}", start, out);
        holds
    }

    /// Leaves out the keys of `others`, present or not, so that none is sent twice or mistaken for one.
    fn spread(&self, shape: &Shape, others: &[Member], out: &mut Vec<u8>) -> bool {
        let start = out.len();
        let is_taken = |key: &str| others.iter().any(|other| !other.is_spread() && other.key == key);
        if let Shape::Slot(Slot::Fields, Cast::AsItIs, _) = shape {
            fields::write(self.view, &is_taken, false, out);
        } else if self.shape(shape, out) == Written::Value {
            rewrite_members(start, &is_taken, Cast::AsItIs, out);
        } else {
            out.truncate(start);
        }
        out.len() > start
    }

    fn slot(&self, slot: &Slot, out: &mut Vec<u8>) -> bool {
        if matches!(slot, Slot::Issues) {
            self.issues(out)
        } else {
            slots::write(slot, self.view, self.issue, out)
        }
    }

    fn issues(&self, out: &mut Vec<u8>) -> bool {
        let (start, mut holds) = (out.len(), Written::Literal);
        for issue in self.view.issues().iter().filter(|_| self.issue.is_none()) {
            Writer { issue: Some(issue), ..*self }.item(",", &self.format.issue, &mut holds, out);
        }
        close(b"[]", start, out)
    }

    fn slot_text(&self, slot: &Slot) -> Option<String> {
        let mut json = Vec::new();
        self.slot(slot, &mut json).then(|| json::text_of_json(json::into_text(json)))
    }

    fn text(&self, parts: &[(Text, Option<Slot>)], out: &mut Vec<u8>) -> bool {
        out.push(b'"');
        for (text, slot) in parts {
            write_escaped(text, out);
            if let Some(slot) = slot {
                let Some(value) = self.slot_text(slot) else { return false };
                write_escaped(&value, out);
            }
        }
        out.push(b'"');
        true
    }

    /// A string's text outside JSON, and whether each of its slots had a value.
    fn plain(&self, shape: &Shape, syntax: Syntax) -> (String, bool) {
        let (mut text, mut is_whole) = (String::new(), true);
        let mut add = |literal: &str, slot: Option<&Slot>| {
            text += literal;
            match slot.map(|slot| self.slot_text(slot)) {
                Some(Some(value)) if syntax == Syntax::Markup => push_markup(&value, &mut text),
                Some(Some(value)) => text += &value,
                Some(None) => is_whole = false,
                None => {}
            }
        };
        match shape {
            Shape::Literal(json) => add(&crate::json::string_of(json).unwrap_or(json.clone()), None),
            Shape::Slot(slot, ..) => add("", Some(slot)),
            Shape::Text(parts) => parts.iter().for_each(|(literal, slot)| add(literal, slot.as_ref())),
            Shape::Object(_) | Shape::List(_) => {}
        }
        (text, is_whole || matches!(shape, Shape::Slot(.., Absent::Empty)))
    }
}

/// Changes the value that was appended at `start`. False if it is no number, and should be one.
fn cast(slot: &Slot, cast: Cast, start: usize, out: &mut Vec<u8>) -> bool {
    match (cast, out[start]) {
        (Cast::Text, b'"') | (Cast::Number, b'0'..=b'9' | b'-') | (Cast::AsItIs, _) => true,
        (Cast::Text, _) if matches!(slot, Slot::Fields) => {
            rewrite_members(start, &|_| false, cast, out);
            close(b"{}", start, out)
        }
        (Cast::Text, _) => {
            let json = json::into_text(out.split_off(start));
            write_string(&json::text_of_json(json), out);
            true
        }
        (Cast::Number, _) => {
            let number = json::text_of_json(json::into_text(out.split_off(start))).parse::<i64>();
            number.is_ok_and(|number| json::write_json(&number, out))
        }
    }
}

/// Replaces the object at `start` by `,"key":value` for each member. As text, a value that is no
/// string is its JSON, which a client can read back.
fn rewrite_members(start: usize, is_taken: &dyn Fn(&str) -> bool, cast: Cast, out: &mut Vec<u8>) {
    let object = json::into_text(out.split_off(start));
    for member in members::parse(&object).unwrap_or_default().iter().filter(|member| !is_taken(&member.key)) {
        out.push(b',');
        write_string(&member.key, out);
        out.push(b':');
        if cast == Cast::Text && !member.json.starts_with('"') {
            write_string(member.json, out);
        } else {
            out.extend_from_slice(member.json.as_bytes());
        }
    }
}

pub(crate) const ENTITIES: [(char, &str); 5] =
    [('<', "&lt;"), ('>', "&gt;"), ('"', "&quot;"), ('\'', "&#39;"), ('&', "&amp;")];

fn push_markup(text: &str, out: &mut String) {
    for character in text.chars() {
        match ENTITIES.iter().find(|&&(special, _)| special == character) {
            Some((_, entity)) => *out += entity,
            None => out.push(character),
        }
    }
}
