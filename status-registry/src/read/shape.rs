//! The templates of an envelope: tables, lists, and strings with `{slots}`.

use super::table::Reader;
use crate::diagnostic::quoted;
use crate::field_type::Mistake;
use crate::model::{Absent, Cast, Part, SPREAD, Shape, Slot};
use crate::tree::{Entry, Node, Value};
use crate::{json, suggest, template};

const MAX_DEPTH: usize = 16;

/// Which slots a template has.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Scope {
    Error,
    Issue,
}

/// In place of a template that is wrong. It tells any two errors apart, so no warning follows from the mistake.
fn stand_in() -> Shape {
    Shape::Slot(Slot::Name, Cast::AsItIs, Absent::Nothing)
}

impl Reader<'_> {
    /// What is wrong becomes a [`stand_in`].
    pub fn shape(&mut self, node: &Node, scope: Scope) -> Shape {
        self.nested_shape(node, scope, 0)
    }

    fn nested_shape(&mut self, node: &Node, scope: Scope, depth: usize) -> Shape {
        let mistakes = match &node.value {
            Value::Table(_) | Value::List(_) if depth == MAX_DEPTH => {
                vec![(format!("this template is nested more than {MAX_DEPTH} deep"), "flatten it".to_owned())]
            }
            Value::Table(entries) => {
                return Shape::Object(
                    entries.iter().filter_map(|entry| self.member(entry, scope, depth)).collect(),
                );
            }
            Value::List(items) => {
                return Shape::List(
                    items.iter().map(|item| self.nested_shape(item, scope, depth + 1)).collect(),
                );
            }
            Value::Text(text) => match text_shape(text, scope) {
                Ok(shape) => return shape,
                Err(mistakes) => mistakes,
            },
            _ => return self.scalar(node, "a template").map_or_else(stand_in, Shape::Literal),
        };
        mistakes.into_iter().for_each(|(message, help)| self.diagnostics.error(node.span, message, help));
        stand_in()
    }

    fn member(&mut self, entry: &Entry, scope: Scope, depth: usize) -> Option<(String, Shape)> {
        let before = self.diagnostics.count();
        let shape = self.nested_shape(&entry.node, scope, depth + 1);
        let is_object = matches!(
            shape,
            Shape::Slot(Slot::Fields | Slot::Field(_) | Slot::IssuesByField, Cast::AsItIs, Absent::Nothing)
                | Shape::Slot(Slot::Fields, Cast::Text, Absent::Nothing)
        );
        if entry.key == SPREAD && !is_object {
            if self.diagnostics.count() == before {
                let help = "write `{fields}`, `{issues_by_field}`, or a field that is an object";
                self.diagnostics.error(entry.node.span, "only a slot that is an object can be spread", help);
            }
            return None;
        }
        Some((entry.key.clone(), shape))
    }

    /// A string, a number or a boolean, as JSON.
    pub fn scalar(&mut self, node: &Node, what: &str) -> Option<String> {
        match &node.value {
            Value::Text(text) => Some(json::string(text)),
            Value::Integer(number) => Some(number.to_string()),
            Value::Fraction(number) => Some(number.clone()),
            Value::Bool(flag) => Some(flag.to_string()),
            other => {
                let message = format!("{what} cannot have {}", other.kind());
                self.diagnostics.error(node.span, message, "write a string, a number, `true` or `false`");
                None
            }
        }
    }
}

pub(super) fn text_shape(text: &str, scope: Scope) -> Result<Shape, Vec<Mistake>> {
    let pieces = template::split(text).map_err(|brace| {
        let help = "write `{{` or `}}` for a brace, and `{message}` for a slot";
        vec![(format!("the template has an unmatched `{brace}`"), help.to_owned())]
    })?;
    match &pieces[..] {
        [] => return Ok(Shape::Literal(json::string(""))),
        [(text, None)] => return Ok(Shape::Literal(json::string(text))),
        [(text, Some("null"))] if text.is_empty() => return Ok(Shape::Literal("null".to_owned())),
        [(text, Some(slot))] if text.is_empty() => {
            return whole_slot(slot, scope).map_err(|mistake| vec![mistake]);
        }
        _ => {}
    }
    let (mut parts, mut mistakes) = (Vec::new(), Vec::new());
    for (text, written) in pieces {
        match written.map(|written| slot_in_text(written, scope)).transpose() {
            Ok(slot) => parts.push(Part { text, slot }),
            Err(mistake) => mistakes.push(mistake),
        }
    }
    if mistakes.is_empty() { Ok(Shape::Text(parts)) } else { Err(mistakes) }
}

