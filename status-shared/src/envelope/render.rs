//! Renders an error in an envelope. Rendering cannot fail: a member without a value is left out.

use alloc::string::{String, ToString};
use alloc::vec::Vec;

use super::{Absent, Cast, Format, ObjectMember, Shape, Slot, SlotType, Syntax, Text};
use crate::json::{close, into_text, write_escaped, write_key, write_string};

/// The values of one error. At run time they come from the error, and at compile time from its declaration.
pub trait SlotValues {
    /// Appends the value of a slot as JSON, and returns whether the slot has a value. If it has none,
    /// the caller removes what was appended. `issue` is the index of the issue that is being rendered.
    fn write(&self, slot: &Slot, issue: Option<usize>, out: &mut Vec<u8>) -> bool;

    /// Appends each member of a slot that is an object, as [`write_member`] does. Skips the keys that are taken.
    fn write_members(&self, slot: &Slot, cast: Cast, is_taken: &dyn Fn(&str) -> bool, out: &mut Vec<u8>);

    /// Converts a value that `write` appended to the text that a message would show.
    fn text_of(&self, json: String) -> String;

    fn issue_count(&self) -> usize;
}

/// The characters that are escaped in HTML and XML.
pub const ENTITIES: [(char, &str); 5] =
    [('<', "&lt;"), ('>', "&gt;"), ('"', "&quot;"), ('\'', "&#39;"), ('&', "&amp;")];

/// Appends `,"key":value`. With `Cast::Text`, a value that is not a string is sent as a string of its JSON.
pub fn write_member(key: &str, json: &str, cast: Cast, out: &mut Vec<u8>) {
    write_key(key, out);
    if cast == Cast::Text && !json.starts_with('"') {
        write_string(json, out);
    } else {
        out.extend_from_slice(json.as_bytes());
    }
}

/// Appends the body.
pub fn body(format: &Format, values: &dyn SlotValues, out: &mut Vec<u8>) {
    let (renderer, start) = (Renderer { format, values, issue: None }, out.len());
    let body = format.body_for(values.issue_count() > 0);
    if format.syntax_of(body) != Syntax::Json {
        return out.extend_from_slice(renderer.plain_text(body, format.syntax).0.as_bytes());
    }
    // An object or a list is valid JSON even if it is empty.
    if renderer.shape(body, out) == Outcome::NoValue && !matches!(body, Shape::Object(_) | Shape::List(_)) {
        out.truncate(start);
        out.extend_from_slice(match body {
            Shape::Slot(slot, ..) if slot.is_collection() => empty_value(slot),
            _ => b"null",
        });
    }
}

/// Returns the value of one of the envelope's headers, if each slot in its template has a value.
pub fn header(format: &Format, values: &dyn SlotValues, template: &Shape) -> Option<String> {
    let (text, is_complete) = Renderer { format, values, issue: None }.plain_text(template, Syntax::Text);
    is_complete.then_some(text)
}

/// The result of rendering a shape. An object or a list has the greatest outcome of its items, so it is
/// left out only if it has slots and none of them has a value.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Outcome {
    OnlyLiterals,
    /// The caller removes what was appended.
    NoValue,
    Value,
}

struct Renderer<'a> {
    format: &'a Format,
    values: &'a dyn SlotValues,
    /// The index of the issue whose template is being rendered.
    issue: Option<usize>,
}

fn empty_value(slot: &Slot) -> &'static [u8] {
    match slot.value_type() {
        SlotType::Object => b"{}",
        SlotType::List => b"[]",
        SlotType::String
        | SlotType::Prose
        | SlotType::Id
        | SlotType::Number
        | SlotType::Wait
        | SlotType::Any => b"\"\"",
    }
}

