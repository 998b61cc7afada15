//! Percent-encoding, which makes a valid URI from any string for `instance` and `pointer` (RFC 3986).

use alloc::borrow::Cow;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::Write;
use core::net::Ipv6Addr;

use status_shared::http::is_scheme;

/// Appends the text, and encodes every character that is not unreserved, a sub-delimiter or in `also`. If
/// `also` contains `%`, existing escapes are kept.
fn push_encoded(text: &str, also: &str, out: &mut String) {
    let bytes = text.as_bytes();
    for (index, &byte) in bytes.iter().enumerate() {
        let is_allowed = byte.is_ascii_alphanumeric()
            || b"-._~!$&'()*+,;=".contains(&byte)
            || also.as_bytes().contains(&byte);
        if is_allowed && (byte != b'%' || escaped_byte(&bytes[index..]).is_some()) {
            out.push(char::from(byte));
        } else {
            _ = write!(out, "%{byte:02X}");
        }
    }
}

fn escaped_byte(bytes: &[u8]) -> Option<u8> {
    let [b'%', high, low, ..] = *bytes else { return None };
    u8::try_from(char::from(high).to_digit(16)? * 16 + char::from(low).to_digit(16)?).ok()
}

/// Appends a key or an index to a JSON Pointer in a URI fragment. The key `a/b c` is appended as `/a~1b%20c`.
pub(crate) fn push_pointer_segment(segment: &str, pointer: &mut String) {
    pointer.push('/');
    push_encoded(&segment.replace('~', "~0").replace('/', "~1"), ":@/?", pointer);
}

/// Returns a URL without its user, password, query and fragment. The user name is often a token.
#[cfg(any(feature = "reqwest", feature = "__serve"))]
pub(crate) fn without_secrets(url: &str) -> String {
    let url = url.split(['?', '#']).next().unwrap_or_default();
    let (scheme, rest) = url.split_at(url.find("//").map_or(0, |slashes| slashes + 2));
    let authority = rest.split('/').next().unwrap_or_default();
    [scheme, &rest[authority.rfind('@').map_or(0, |at| at + 1)..]].concat()
}

pub(crate) fn percent_decode(text: &str) -> String {
    let (mut decoded, mut rest) = (Vec::new(), text.as_bytes());
    while let Some(&first) = rest.first() {
        let escaped = escaped_byte(rest);
        decoded.push(escaped.unwrap_or(first));
        rest = &rest[if escaped.is_some() { 3 } else { 1 }..];
    }
    String::from_utf8_lossy(&decoded).into_owned()
}

/// Returns the string as a URI reference. A string that already is valid stays unchanged.
pub(crate) fn reference(text: &str) -> Cow<'_, str> {
    let is_plain_path =
        text.bytes().all(|byte| byte.is_ascii_alphanumeric() || matches!(byte, b'/' | b'-' | b'_' | b'.'));
    if is_plain_path { text.into() } else { encoded_reference(text).into() }
}

fn encoded_reference(text: &str) -> String {
    let mut out = String::with_capacity(text.len());
    let (mut rest, fragment) =
        text.split_once('#').map_or((text, None), |(rest, fragment)| (rest, Some(fragment)));
    let segment_end = |text: &str| text.find(['/', '?']).unwrap_or(text.len());
    match rest.split_once(':').filter(|(scheme, _)| is_scheme(scheme)) {
        Some((scheme, after)) => {
            out.extend([scheme, ":"]);
            rest = after;
        }
        None => {
            // A colon in the first segment would be read as the end of a scheme.
            let (first_segment, after) = rest.split_at(segment_end(rest));
            push_encoded(first_segment, "%@", &mut out);
            rest = after;
        }
    }
    if let Some(after) = rest.strip_prefix("//").filter(|_| out.is_empty() || out.ends_with(':')) {
        let (authority, path) = after.split_at(segment_end(after));
        out += "//";
        push_authority(authority, &mut out);
        rest = path;
    }
    push_encoded(rest, "%:@/?", &mut out);
    if let Some(fragment) = fragment {
        out.push('#');
        push_encoded(fragment, "%:@/?", &mut out);
    }
    out
}

fn push_authority(mut authority: &str, out: &mut String) {
    if let Some((user, after)) = authority.rsplit_once('@') {
        push_encoded(user, "%:", out);
        out.push('@');
        authority = after;
    }
    let port_start = authority
        .rfind(':')
        .filter(|&colon| authority[colon + 1..].bytes().all(|byte| byte.is_ascii_digit()));
    let (host, port) = authority.split_at(port_start.unwrap_or(authority.len()));
    let address = host.strip_prefix('[').and_then(|host| host.strip_suffix(']'));
    let is_address = address.is_some_and(|address| address.parse::<Ipv6Addr>().is_ok());
    push_encoded(host, if is_address { "[:]" } else { "%" }, out);
    *out += port;
}
