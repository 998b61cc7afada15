//! Parses TOML into a tree. If pasting or an editor caused a syntax error, the diagnostic names that cause.

use toml::Spanned;
use toml::de::{DeTable, DeValue};

use crate::diagnostic::{Diagnostic, Span};
use crate::source::Source;
use crate::tree::{Entry, Node, Value};

/// Returns the tree and the syntax errors. A line has at most one error, because later errors on a line usually
/// follow from the first.
pub(crate) fn parse(source: &Source) -> (Node, Vec<Diagnostic>) {
    let (document, mut errors) = DeTable::parse_recoverable(source.text());
    errors.sort_by_key(|error| error.span().unwrap_or_default().start);
    let mut syntax_errors = Vec::from_iter(source.encoding_error());
    let misencoded_line = syntax_errors.first().map(|error| source.line_of(error.span.start));
    let mut previous_line = None;
    for error in &errors {
        let span = error.span().map(Span::from).unwrap_or_default();
        let line = source.line_of(span.start);
        if previous_line.replace(line) != Some(line) && misencoded_line != Some(line) {
            syntax_errors
                .push(pasted(source, line, span).unwrap_or_else(|| invalid_toml(span, error.message())));
        }
    }
    (Node { span: Span::default(), value: table(document.get_ref()) }, syntax_errors)
}

/// Merges the syntax errors with the reader's diagnostics. Drops the diagnostics that probably follow from a
/// syntax error: those on the same line, and those on the table's heading, where a missing key is reported.
pub(crate) fn merge(source: &Source, syntax_errors: Vec<Diagnostic>, diagnostics: &mut Vec<Diagnostic>) {
    let mut explained = vec![false; source.line_of(source.text().len()) + 1];
    for error in &syntax_errors {
        explained[source.line_of(error.span.start)] = true;
    }
    let mut heading = 0;
    for (line, text) in source.text().split('\n').enumerate() {
        if text.trim_start().starts_with('[') {
            heading = line;
        }
        explained[heading] |= explained[line];
    }
    diagnostics.retain(|diagnostic| !explained[source.line_of(diagnostic.span.start)]);
    diagnostics.extend(syntax_errors);
    diagnostics.sort_by_key(|diagnostic| diagnostic.span);
}

fn invalid_toml(span: Span, reason: &str) -> Diagnostic {
    let help = if reason.contains("duplicate key") {
        "give each key once; a new entry starts with a heading such as `[[error]]`"
    } else if reason.contains("escape") {
        "write `\\\\` for a backslash, or put the text in single quotes"
    } else {
        "a line is `key = value` or a heading such as `[[error]]`, and text stands in \"double quotes\""
    };
    Diagnostic::new(span, format!("invalid TOML: {reason}"), help)
}

/// Returns a diagnostic if the line is invalid because of text from a web page, a chat or a word processor.
fn pasted(source: &Source, line: usize, error: Span) -> Option<Diagnostic> {
    let range = source.line_range(line);
    let text = &source.text()[range.clone()];
    if text.trim_start().starts_with("```") || text.trim_start().starts_with("~~~") {
        let message = "a Markdown code fence was pasted with the TOML";
        return Some(Diagnostic::new(range.into(), message, "delete this line"));
    }
    let mut quotes_before = 0;
    text.char_indices().find_map(|(offset, character)| {
        let start = range.start + offset;
        quotes_before += usize::from(character == '"');
        // These characters are valid inside a string, unless a curly quote was meant to close the string.
        let may_close =
            matches!(character, '”' | '“') && error.start >= start && !text[offset..].contains('"');
        if quotes_before % 2 == 1 && !may_close {
            return None;
        }
        let (message, help) = match character {
            '“' | '”' | '„' | '‘' | '’' | '«' | '»' => {
                ("curly quotes are not TOML quotes", "write straight quotes: \"…\"")
            }
            '\u{a0}' | '\u{2007}' | '\u{202f}' => {
                ("a no-break space stands here", "replace it with a plain space")
            }
            '\u{3000}' => ("a full-width space stands here", "replace it with a plain space"),
            '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}' => {
                ("an invisible character (a zero-width space or a byte-order mark) stands here", "delete it")
            }
            _ => return None,
        };
        Some(Diagnostic::new(Span { start, end: start + character.len_utf8() }, message, help))
    })
}

fn table(table: &DeTable<'_>) -> Value {
    let mut entries = Vec::new();
    for (key, value) in table.iter() {
        entries.push(Entry {
            key: key.get_ref().to_string(),
            key_span: key.span().into(),
            node: node(value),
        });
    }
    // toml sorts keys by name, but a constructor's arguments follow the file.
    entries.sort_by_key(|entry| entry.key_span);
    Value::Table(entries)
}

fn node(spanned: &Spanned<DeValue<'_>>) -> Node {
    let value = match spanned.get_ref() {
        DeValue::String(text) => Value::Text(text.to_string()),
        DeValue::Integer(integer) => i64::from_str_radix(integer.as_str(), integer.radix())
            .map_or(Value::Other("a number that is too large"), Value::Integer),
        DeValue::Float(float) => Value::fraction(float.as_str()),
        DeValue::Boolean(flag) => Value::Bool(*flag),
        DeValue::Datetime(_) => Value::Other("a date"),
        DeValue::Array(items) => Value::List(items.iter().map(node).collect()),
        DeValue::Table(entries) => table(entries),
    };
    Node { span: spanned.span().into(), value }
}
