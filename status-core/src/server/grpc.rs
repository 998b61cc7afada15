//! Recognises a gRPC call by its `Content-Type`.

const MEDIA_TYPES: [&str; 3] = ["application/grpc", "application/grpc-web", "application/grpc-web-text"];

/// Returns the media type of gRPC or gRPC-Web that `content_type` names, without a suffix such as `+proto`.
pub(crate) fn media_type(content_type: &[u8]) -> Option<&'static str> {
    let name = content_type.split(|byte| b"+;".contains(byte)).next()?.trim_ascii();
    MEDIA_TYPES.into_iter().find(|known| known.as_bytes().eq_ignore_ascii_case(name))
}
