//! The types of fields, in enough detail to describe them without a compiler.

use std::fmt;

use crate::case;
use crate::diagnostic::{Span, quoted};
use crate::model::JsonKind;
use crate::suggest;

pub const MAX_DEPTH: usize = 8;

/// The Rust type of a field of the type `Json`. The macros name it through status-core, so the user needs no serde_json.
pub const JSON_VALUE: &str = "serde_json::Value";

const INTEGERS: [&str; 12] =
    ["u8", "u16", "u32", "u64", "u128", "usize", "i8", "i16", "i32", "i64", "i128", "isize"];

#[derive(Clone, Debug)]
pub enum FieldType {
    String,
    Bool,
    Integer(&'static str),
    Float,
    List(Box<FieldType>),
    Optional(Box<FieldType>),
    OneOf(OneOf),
    Foreign { rust: String, json: Option<JsonKind> },
}

/// The enum that is generated for a `one_of` field.
#[derive(Clone, Debug)]
pub struct OneOf {
    pub name: String,
    /// Never empty.
    pub values: Vec<OneOfValue>,
    pub span: Span,
}

impl OneOf {
    /// Returns the values as they are sent.
    pub fn texts(&self) -> Vec<&str> {
        self.values.iter().map(|value| value.text.as_str()).collect()
    }
}

#[derive(Clone, Debug)]
pub struct OneOfValue {
    pub text: String,
    pub variant: String,
}

/// The message and the help of a diagnostic that has no span yet.
pub type MessageAndHelp = (String, String);

impl FieldType {
    pub fn scalar(name: &str) -> Option<Self> {
        match name {
            "String" => Some(Self::String),
            "bool" => Some(Self::Bool),
            "f64" => Some(Self::Float),
            _ => INTEGERS.iter().find(|&&integer| integer == name).map(|integer| Self::Integer(integer)),
        }
    }

    pub fn is_optional(&self) -> bool {
        matches!(self, Self::Optional(_))
    }

    /// Returns whether the type contains one of the user's own types. Only rustc knows which traits such a type
    /// implements.
    pub fn has_foreign(&self) -> bool {
        matches!(self.leaf(), Self::Foreign { .. })
    }

    /// Returns the type without its outer `Option`s. `None` is omitted from a body, and is never sent as `null`.
    pub fn when_present(&self) -> &Self {
        if let Self::Optional(inner) = self { inner.when_present() } else { self }
    }

    /// Returns the JSON type, if it is known.
    pub fn json_kind(&self) -> Option<JsonKind> {
        match self.when_present() {
            Self::String | Self::OneOf(_) => Some(JsonKind::String),
            Self::Bool => Some(JsonKind::Boolean),
            Self::Integer(_) => Some(JsonKind::Integer),
            Self::Float => Some(JsonKind::Number),
            Self::List(_) => Some(JsonKind::Array),
            Self::Foreign { json, .. } => *json,
            Self::Optional(_) => None,
        }
    }

    /// Returns the innermost type, inside all lists and options.
    pub fn leaf(&self) -> &Self {
        match self {
            Self::List(inner) | Self::Optional(inner) => inner.leaf(),
            leaf => leaf,
        }
    }

    pub fn leaf_mut(&mut self) -> &mut Self {
        match self {
            Self::List(inner) | Self::Optional(inner) => inner.leaf_mut(),
            leaf => leaf,
        }
    }

    pub fn one_of(&self) -> Option<&OneOf> {
        if let Self::OneOf(one_of) = self.leaf() { Some(one_of) } else { None }
    }

    /// Parses a type from a file. A type that is not built in is accepted only if `foreign` is true.
    pub(crate) fn parse(text: &str, foreign: bool) -> Result<Self, MessageAndHelp> {
        let mut depth = 0_usize;
        for character in text.chars() {
            match character {
                '<' if depth == MAX_DEPTH => return Err(too_deep()),
                '<' => depth += 1,
                '>' => depth = depth.saturating_sub(1),
                _ => {}
            }
        }
        Self::parse_nested(text.trim(), foreign)
    }

