//! Escapes a registry's text for TypeScript strings, property names and comments.

use status_registry::json;
use status_registry::markdown::{self, Flavor};

pub fn string(text: &str) -> String {
    json::string(text).replace('\u{2028}', "\\u2028").replace('\u{2029}', "\\u2029")
}

/// Escapes `*/`, which would end a comment, and `@`, which would start a tag. Editors render a comment as Markdown,
/// so they do not show the backslashes.
pub fn inert(markdown: &str) -> String {
    markdown.replace("*/", "*\\/").replace('@', "\\@").replace(['\u{2028}', '\u{2029}'], " ")
}

pub fn prose(text: &str) -> String {
    inert(&markdown::render(text, Flavor::CommonMark))
}

pub fn comment(indent: &str, paragraphs: impl IntoIterator<Item = String>) -> String {
    let text = paragraphs.into_iter().collect::<Vec<_>>().join("\n\n");
    match text.lines().count() {
        0 => String::new(),
        1 => format!("{indent}/** {text} */\n"),
        _ => {
            let lines = text.lines().map(|line| format!("{indent} * {line}").trim_end().to_owned() + "\n");
            format!("{indent}/**\n{}{indent} */\n", lines.collect::<String>())
        }
    }
}

/// Returns a property name, in quotes if it is not an identifier.
pub fn property(key: &str) -> String {
    let is_identifier = key.starts_with(|first: char| first.is_ascii_alphabetic())
        && key.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
    if is_identifier { key.to_owned() } else { string(key) }
}
