//! Splits a JSON object into its members without parsing their values.
//!
//! Skipping a value needs no recursion, so one that is huge or nested too deep costs little and
//! spoils no other member. serde_json's `RawValue` does the same, but takes longer for a usual body
//! than all the rest of decoding. So plain strings and whole numbers are skipped here, and only
//! other values by serde_json.

use alloc::borrow::Cow;
use alloc::vec::Vec;

use serde_core::de::IgnoredAny;

use crate::error::rebuild::{Member, string_of};

/// Enough for the standard members and a few fields.
const USUAL_MEMBERS: usize = 8;

pub(crate) fn parse(text: &str) -> Option<Vec<Member<'_>>> {
    let mut cursor = Cursor { text, at: 0 };
    if !cursor.take(b'{') {
        return None;
    }
    let mut members = Vec::with_capacity(USUAL_MEMBERS);
    while !cursor.take(b'}') {
        if !members.is_empty() && !cursor.take(b',') {
            return None;
        }
        let key = cursor.key().filter(|_| cursor.take(b':'))?;
        members.push(Member { key, json: cursor.value()?, private: false });
    }
    cursor.peek().is_none().then_some(members)
}

struct Cursor<'a> {
    text: &'a str,
    at: usize,
}

impl<'a> Cursor<'a> {
    /// Moves to the next byte that is not white space.
    #[inline]
    fn peek(&mut self) -> Option<u8> {
        loop {
            match *self.text.as_bytes().get(self.at)? {
                b' ' | b'\t' | b'\n' | b'\r' => self.at += 1,
                byte => return Some(byte),
            }
        }
    }

    #[inline]
    fn take(&mut self, wanted: u8) -> bool {
        let is_next = self.peek() == Some(wanted);
        self.at += usize::from(is_next);
        is_next
    }

    /// The first byte after this one that `is_end` accepts, and where it is.
    #[inline]
    fn end(&self, is_end: impl Fn(u8) -> bool) -> Option<(usize, u8)> {
        let rest = &self.text.as_bytes()[self.at + 1..];
        rest.iter().position(|&byte| is_end(byte)).map(|offset| (self.at + 1 + offset, rest[offset]))
    }

    /// The end of the string that starts here, if it has no escape.
    #[inline]
    fn plain_string_end(&self) -> Option<usize> {
        const ENDS_PLAIN_TEXT: &[bool; 256] = &{
            let (mut table, mut byte) = ([false; 256], 0);
            while byte < table.len() {
                table[byte] = matches!(byte as u8, ..b' ' | b'"' | b'\\');
                byte += 1;
            }
            table
        };
        let (end, byte) = self.end(|byte| ENDS_PLAIN_TEXT[usize::from(byte)])?;
        (byte == b'"').then_some(end + 1)
    }

    #[inline]
    fn key(&mut self) -> Option<Cow<'a, str>> {
        self.peek().filter(|&byte| byte == b'"')?;
        match self.plain_string_end() {
            Some(end) => self.text.get(core::mem::replace(&mut self.at, end) + 1..end - 1).map(Cow::Borrowed),
            None => self.value().map(|json| string_of(json).unwrap_or(Cow::Borrowed(json))),
        }
    }

    #[inline]
    fn value(&mut self) -> Option<&'a str> {
        let end = match self.peek()? {
            b'"' => self.plain_string_end(),
            b'1'..=b'9' => {
                let end = self.end(|byte| !byte.is_ascii_digit());
                end.filter(|&(_, next)| matches!(next, b',' | b'}')).map(|(end, _)| end)
            }
            _ => None,
        };
        let end = end.or_else(|| self.any_value_end())?;
        self.text.get(core::mem::replace(&mut self.at, end)..end)
    }

    fn any_value_end(&self) -> Option<usize> {
        let mut values =
            serde_json::Deserializer::from_str(self.text.get(self.at..)?).into_iter::<IgnoredAny>();
        values.next()?.ok().map(|_| self.at + values.byte_offset())
    }
}
