//! Reads the templates of an envelope: tables, lists, and strings with `{slots}`.

use status_shared::envelope::template::{self, MAX_DEPTH, Scope, TemplateError};

use super::table::TreeReader;
use crate::diagnostic::quoted;
use crate::field_type::MessageAndHelp;
use crate::model::{Absent, Cast, ObjectMember, SPREAD, Shape, Slot, SlotType};
use crate::tree::{Entry, Node, Value};
use crate::{json, suggest};

/// Returns the replacement for an invalid template. `{name}` differs for every error, so it causes no extra
/// warning.
fn stand_in() -> Shape {
    Shape::Slot(Slot::Name, Cast::AsItIs, Absent::Nothing)
}

impl TreeReader<'_> {
    /// Reads a template that is `depth` levels deep. Each invalid part is reported and replaced by [`stand_in`].
    pub fn shape(&mut self, node: &Node, scope: Scope, depth: usize) -> Shape {
        let errors = match &node.value {
            Value::Table(_) | Value::List(_) if depth == MAX_DEPTH => {
                vec![(format!("this template is nested more than {MAX_DEPTH} deep"), "flatten it".to_owned())]
            }
            Value::Table(entries) => {
                let members = entries.iter().filter_map(|entry| self.member(entry, scope, depth));
                return Shape::Object(members.collect());
            }
            Value::List(items) => {
                return Shape::List(items.iter().map(|item| self.shape(item, scope, depth + 1)).collect());
            }
            Value::Text(text) => match template::parse(text, scope) {
                Ok(shape) => return shape,
                Err(errors) => errors.into_iter().map(|error| explain(error, scope)).collect(),
            },
            _ => {
                let json = self.scalar(node, "a template");
                return json.map_or_else(stand_in, |json| Shape::Literal(json.into()));
            }
        };
        errors.into_iter().for_each(|(message, help)| self.diagnostics.error(node.span, message, help));
        stand_in()
    }

    fn member(&mut self, entry: &Entry, scope: Scope, depth: usize) -> Option<ObjectMember> {
        let before = self.diagnostics.count();
        let shape = self.shape(&entry.node, scope, depth + 1);
        let is_object = match &shape {
            Shape::Slot(Slot::Field(_), Cast::AsItIs, Absent::Nothing) => true,
            Shape::Slot(Slot::Fields, Cast::Text, Absent::Nothing) => true,
            Shape::Slot(slot, Cast::AsItIs, Absent::Nothing) => slot.value_type() == SlotType::Object,
            _ => false,
        };
        if entry.key == SPREAD && !is_object {
            if self.diagnostics.count() == before {
                let help = "write `{fields}`, `{issues_by_field}`, or a field that is an object";
                self.diagnostics.error(entry.node.span, "only a slot that is an object can be spread", help);
            }
            return None;
        }
        Some(ObjectMember::new(&entry.key, shape))
    }

    /// Reads a string, a number or a boolean, and returns it as JSON.
    pub fn scalar(&mut self, node: &Node, what: &str) -> Option<String> {
        match &node.value {
            Value::Text(text) => Some(json::string(text)),
            Value::Integer(number) => Some(number.to_string()),
            Value::Fraction(number) => Some(number.clone()),
            Value::Bool(flag) => Some(flag.to_string()),
            other => {
                let message = format!("{what} cannot have {}", other.kind());
                self.diagnostics.refuse(node.span, message, "write a string, a number, `true` or `false`")
            }
        }
    }
}

fn explain(error: TemplateError<'_>, scope: Scope) -> MessageAndHelp {
    let braced = |slot: &str| quoted(&format!("{{{slot}}}"));
    let (message, help) = match error {
        TemplateError::UnmatchedBrace(brace) => (
            format!("the template has an unmatched `{brace}`"),
            "write `{{` or `}}` for a brace, and `{message}` for a slot",
        ),
        TemplateError::UnknownSlot(name) => {
            return (format!("unknown slot {}", braced(name)), slot_help(name, scope));
        }
        TemplateError::WrongModifier(word) => (
            format!("a slot cannot have {} here", quoted(&format!(":{word}"))),
            "write `:text` or `:number`, and `:null` or `:empty`",
        ),
        TemplateError::ModifierInText(slot) => (
            format!("{} stands in text, where a slot is always text", braced(slot)),
            "remove what follows the `:`",
        ),
        TemplateError::NeverANumber(name) => {
            (format!("{} is never a number", braced(name)), "remove `:number`")
        }
        TemplateError::EmptyNumber => ("a number cannot be empty".to_owned(), "write `:null`"),
    };
    (message, help.to_owned())
}

fn slot_help(name: &str, scope: Scope) -> String {
    match name {
        "null" => "`{null}` must be the whole string".to_owned(),
        _ if Slot::parse(name, Scope::Error).is_some() => {
            "an issue cannot hold the issues: put the slot in `body`".to_owned()
        }
        _ if Slot::parse(name, Scope::Issue).is_some() => {
            "only the envelope's `issue` has that slot".to_owned()
        }
        _ => {
            let words: Vec<&str> =
                scope.slots().map(Slot::keyword).chain(Slot::NAMED_WORDS.iter().copied()).collect();
            suggest::help(name, &words, "the slots are")
        }
    }
}
