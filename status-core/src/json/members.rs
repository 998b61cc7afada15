//! Splits a JSON object or array without parsing its values.
//!
//! Skipping a value needs no recursion, so a huge or deeply nested value does not spoil the other members.
//! Plain strings and integers are skipped here, and other values by serde_json. Using serde_json for
//! every value would double the time to decode a usual body.

use alloc::borrow::Cow;
use alloc::string::String;
use alloc::vec::Vec;

use serde_core::de::IgnoredAny;
use status_shared::plain_text::plain_text_end;

/// A key of an object, and its value as JSON.
pub(crate) struct Member<'a> {
    pub key: Cow<'a, str>,
    pub json: &'a str,
    /// Always false for a received body, so that a response cannot fill a private field.
    pub private: bool,
}

/// Returns the JSON of a public member. If a key repeats, its last value applies.
pub(crate) fn find<'a>(members: &[Member<'a>], key: &str) -> Option<&'a str> {
    members.iter().rfind(|member| member.key == key && !member.private).map(|member| member.json)
}

/// Returns the content of a JSON string, or `None` for any other value.
pub(crate) fn string_of(json: &str) -> Option<Cow<'_, str>> {
    let inside = json.strip_prefix('"')?.strip_suffix('"')?;
    if inside.contains('\\') {
        serde_json::from_str::<String>(json).ok().map(Cow::Owned)
    } else {
        Some(Cow::Borrowed(inside))
    }
}

/// Returns the JSON of each item, or `None` if `text` is not an array.
pub fn items(text: &str) -> Option<Vec<&str>> {
    let (mut cursor, mut items) = (Cursor { text, at: 0 }, Vec::new());
    cursor.take(b'[')?;
    while cursor.take(b']').is_none() {
        if !items.is_empty() {
            cursor.take(b',')?;
        }
        items.push(cursor.value()?.0);
    }
    cursor.peek().is_none().then_some(items)
}

/// The initial capacity of a list of members: enough for the standard members of a problem and a few fields.
const USUAL_MEMBERS: usize = 8;

/// Returns the members in their order, or `None` if `text` is not an object.
pub(crate) fn parse(text: &str) -> Option<Vec<Member<'_>>> {
    let mut members = Vec::with_capacity(USUAL_MEMBERS);
    for_each(text, |member, _| members.push(member))?;
    Some(members)
}

/// Calls `visit` with each member and, for a string without escapes, with that string.
///
/// Returns `None` if `text` is not an object. Some members may have been visited by then.
#[inline(always)]
pub(crate) fn for_each<'a>(text: &'a str, mut visit: impl FnMut(Member<'a>, Option<&'a str>)) -> Option<()> {
    let mut cursor = Cursor { text, at: 0 };
    cursor.take(b'{')?;
    if cursor.take(b'}').is_none() {
        loop {
            let key = cursor.key()?;
            cursor.take(b':')?;
            let (json, plain) = cursor.value()?;
            visit(Member { key, json, private: false }, plain);
            if cursor.take(b',').is_none() {
                break cursor.take(b'}')?;
            }
        }
    }
    cursor.peek().is_none().then_some(())
}

/// A position in JSON text. The methods are inlined, because calls make decoding about 10% slower in the benchmark.
struct Cursor<'a> {
    text: &'a str,
    at: usize,
}

impl<'a> Cursor<'a> {
    /// Moves to the next byte that is not white space.
    #[inline(always)]
    fn peek(&mut self) -> Option<u8> {
        loop {
            let byte = *self.text.as_bytes().get(self.at)?;
            if byte > b' ' || !matches!(byte, b' ' | b'\t' | b'\n' | b'\r') {
                return Some(byte);
            }
            self.at += 1;
        }
    }

    #[inline(always)]
    fn take(&mut self, wanted: u8) -> Option<()> {
        (self.peek()? == wanted).then(|| self.at += 1)
    }

    /// Skips the string that starts here and returns its content, if the string has no escape.
    #[inline(always)]
    fn plain_string(&mut self) -> Option<&'a str> {
        let end = plain_text_end(self.text.as_bytes(), self.at + 1);
        self.text.as_bytes().get(end).filter(|&&byte| byte == b'"')?;
        self.text.get(core::mem::replace(&mut self.at, end + 1) + 1..end)
    }

    #[inline(always)]
    fn key(&mut self) -> Option<Cow<'a, str>> {
        self.peek().filter(|&byte| byte == b'"')?;
        if let Some(key) = self.plain_string() {
            return Some(Cow::Borrowed(key));
        }
        let json = any_value(self.text.get(self.at..)?)?;
        self.at += json.len();
        Some(string_of(json).unwrap_or(Cow::Borrowed(json)))
    }

    /// Skips a value. Returns its JSON and, for a string without escapes, that string.
    #[inline(always)]
    fn value(&mut self) -> Option<(&'a str, Option<&'a str>)> {
        let first = self.peek()?;
        let rest = self.text.get(self.at..)?;
        let plain = if first == b'"' { self.plain_string() } else { None };
        if let Some(plain) = plain {
            return Some((rest.get(..plain.len() + 2)?, Some(plain)));
        }
        let digits = rest.bytes().position(|byte| !byte.is_ascii_digit())?;
        let is_whole_number = matches!((first, rest.as_bytes()[digits]), (b'1'..=b'9', b',' | b'}'));
        let json = if is_whole_number { rest.get(..digits)? } else { any_value(rest)? };
        self.at += json.len();
        Some((json, None))
    }
}

/// Returns the JSON value at the start of `text`.
fn any_value(text: &str) -> Option<&str> {
    let mut values = serde_json::Deserializer::from_str(text).into_iter::<IgnoredAny>();
    values.next()?.ok()?;
    text.get(..values.byte_offset())
}
