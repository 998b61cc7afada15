//! Escapes one line of prose. Code spans and links are kept, and all other Markdown syntax is escaped.

use super::Flavor;

/// Bounds the search for the end of a link, so that hostile text takes linear time.
const MAX_LINK_BYTES: usize = 2048;

/// The Markdown syntax that is kept in a line.
#[derive(Clone, Copy, PartialEq)]
enum Markup {
    None,
    /// Code spans only, for the label of a link.
    Code,
    CodeAndLinks,
}

pub fn line(text: &str, flavor: Flavor) -> String {
    convert(&one_line(text), flavor, Markup::CodeAndLinks)
}

/// Escapes a string that is not prose, such as a title. Backticks and brackets are escaped too.
pub fn literal(text: &str, flavor: Flavor) -> String {
    convert(&one_line(text), flavor, Markup::None)
}

/// Wraps any string in a code span.
pub fn code(text: &str) -> String {
    let text = one_line(text);
    let ticks = "`".repeat(longest_backtick_run(&text) + 1);
    let pad = if text.is_empty() || text.starts_with('`') || text.ends_with('`') { " " } else { "" };
    format!("{ticks}{pad}{text}{pad}{ticks}")
}

pub(super) fn longest_backtick_run(text: &str) -> usize {
    text.split(|character| character != '`').map(str::len).max().unwrap_or(0)
}

fn one_line(text: &str) -> String {
    text.replace(char::is_control, " ").trim().to_owned()
}

fn convert(text: &str, flavor: Flavor, markup: Markup) -> String {
    if flavor == Flavor::Plain {
        return text.to_owned();
    }
    let mut out = String::with_capacity(text.len());
    let mut rest = text;
    let mut only_digits_so_far = true;
    while let Some(character) = rest.chars().next() {
        let before = &text[..text.len() - rest.len()];
        let kept = match character {
            '`' if markup != Markup::None => Some(code_span(rest)),
            '[' if markup == Markup::CodeAndLinks => link(rest, flavor),
            'h' | '<' if markup != Markup::Code => bare_address(rest),
            _ => None,
        };
        if let Some((markdown, length)) = kept {
            out += &markdown;
            rest = &rest[length..];
            only_digits_so_far = false;
            continue;
        }
        rest = &rest[character.len_utf8()..];
        let is_word = |character: char| character.is_ascii_alphanumeric();
        let is_typography = flavor != Flavor::CommonMark;
        let is_special = match character {
            '\\' | '`' | '*' | '[' | ']' | '~' | '#' => true,
            '_' => !(before.ends_with(is_word) && rest.starts_with(is_word)),
            '!' => rest.starts_with('['),
            '+' | '=' => before.is_empty(),
            '-' => before.is_empty() || (is_typography && before.ends_with('-')),
            ')' => only_digits_so_far,
            '.' => only_digits_so_far || (is_typography && before.ends_with('.')),
            '"' => is_typography,
            '\'' => is_typography && !(before.ends_with(is_word) && rest.starts_with(is_word)),
            _ => false,
        };
        match character {
            '<' => out += "&lt;",
            '>' => out += "&gt;",
            '&' => out += "&amp;",
            _ if is_special => out.extend(['\\', character]),
            _ => out.push(character),
        }
        only_digits_so_far &= character.is_ascii_digit();
    }
    out
}

/// Returns the code span at the start of `text`, and its length. If the span is not closed, returns the opening
/// backticks, escaped.
fn code_span(text: &str) -> (String, usize) {
    let run = |text: &str| text.len() - text.trim_start_matches('`').len();
    let ticks = run(text);
    let mut at = ticks;
    while let Some(offset) = text[at..].find('`') {
        let length = run(&text[at + offset..]);
        at += offset + length;
        if length == ticks {
            return (text[..at].to_owned(), at);
        }
    }
    ("&#96;".repeat(ticks), ticks)
}

fn link(text: &str, flavor: Flavor) -> Option<(String, usize)> {
    let label_end = text[1..].find(['[', ']'])? + 1;
    let (label, after) = (&text[1..label_end], text[label_end..].strip_prefix(']')?);
    let is_item_path = |path: &str| {
        flavor == Flavor::DocComment
            && !path.is_empty()
            && !path.replace("::", "").contains(|c: char| !c.is_ascii_alphanumeric() && c != '_')
    };
    let Some(after) = after.strip_prefix('(') else {
        let path = label.strip_prefix('`')?.strip_suffix('`')?;
        return (is_item_path(path) && !after.starts_with(':'))
            .then(|| (format!("[{label}]"), label_end + 1));
    };
    let target = address(after);
    let is_safe = ["https://", "http://", "mailto:", "#", "/", "./", "../"]
        .iter()
        .any(|start| target.starts_with(start));
    (after[target.len()..].starts_with(')') && (is_safe || is_item_path(target))).then(|| {
        (format!("[{}]({target})", convert(label, flavor, Markup::Code)), label_end + target.len() + 3)
    })
}

/// Turns a URL at the start of `text` into a link, because rustdoc warns of bare URLs. The URL may be in angle
/// brackets.
fn bare_address(text: &str) -> Option<(String, usize)> {
    let inner = text.strip_prefix('<').unwrap_or(text);
    let scheme = ["https://", "http://"].into_iter().find(|scheme| inner.starts_with(scheme))?;
    let mut target = address(inner);
    let brackets = if inner.len() < text.len() { 2 } else { 0 };
    if brackets == 0 {
        target = target.trim_end_matches(['.', ',', ';', ':', '!', '?', '\'']);
    } else if !inner[target.len()..].starts_with('>') {
        return None;
    }
    (target.len() > scheme.len()).then(|| (format!("<{target}>"), target.len() + brackets))
}

/// Returns the longest prefix of `text` that can be a URL and has balanced parentheses.
fn address(text: &str) -> &str {
    let (mut depth, mut balanced_end) = (0_usize, 0);
    for (at, character) in text.char_indices().take_while(|&(at, _)| at < MAX_LINK_BYTES) {
        match character {
            '(' => depth += 1,
            ')' if depth > 0 => depth -= 1,
            ')' | '<' | '>' | '"' | '`' | '\\' | '|' | '[' | ']' => break,
            _ if character.is_whitespace() => break,
            _ => {}
        }
        if depth == 0 {
            balanced_end = at + character.len_utf8();
        }
    }
    &text[..balanced_end]
}
