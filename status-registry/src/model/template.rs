//! Message templates: text with `{field}` placeholders.

use status_shared::envelope::template;

use crate::diagnostic::quoted;
use crate::field_type::MessageAndHelp;
use crate::model::ErrorField;
use crate::suggest;

#[derive(Clone, Debug)]
pub struct Template {
    pub written: String,
    pub pieces: Vec<MessagePiece>,
}

/// Literal text, optionally followed by the field with the given index.
#[derive(Clone, Debug)]
pub struct MessagePiece {
    pub text: String,
    pub field: Option<usize>,
}

/// Splits a message into pairs of literal text and the placeholder that follows the text.
pub fn split(message: &str) -> Result<Vec<(String, Option<&str>)>, MessageAndHelp> {
    let help = "write `{{` or `}}` for a brace, and `{name}` for a field";
    template::split(message)
        .map_err(|brace| (format!("the message has an unmatched `{brace}`"), help.to_owned()))
}

impl Template {
    pub(crate) fn parse(written: &str, fields: &[ErrorField]) -> Result<Self, Vec<MessageAndHelp>> {
        let (mut pieces, mut errors) = (Vec::new(), Vec::new());
        for (text, name) in split(written).map_err(|error| vec![error])? {
            match name.map(|name| find_field(name, fields)).transpose() {
                Ok(field) => pieces.push(MessagePiece { text, field }),
                Err(error) => errors.push(error),
            }
        }
        if errors.is_empty() { Ok(Template { written: written.to_owned(), pieces }) } else { Err(errors) }
    }

    pub fn fields(&self) -> impl Iterator<Item = usize> {
        self.pieces.iter().filter_map(|piece| piece.field)
    }

    /// Returns the whole message, if it has no placeholders.
    pub fn fixed(&self) -> Option<&str> {
        match &self.pieces[..] {
            [MessagePiece { text, field: None }] => Some(text),
            _ => None,
        }
    }

    pub fn fill(&self, value: impl Fn(usize) -> String) -> String {
        let filled = |piece: &MessagePiece| piece.text.clone() + &piece.field.map(&value).unwrap_or_default();
        self.pieces.iter().map(filled).collect()
    }
}

/// Returns the position of the field that a placeholder names.
///
/// The derive has its own lookup. A variant's fields may have numbers for names, and its placeholders may have a
/// format.
fn find_field(name: &str, fields: &[ErrorField]) -> Result<usize, MessageAndHelp> {
    let name = name.strip_prefix("r#").unwrap_or(name);
    let position = |wanted: &str| {
        let by =
            |spelling: fn(&ErrorField) -> &str| fields.iter().position(|field| spelling(field) == wanted);
        by(|field| &field.key)
            .or_else(|| by(|field| &field.rust_name))
            .or_else(|| by(|field| &field.wire_name))
    };
    position(name).ok_or_else(|| {
        let keys: Vec<&str> = fields.iter().map(|field| field.key.as_str()).collect();
        let help = match name.split_once(':') {
            Some((field, _)) if position(field).is_some() => {
                format!("a placeholder takes no format: write `{{{field}}}`")
            }
            _ if keys.is_empty() => {
                "declare a field of that name, or write `{{` and `}}` for braces".to_owned()
            }
            _ => suggest::help(name, &keys, "the fields are"),
        };
        (format!("unknown placeholder {} in the message", quoted(&format!("{{{name}}}"))), help)
    })
}
