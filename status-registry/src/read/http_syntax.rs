//! Checks a registry's strings against the syntax of HTTP and of URIs.

use status_shared::http::{self, is_scheme};

/// Returns the first character that a reason phrase or a header value should not have. Non-ASCII bytes are legal
/// there, but have no agreed encoding.
pub(crate) fn bad_in_line(text: &str) -> Option<char> {
    text.chars().find(|&character| character != ' ' && !character.is_ascii_graphic())
}

/// Returns whether `text` is a type and a subtype, with optional parameters (RFC 9110, section 8.3.1).
pub(crate) fn is_media_type(text: &str) -> bool {
    let is_token = |text: &str| text != "*" && http::is_token(text);
    let is_quoted = |text: &str| text.len() > 1 && text.starts_with('"') && text.ends_with('"');
    let mut parts = text.split(';').map(str::trim);
    let Some((kind, subtype)) = parts.next().and_then(|media| media.split_once('/')) else { return false };
    let is_pair = |(name, value)| is_token(name) && (is_token(value) || is_quoted(value));
    is_token(kind)
        && is_token(subtype)
        && parts.all(|parameter| parameter.split_once('=').is_some_and(is_pair))
}

/// Returns the reason why `text` is not a URI reference (RFC 3986), or `None` if it is valid.
pub(crate) fn uri_error(text: &str) -> Option<String> {
    let is_allowed =
        |character: char| character.is_ascii_alphanumeric() || "-._~:/?#[]@!$&'()*+,;=%".contains(character);
    if let Some(character) = text.chars().find(|&character| !is_allowed(character)) {
        return Some(format!("it contains {character:?}"));
    }
    let is_escape = |after: &str| after.bytes().take(2).filter(u8::is_ascii_hexdigit).count() == 2;
    if !text.split('%').skip(1).all(is_escape) {
        return Some("a `%` is not followed by two hexadecimal digits".to_owned());
    }
    if text.matches('#').count() > 1 {
        return Some("it has more than one `#`".to_owned());
    }
    let first_segment = text.split(['/', '?', '#']).next().unwrap_or_default();
    let mut rest = text;
    if let Some((scheme, _)) = first_segment.split_once(':') {
        if !is_scheme(scheme) {
            return Some("what stands before the `:` is not a scheme".to_owned());
        }
        rest = &text[scheme.len() + 1..];
    }
    if let Some(after) = rest.strip_prefix("//") {
        let (authority, path) = after.split_at(after.find(['/', '?', '#']).unwrap_or(after.len()));
        if !is_authority(authority) {
            return Some("its host or port is malformed".to_owned());
        }
        rest = path;
    }
    rest.contains(['[', ']']).then(|| "it has a square bracket outside its host".to_owned())
}

fn is_authority(authority: &str) -> bool {
    let (host, port) = http::split_port(authority);
    let is_host = match host.strip_prefix('[').and_then(|host| host.strip_suffix(']')) {
        Some(address) => address.parse::<std::net::Ipv6Addr>().is_ok(),
        None => !host.contains(['[', ']', ':', '@']),
    };
    is_host && port.bytes().all(|byte| byte.is_ascii_digit())
}
