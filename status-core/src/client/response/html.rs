//! Reads the text of one element of an HTML error page, such as its title.

use alloc::string::String;
use alloc::vec::Vec;

use super::header_syntax::find_ignoring_case;

/// XML's five entities, and the entities that are common in a title.
const ENTITIES: &[(&str, char)] = &[
    ("amp", '&'),
    ("lt", '<'),
    ("gt", '>'),
    ("quot", '"'),
    ("apos", '\''),
    ("nbsp", ' '),
    ("ndash", '–'),
    ("mdash", '—'),
    ("middot", '·'),
    ("hellip", '…'),
    ("rsquo", '’'),
];

/// The longest known reference is `&#x10FFFF;`, and a number may have leading zeros.
const MAX_REFERENCE_BYTES: usize = 12;

/// The longest text that counts as a message. A longer text is usually a stack trace or other debug output.
const MAX_TEXT_BYTES: usize = 1024;

/// Returns whether `text` starts like an HTML page, whatever its `Content-Type`.
pub(super) fn is_page(text: &str) -> bool {
    let start = &text.as_bytes()[..text.len().min(256)];
    text.starts_with('<')
        && (find_ignoring_case(start, "<html").is_some()
            || find_ignoring_case(start, "<!doctype html").is_some())
}

pub(super) fn has_tag(text: &str) -> bool {
    text.as_bytes()
        .windows(2)
        .any(|pair| matches!(pair, [b'<', b'a'..=b'z' | b'A'..=b'Z' | b'/' | b'!' | b'?']))
}

/// Returns the text of the first element called `name`, up to its first inner tag.
pub(crate) fn element_text(page: &str, name: &str) -> Option<String> {
    let is_title = name == "title";
    let mut rest = page;
    loop {
        rest = rest.split_once('<')?.1;
        if rest.starts_with("!--") {
            rest = rest.split_once("-->")?.1;
        } else if starts_with_name(rest, name) {
            break;
        } else if is_title && starts_with_name(rest, "body") {
            // A `<title>` inside `<body>` belongs to an SVG picture, not to the page.
            return None;
        }
    }
    rest = rest.split_once('>')?.1;
    // HTML has no tags inside a title, so a `<` there is text.
    let end = if is_title { find_ignoring_case(rest.as_bytes(), "</title") } else { rest.find('<') };
    Some(plain_text(&rest[..end?])).filter(|text| text.len() <= MAX_TEXT_BYTES)
}

fn starts_with_name(tag: &str, name: &str) -> bool {
    match tag.as_bytes().split_at_checked(name.len()) {
        Some((own, [b'>' | b' ' | b'\t' | b'\r' | b'\n', ..])) => own.eq_ignore_ascii_case(name.as_bytes()),
        _ => false,
    }
}

/// Resolves character references and collapses white space.
fn plain_text(mut rest: &str) -> String {
    let mut text = String::new();
    while let Some(first) = rest.chars().next() {
        let (character, length) = reference(rest).unwrap_or((first, first.len_utf8()));
        rest = &rest[length..];
        text.push(character);
    }
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

/// Returns the character of the reference that `text` starts with, and the length of that reference.
fn reference(text: &str) -> Option<(char, usize)> {
    let end = text.strip_prefix('&')?.bytes().take(MAX_REFERENCE_BYTES).position(|byte| byte == b';')?;
    let name = &text[1..=end];
    let character = match name.as_bytes() {
        [b'#', b'x' | b'X', ..] => char::from_u32(u32::from_str_radix(&name[2..], 16).ok()?)?,
        [b'#', ..] => char::from_u32(name[1..].parse().ok()?)?,
        _ => ENTITIES.iter().find(|(known, _)| *known == name)?.1,
    };
    Some((character, end + 2))
}
