//! Facts of HTTP, RFC 9457 and gRPC.

/// The headers that describe the body on the wire. An error cannot set these headers.
pub const FRAMING_HEADERS: [&str; 5] =
    ["content-encoding", "content-length", "content-type", "trailer", "transfer-encoding"];

/// The members of a problem document. No field or extension can be sent under these names.
pub const PROBLEM_MEMBERS: [&str; 8] =
    ["type", "title", "status", "detail", "instance", "code", "error_id", "errors"];

pub fn is_framing_header(name: &str) -> bool {
    FRAMING_HEADERS.iter().any(|framing| framing.eq_ignore_ascii_case(name))
}

/// Returns whether a header name may contain the character (RFC 9110, section 5.6.2).
pub fn is_token_character(character: char) -> bool {
    character.is_ascii_alphanumeric() || "!#$%&'*+-.^_`|~".contains(character)
}

/// Returns whether the string can be a header name.
pub fn is_token(text: &str) -> bool {
    !text.is_empty() && text.chars().all(is_token_character)
}

/// Returns a `Content-Type` without its parameters. The letter case is unchanged.
pub fn media_type(content_type: &str) -> &str {
    content_type.split(';').next().unwrap_or_default().trim()
}

/// Returns whether the string can be the scheme of a URI (RFC 3986, section 3.1).
pub fn is_scheme(text: &str) -> bool {
    text.starts_with(|first: char| first.is_ascii_alphabetic())
        && text.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"+-.".contains(&byte))
}

/// Returns the host of an absolute URI, such as `example.com` for `https://example.com:8443/problems/`.
pub fn host(uri: &str) -> Option<&str> {
    let authority = uri.split_once("://")?.1.split(['/', '?', '#']).next()?;
    Some(split_port(authority).0).filter(|host| !host.is_empty())
}

/// Splits an authority into its host and its port, which may be empty. The colons of `[::1]` do not start a port.
pub fn split_port(authority: &str) -> (&str, &str) {
    authority.rsplit_once(':').filter(|(_, port)| !port.ends_with(']')).unwrap_or((authority, ""))
}

/// Returns whether a response with this status ends after its headers.
pub fn forbids_body(status: u16) -> bool {
    matches!(status, 100..=199 | 204 | 205 | 304)
}

/// The name of each gRPC code and the HTTP status that the code stands for (google/rpc/code.proto). The index is
/// the code's number.
pub const GRPC_CODES: [(&str, u16); 17] = [
    ("OK", 200),
    ("CANCELLED", 499),
    ("UNKNOWN", 500),
    ("INVALID_ARGUMENT", 400),
    ("DEADLINE_EXCEEDED", 504),
    ("NOT_FOUND", 404),
    ("ALREADY_EXISTS", 409),
    ("PERMISSION_DENIED", 403),
    ("RESOURCE_EXHAUSTED", 429),
    ("FAILED_PRECONDITION", 400),
    ("ABORTED", 409),
    ("OUT_OF_RANGE", 400),
    ("UNIMPLEMENTED", 501),
    ("INTERNAL", 500),
    ("UNAVAILABLE", 503),
    ("DATA_LOSS", 500),
    ("UNAUTHENTICATED", 401),
];

/// Returns the number of the gRPC code to send for an error whose code is called `name`.
///
/// An unknown name gives the number of `UNKNOWN`. So does `OK`, because a client would take the call for a success.
pub fn grpc_error_number(name: &str) -> i32 {
    (0..).zip(GRPC_CODES).skip(1).find(|(_, (known, _))| *known == name).map_or(2, |(number, _)| number)
}

/// Returns the name of the gRPC code for an error that declares no gRPC code.
pub fn grpc_of_status(status: u16) -> &'static str {
    match status {
        400 | 422 => "INVALID_ARGUMENT",
        401 => "UNAUTHENTICATED",
        403 => "PERMISSION_DENIED",
        404 => "NOT_FOUND",
        409 => "ABORTED",
        416 => "OUT_OF_RANGE",
        429 => "RESOURCE_EXHAUSTED",
        499 => "CANCELLED",
        501 => "UNIMPLEMENTED",
        503 => "UNAVAILABLE",
        504 => "DEADLINE_EXCEEDED",
        _ if status / 100 == 4 => "FAILED_PRECONDITION",
        _ if status / 100 == 5 => "INTERNAL",
        _ => "UNKNOWN",
    }
}
