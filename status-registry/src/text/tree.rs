//! A tree of values with spans. Both a TOML file and macro input are parsed into this form.

use crate::diagnostic::Span;
use crate::field_type::FieldType;

#[derive(Clone, Debug)]
pub struct Node {
    pub span: Span,
    pub value: Value,
}

#[derive(Clone, Debug)]
pub enum Value {
    Text(String),
    Integer(i64),
    /// A finite number that is not whole, as JSON writes it.
    Fraction(String),
    Bool(bool),
    List(Vec<Node>),
    /// The entries, in the order in which they were written.
    Table(Vec<Entry>),
    /// A type that was written as Rust tokens.
    Type(FieldType),
    /// A value that no key accepts, such as a date. The string describes the value in diagnostics.
    Other(&'static str),
}

#[derive(Clone, Debug)]
pub struct Entry {
    pub key: String,
    pub key_span: Span,
    pub node: Node,
}

impl Entry {
    /// Creates an entry whose key the user did not write. Diagnostics about the key point at the value.
    pub fn new(key: &str, node: Node) -> Self {
        Entry { key: key.to_owned(), key_span: node.span, node }
    }
}

impl Value {
    /// Creates a value from the digits of a float in TOML or in Rust.
    pub fn fraction(digits: &str) -> Self {
        match digits.parse::<f64>() {
            Ok(number) if number.is_finite() => Value::Fraction(format!("{number:?}")),
            _ => Value::Other("a number that is not finite"),
        }
    }

    pub(crate) fn kind(&self) -> &'static str {
        match self {
            Value::Text(_) => "a string",
            Value::Integer(_) => "a number",
            Value::Fraction(_) => "a fraction",
            Value::Bool(_) => "a boolean",
            Value::List(_) => "a list",
            Value::Table(_) => "a table",
            Value::Type(_) => "a type",
            Value::Other(kind) => kind,
        }
    }
}
