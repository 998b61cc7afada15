//! Splits a JSON object into its members without parsing their values.
//!
//! Skipping a value needs no recursion, so one that is huge or nested too deep costs little and
//! spoils no other member. serde_json's `RawValue` does the same, but takes longer for a usual body
//! than all the rest of decoding. So plain strings and whole numbers are skipped here, and only
//! other values by serde_json.

use alloc::borrow::Cow;
use alloc::vec::Vec;

use serde_core::de::IgnoredAny;

use super::plain_text::plain_text_end;
use super::string_of;

pub(crate) struct Member<'a> {
    pub key: Cow<'a, str>,
    pub json: &'a str,
    /// Never true for what was received, so that a response cannot fill a private field.
    pub private: bool,
}

/// The JSON of a public member. Of two with one key, the last counts.
pub(crate) fn find<'a>(members: &[Member<'a>], key: &str) -> Option<&'a str> {
    members.iter().rfind(|member| member.key == key && !member.private).map(|member| member.json)
}

/// Enough for the standard members and a few fields.
const USUAL_MEMBERS: usize = 8;

pub(crate) fn parse(text: &str) -> Option<Vec<Member<'_>>> {
    let mut members = Vec::with_capacity(USUAL_MEMBERS);
    for_each(text, |member, _| members.push(member))?;
    Some(members)
}

/// Hands over each member and, if its value is a string without escapes, that text. It gives none, perhaps
/// after some members, if `text` is no object.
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

struct Cursor<'a> {
    text: &'a str,
    at: usize,
}

impl<'a> Cursor<'a> {
    /// Moves to the next byte that is not white space.
    fn peek(&mut self) -> Option<u8> {
        loop {
            let byte = *self.text.as_bytes().get(self.at)?;
            if byte > b' ' || !matches!(byte, b' ' | b'\t' | b'\n' | b'\r') {
                return Some(byte);
            }
            self.at += 1;
        }
    }

    fn take(&mut self, wanted: u8) -> Option<()> {
        (self.peek()? == wanted).then(|| self.at += 1)
    }

    /// Moves past the string that starts here and gives its inside, if it has no escape.
    fn plain_string(&mut self) -> Option<&'a str> {
        let end = plain_text_end(self.text.as_bytes(), self.at + 1);
        self.text.as_bytes().get(end).filter(|&&byte| byte == b'"')?;
        self.text.get(core::mem::replace(&mut self.at, end + 1) + 1..end)
    }

    fn key(&mut self) -> Option<Cow<'a, str>> {
        self.peek().filter(|&byte| byte == b'"')?;
        if let Some(key) = self.plain_string() {
            return Some(Cow::Borrowed(key));
        }
        let json = any_value(self.text.get(self.at..)?)?;
        self.at += json.len();
        Some(string_of(json).unwrap_or(Cow::Borrowed(json)))
    }

    /// Its JSON, and the inside of a plain string.
    fn value(&mut self) -> Option<(&'a str, Option<&'a str>)> {
        let first = self.peek()?;
        let rest = self.text.get(self.at..)?;
        if first == b'"'
            && let Some(plain) = self.plain_string()
        {
            return Some((rest.get(..plain.len() + 2)?, Some(plain)));
        }
        let digits = rest.bytes().position(|byte| !byte.is_ascii_digit())?;
        let is_whole_number = matches!((first, rest.as_bytes()[digits]), (b'1'..=b'9', b',' | b'}'));
        let json = if is_whole_number { rest.get(..digits)? } else { any_value(rest)? };
        self.at += json.len();
        Some((json, None))
    }
}

/// The value that the text starts with.
fn any_value(text: &str) -> Option<&str> {
    let mut values = serde_json::Deserializer::from_str(text).into_iter::<IgnoredAny>();
    values.next()?.ok()?;
    text.get(..values.byte_offset())
}
