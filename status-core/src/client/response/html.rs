//! The title of an error page, which is all that a proxy's page has to say.

use alloc::string::String;

use crate::client::response::header_syntax::find_ignoring_case;

/// XML's five entities, and those that are common in a title.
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

/// The longest that is known is `&#x10FFFF;`, but a number may be padded.
const MAX_REFERENCE_BYTES: usize = 12;

/// Whether it starts as a page does, whatever its label.
pub(crate) fn is_page(text: &str) -> bool {
    let start = &text.as_bytes()[..text.len().min(256)];
    text.starts_with('<')
        && (find_ignoring_case(start, "<html").is_some()
            || find_ignoring_case(start, "<!doctype html").is_some())
}

/// With its references resolved and its white space collapsed.
pub(crate) fn title(page: &str) -> Option<String> {
    let mut rest = page;
    loop {
        rest = rest.split_once('<')?.1;
        match rest.as_bytes().split_at_checked("title".len()) {
            _ if rest.starts_with("!--") => rest = rest.split_once("-->")?.1,
            Some((name, [b'>' | b' ' | b'\t' | b'\r' | b'\n', ..]))
                if name.eq_ignore_ascii_case(b"title") =>
            {
                break;
            }
            // A later one is that of a picture.
            Some((name, _)) if name[..4].eq_ignore_ascii_case(b"body") => return None,
            _ => {}
        }
    }
    rest = rest.split_once('>')?.1;
    rest = &rest[..find_ignoring_case(rest.as_bytes(), "</title")?];

    let mut title = String::new();
    while let Some(first) = rest.chars().next() {
        let (character, length) = reference(rest).unwrap_or((first, first.len_utf8()));
        rest = &rest[length..];
        if !character.is_whitespace() {
            title.push(character);
        } else if !title.is_empty() && !title.ends_with(' ') {
            title.push(' ');
        }
    }
    title.truncate(title.trim_end().len());
    Some(title)
}

/// The character that a reference at the start stands for, and the length of that reference.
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
