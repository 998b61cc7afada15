//! The parts of a request that are needed if the request fails.

use alloc::borrow::Cow;
use alloc::boxed::Box;
use alloc::string::String;

pub(crate) const REQUEST_ID_HEADER: &str = "x-request-id";

const GRPC_TYPES: [&str; 3] = ["application/grpc", "application/grpc-web", "application/grpc-web-text"];

/// Returns the media type of gRPC or gRPC-Web that `content_type` names, without a suffix such as `+proto`.
pub(crate) fn grpc_media_type(content_type: &[u8]) -> Option<&'static str> {
    let name = content_type.split(|byte| b"+;".contains(byte)).next()?.trim_ascii();
    GRPC_TYPES.into_iter().find(|known| known.as_bytes().eq_ignore_ascii_case(name))
}

/// Enough for a method, a UUID as the request id, and a path that contains another UUID.
const INLINE_BYTES: usize = 96;

/// A copy of a request's method, path and id, made before the handler takes the request.
///
/// Successful requests pay for this copy too. So the three strings share one buffer, which usually
/// needs no allocation.
pub(crate) struct SavedRequest {
    inline: [u8; INLINE_BYTES],
    /// Replaces `inline` if the strings are too long for it.
    spilled: Option<Box<[u8]>>,
    /// Where each string ends.
    ends: [u32; 3],
    /// The media type to respond with, if the request is a gRPC or gRPC-Web call.
    pub grpc_type: Option<&'static str>,
    #[allow(dead_code, reason = "gRPC has no `HEAD`")]
    pub is_head: bool,
}

impl SavedRequest {
    /// Copies the request. Pass `path` without the query, which may hold secrets. `header` returns the first
    /// value of the header with the given name.
    pub fn new<'a>(method: &str, path: &str, header: impl Fn(&'static str) -> Option<&'a [u8]>) -> Self {
        let grpc_type =
            if method == "POST" { header("content-type").and_then(grpc_media_type) } else { None };
        let id = header(REQUEST_ID_HEADER).unwrap_or_default();
        let (method, path) = (method.as_bytes(), path.as_bytes());
        let ends = [method.len(), method.len() + path.len(), method.len() + path.len() + id.len()];
        let (mut inline, mut spilled) = ([0; INLINE_BYTES], None);
        if ends[2] > INLINE_BYTES {
            spilled = Some([method, path, id].concat().into());
        } else {
            inline[..ends[0]].copy_from_slice(method);
            inline[ends[0]..ends[1]].copy_from_slice(path);
            inline[ends[1]..ends[2]].copy_from_slice(id);
        }
        SavedRequest {
            inline,
            spilled,
            ends: ends.map(|end| end as u32),
            grpc_type,
            is_head: method == b"HEAD",
        }
    }

    fn part(&self, index: usize) -> &[u8] {
        let bytes = self.spilled.as_deref().unwrap_or(&self.inline);
        let start = index.checked_sub(1).map_or(0, |previous| self.ends[previous]);
        bytes.get(start as usize..self.ends[index] as usize).unwrap_or_default()
    }

    pub fn method(&self) -> &str {
        core::str::from_utf8(self.part(0)).unwrap_or_default()
    }

    pub fn path(&self) -> &str {
        core::str::from_utf8(self.part(1)).unwrap_or_default()
    }

    pub fn request_id(&self) -> Option<Cow<'_, str>> {
        Some(String::from_utf8_lossy(self.part(2))).filter(|id| !id.is_empty())
    }
}