    fn parse_nested(text: &str, foreign: bool) -> Result<Self, MessageAndHelp> {
        let argument = |wrapper: &str| {
            let inner = text.strip_prefix(wrapper)?.trim_start().strip_prefix('<')?.strip_suffix('>')?;
            Some(Self::parse_nested(inner.trim(), foreign).map(Box::new))
        };
        if let Some(inner) = argument("Option") {
            inner.map(Self::Optional)
        } else if let Some(inner) = argument("Vec") {
            inner.map(Self::List)
        } else if let Some(scalar) = Self::scalar(text) {
            Ok(scalar)
        } else if text == "Json" && !foreign {
            Ok(Self::Foreign { rust: JSON_VALUE.to_owned(), json: None })
        } else if !foreign {
            Err(unknown(text))
        } else if after_path(text).is_some_and(str::is_empty) {
            Ok(Self::Foreign { rust: text.to_owned(), json: None })
        } else {
            let help =
                "write a path such as `uuid::Uuid`; give a tuple, an array or a reference a type alias";
            Err((format!("{} is not a path to a Rust type", quoted(text)), help.to_owned()))
        }
    }
}

pub fn too_deep() -> MessageAndHelp {
    let help = "give the inner part a type of its own";
    (format!("this type is nested more than {MAX_DEPTH} deep"), help.to_owned())
}

fn unknown(text: &str) -> MessageAndHelp {
    let usual = match text.to_ascii_lowercase().as_str() {
        "str" | "&str" | "text" => Some("String"),
        "int" | "integer" => Some("i64"),
        "float" | "number" | "double" | "f32" => Some("f64"),
        "boolean" => Some("bool"),
        _ => suggest::nearest(text, ["String", "bool", "f64"].into_iter().chain(INTEGERS)),
    };
    let help = match usual {
        Some(usual) => format!("did you mean `{usual}`?"),
        None => "use `String`, `bool`, an integer type, `f64`, `Vec<T>` or `Option<T>`; \
                 for another type, write `{ rust = \"uuid::Uuid\", json = \"string\" }`"
            .to_owned(),
    };
    (format!("unknown field type {}", quoted(text)), help)
}

/// Returns the rest of `text` after a leading path such as `a::b::C<D, E>`, or `None` if there is no such path.
fn after_path(text: &str) -> Option<&str> {
    let text = text.trim_start();
    let mut rest = text.strip_prefix("::").unwrap_or(text);
    loop {
        let length = rest.bytes().take_while(|&byte| byte.is_ascii_alphanumeric() || byte == b'_').count();
        let (segment, after) = rest.split_at(length);
        let starts_well = segment.starts_with(|first: char| !first.is_ascii_digit());
        if !starts_well || segment == "_" || case::is_keyword(segment) {
            return None;
        }
        match after.strip_prefix("::") {
            Some(next) => rest = next,
            None if case::is_path_keyword(segment) => return None,
            None => break rest = after.trim_start_matches(' '),
        }
    }
    let Some(mut arguments) = rest.strip_prefix('<') else { return Some(rest) };
    loop {
        let after = after_path(arguments)?;
        match after.strip_prefix(',') {
            Some(next) => arguments = next,
            None => return after.strip_prefix('>').map(|rest| rest.trim_start_matches(' ')),
        }
    }
}

/// Writes the type in Rust's syntax.
impl fmt::Display for FieldType {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::String => f.write_str("String"),
            Self::Bool => f.write_str("bool"),
            Self::Integer(name) => f.write_str(name),
            Self::Float => f.write_str("f64"),
            Self::List(inner) => write!(f, "Vec<{inner}>"),
            Self::Optional(inner) => write!(f, "Option<{inner}>"),
            Self::OneOf(one_of) => f.write_str(&one_of.name),
            Self::Foreign { rust, .. } => f.write_str(rust),
        }
    }
}