fn slot_in_text(written: &str, scope: Scope) -> Result<Slot, Mistake> {
    match whole_slot(written, scope)? {
        Shape::Slot(slot, Cast::AsItIs | Cast::Text, Absent::Nothing) => Ok(slot),
        _ => Err((
            format!("{} stands in text, where a slot is always text", quoted(&format!("{{{written}}}"))),
            "remove what follows the `:`".to_owned(),
        )),
    }
}

fn whole_slot(written: &str, scope: Scope) -> Result<Shape, Mistake> {
    let mut words = written.split(':').map(str::trim);
    let slot = slot(words.next().unwrap_or_default(), scope)?;
    let (mut cast, mut absent) = (Cast::AsItIs, Absent::Nothing);
    for word in words {
        match word {
            "text" if cast == Cast::AsItIs => cast = Cast::Text,
            "number" if cast == Cast::AsItIs => cast = Cast::Number,
            "null" if absent == Absent::Nothing => absent = Absent::Null,
            "empty" if absent == Absent::Nothing => absent = Absent::Empty,
            _ => {
                let help = "write `:text` or `:number`, and `:null` or `:empty`";
                return Err((
                    format!("a slot cannot have {} here", quoted(&format!(":{word}"))),
                    help.to_owned(),
                ));
            }
        }
    }
    let may_be_number = matches!(
        slot,
        Slot::Status
            | Slot::Code
            | Slot::IssueCode
            | Slot::ErrorId
            | Slot::RetryAfter
            | Slot::RetryAfterMs
            | Slot::Field(_)
            | Slot::Constant(_)
    );
    match (cast, absent) {
        (Cast::Number, _) if !may_be_number => {
            Err((format!("`{{{}}}` is never a number", slot.word()), "remove `:number`".to_owned()))
        }
        (Cast::Number, Absent::Empty) => {
            Err(("a number cannot be empty".to_owned(), "write `:null`".to_owned()))
        }
        _ => Ok(Shape::Slot(slot, cast, absent)),
    }
}

fn slot(name: &str, scope: Scope) -> Result<Slot, Mistake> {
    match name.split_once('.') {
        Some(("fields", field)) if !field.is_empty() => return Ok(Slot::Field(field.to_owned())),
        Some(("constants", constant)) if !constant.is_empty() => {
            return Ok(Slot::Constant(constant.to_owned()));
        }
        _ => {}
    }
    let is_list = |slot: &Slot| matches!(slot, Slot::Issues | Slot::IssuesByField);
    let of_issue = Slot::OF_ISSUE.into_iter().filter(|_| scope == Scope::Issue);
    let of_error = Slot::OF_ERROR.into_iter().filter(|(_, slot)| scope == Scope::Error || !is_list(slot));
    let mut known: Vec<(&str, Slot)> = of_issue.collect();
    let not_outranked: Vec<_> =
        of_error.filter(|(word, _)| known.iter().all(|(own, _)| own != word)).collect();
    known.extend(not_outranked);
    known.iter().find(|(word, _)| *word == name).map(|(_, slot)| slot.clone()).ok_or_else(|| {
        let words: Vec<&str> =
            known.iter().map(|&(word, _)| word).chain(["fields.NAME", "constants.NAME"]).collect();
        let help = match name {
            "null" => "`{null}` must be the whole string".to_owned(),
            "issues" | "issues_by_field" => {
                "an issue cannot hold the issues: put the slot in `body`".to_owned()
            }
            "pointer" | "path" | "fragment" => "only the envelope's `issue` has that slot".to_owned(),
            _ => suggest::help(name, &words, "the slots are"),
        };
        (format!("unknown slot {}", quoted(&format!("{{{name}}}"))), help)
    })
}
