//! A registry's text as TypeScript's strings, names and comments, none of which it can end.

use status_registry::json;
use status_registry::markdown::{self, Flavor};

pub fn string(text: &str) -> String {
    json::string(text).replace('\u{2028}', "\\u2028").replace('\u{2029}', "\\u2029")
}

/// Editors show a comment as Markdown, in which a backslash hides what would end it or start a tag.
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

/// The name of a property, in quotes where it needs them.
pub fn property(key: &str) -> String {
    let is_identifier = key.starts_with(|first: char| first.is_ascii_alphabetic())
        && key.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
    if is_identifier { key.to_owned() } else { string(key) }
}