// `shape` and `item` run for each member of a template, so they are inlined into the loops.
impl Renderer<'_> {
    #[inline(always)]
    fn shape(&self, shape: &Shape, out: &mut Vec<u8>) -> Outcome {
        let has_value = match shape {
            Shape::Literal(json) => {
                out.extend_from_slice(json.as_bytes());
                return Outcome::OnlyLiterals;
            }
            Shape::Slot(slot, cast, absent) => self.slot_or_default(slot, *cast, *absent, out),
            Shape::Text(parts) => self.string(parts, out),
            Shape::Object(members) => return self.object(members, out),
            Shape::List(items) => return self.list(items, out),
        };
        if has_value { Outcome::Value } else { Outcome::NoValue }
    }

    /// Appends the prefix and the shape, or nothing if the shape has no value.
    #[inline(always)]
    fn item(&self, prefix: &str, shape: &Shape, out: &mut Vec<u8>) -> Outcome {
        let start = out.len();
        out.extend_from_slice(prefix.as_bytes());
        let outcome = self.shape(shape, out);
        if outcome == Outcome::NoValue {
            out.truncate(start);
        }
        outcome
    }

    fn list(&self, items: &[Shape], out: &mut Vec<u8>) -> Outcome {
        let (start, mut outcome) = (out.len(), Outcome::OnlyLiterals);
        for item in items {
            outcome = outcome.max(self.item(",", item, out));
        }
        close(b"[]", start, out);
        outcome
    }

    fn object(&self, members: &[ObjectMember], out: &mut Vec<u8>) -> Outcome {
        let (start, mut outcome) = (out.len(), Outcome::OnlyLiterals);
        for member in members {
            outcome = outcome.max(match &member.shape {
                _ if !member.is_spread() => self.item(&member.prefix, &member.shape, out),
                Shape::Slot(slot, cast, _) => self.spread(slot, *cast, members, out),
                _ => Outcome::NoValue,
            });
        }
        close(b"{}", start, out);
        outcome
    }

    /// A key of the template is never spread, even if its own slot has no value. So no key is sent
    /// twice, and a client cannot mistake a field for that slot.
    fn spread(&self, slot: &Slot, cast: Cast, siblings: &[ObjectMember], out: &mut Vec<u8>) -> Outcome {
        let start = out.len();
        let is_taken = |key: &str| siblings.iter().any(|sibling| !sibling.is_spread() && sibling.key == key);
        self.values.write_members(slot, cast, &is_taken, out);
        if out.len() > start { Outcome::Value } else { Outcome::NoValue }
    }

    fn slot_or_default(&self, slot: &Slot, cast: Cast, absent: Absent, out: &mut Vec<u8>) -> bool {
        let start = out.len();
        if self.slot(slot, cast, out) {
            return true;
        }
        match (absent, slot, &out[start..]) {
            (Absent::Nothing, ..) => return false,
            // A field that is an empty list or object is already the empty value of its type.
            (Absent::Empty, Slot::Field(_), b"[]" | b"{}") if cast == Cast::AsItIs => {}
            _ => {
                out.truncate(start);
                out.extend_from_slice(if absent == Absent::Null { b"null" } else { empty_value(slot) });
            }
        }
        true
    }

    fn slot(&self, slot: &Slot, cast: Cast, out: &mut Vec<u8>) -> bool {
        use Slot::*;
        let start = out.len();
        let mut write = || self.values.write(slot, self.issue, out);
        let has_value = match slot {
            Fields => {
                self.values.write_members(slot, cast, &|_| false, out);
                return close(b"{}", start, out);
            }
            Issues => {
                for index in 0..self.values.issue_count() {
                    Renderer { issue: Some(index), ..*self }.item(",", &self.format.issue, out);
                }
                close(b"[]", start, out)
            }
            Field(_) => write() && !matches!(&out[start..], b"[]" | b"{}"),
            Status | Title | Name | Type | Code | ErrorId | Instance | Message | Detail | Grpc => write(),
            Domain | RetryAfter | RetryAfterMs | Constant(_) | IssuesByField => write(),
            IssueDetail | IssueCode | Pointer | Path | Fragment => write(),
        };
        has_value && (cast == Cast::AsItIs || self.convert(cast, start, out))
    }

    /// Converts the value that was appended at `start`. Returns false if the value cannot become a number.
    fn convert(&self, cast: Cast, start: usize, out: &mut Vec<u8>) -> bool {
        if matches!((cast, out[start]), (Cast::Text, b'"') | (Cast::Number, b'0'..=b'9' | b'-')) {
            return true;
        }
        let text = self.values.text_of(into_text(out.split_off(start)));
        match (cast, text.parse::<i64>()) {
            (Cast::Number, Ok(number)) => out.extend_from_slice(number.to_string().as_bytes()),
            (Cast::Number, Err(_)) => return false,
            _ => write_string(&text, out),
        }
        true
    }

    fn slot_text(&self, slot: &Slot) -> Option<String> {
        let mut json = Vec::new();
        self.slot(slot, Cast::AsItIs, &mut json).then(|| self.values.text_of(into_text(json)))
    }

    /// Appends a JSON string. Returns false if one of its slots has no value.
    fn string(&self, parts: &[(Text, Option<Slot>)], out: &mut Vec<u8>) -> bool {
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

    /// Returns whether the template of an issue is a string with a tag or an entity, such as `<li>{detail}</li>`.
    fn is_issue_markup(&self) -> bool {
        matches!(&self.format.issue, Shape::Text(parts) if parts.iter().any(|(text, _)| text.contains(['<', '&'])))
    }

    fn issues_as_markup(&self) -> Option<String> {
        let render =
            |index| Renderer { issue: Some(index), ..*self }.plain_text(&self.format.issue, Syntax::Markup).0;
        (0..self.values.issue_count()).map(render).reduce(|all, next| all + &next)
    }

    /// Renders a string that is not inside JSON. Also returns whether each of its slots had a value.
    fn plain_text(&self, shape: &Shape, syntax: Syntax) -> (String, bool) {
        let (mut text, mut is_complete) = (String::new(), true);
        let mut add = |literal: &str, slot: Option<&Slot>| {
            text += literal;
            let has_markup =
                syntax == Syntax::Markup && slot == Some(&Slot::Issues) && self.is_issue_markup();
            match slot.map(|slot| if has_markup { self.issues_as_markup() } else { self.slot_text(slot) }) {
                Some(Some(value)) if syntax == Syntax::Markup && !has_markup => {
                    push_markup(&value, &mut text)
                }
                Some(Some(value)) => text += &value,
                Some(None) => is_complete = false,
                None => {}
            }
        };
        match shape {
            Shape::Literal(json) if json.starts_with('"') => {
                add(&self.values.text_of(json.to_string()), None)
            }
            Shape::Literal(json) => add(json, None),
            Shape::Slot(slot, ..) => add("", Some(slot)),
            Shape::Text(parts) => parts.iter().for_each(|(literal, slot)| add(literal, slot.as_ref())),
            Shape::Object(_) | Shape::List(_) => {}
        }
        (text, is_complete || matches!(shape, Shape::Slot(.., Absent::Empty)))
    }
}

fn push_markup(text: &str, out: &mut String) {
    for character in text.chars() {
        match ENTITIES.iter().find(|&&(special, _)| special == character) {
            Some((_, entity)) => *out += entity,
            // XML 1.0 cannot express these characters, not even as references.
            None if matches!(character, '\0'..='\x08' | '\x0b' | '\x0c' | '\x0e'..='\x1f' | '\u{fffe}' | '\u{ffff}') =>
            {
                out.push(char::REPLACEMENT_CHARACTER);
            }
            None => out.push(character),
        }
    }
}
