//! What is remembered of a request, in case it fails. Every request pays for this, so it seldom allocates.

use alloc::borrow::Cow;
use alloc::boxed::Box;
use alloc::string::String;

pub(crate) const REQUEST_ID_HEADER: &str = "x-request-id";

/// Room for a method, a UUID, and a path with another in it.
const INLINE_BYTES: usize = 96;

/// The method, the path and the request id, end to end.
///
/// They are copied, since most frameworks only lend them.
pub(crate) struct Asked {
    inline: [u8; INLINE_BYTES],
    /// Holds them instead where they are too long.
    spilled: Option<Box<[u8]>>,
    ends: [u32; 3],
}

impl Asked {
    /// `path` is without the query, which may hold secrets.
    pub fn new(method: &str, path: &str, request_id: Option<&[u8]>) -> Self {
        let (method, path, id) = (method.as_bytes(), path.as_bytes(), request_id.unwrap_or_default());
        let ends = [method.len(), method.len() + path.len(), method.len() + path.len() + id.len()];
        let (mut inline, mut spilled) = ([0; INLINE_BYTES], None);
        if ends[2] > INLINE_BYTES {
            spilled = Some([method, path, id].concat().into());
        } else {
            inline[..ends[0]].copy_from_slice(method);
            inline[ends[0]..ends[1]].copy_from_slice(path);
            if !id.is_empty() {
                inline[ends[1]..ends[2]].copy_from_slice(id);
            }
        }
        Asked { inline, spilled, ends: [ends[0] as u32, ends[1] as u32, ends[2] as u32] }
    }

    fn text(&self, index: usize) -> Cow<'_, str> {
        let bytes = self.spilled.as_deref().unwrap_or(&self.inline);
        let start = index.checked_sub(1).map_or(0, |before| self.ends[before]);
        String::from_utf8_lossy(bytes.get(start as usize..self.ends[index] as usize).unwrap_or_default())
    }

    pub fn method(&self) -> Cow<'_, str> {
        self.text(0)
    }

    pub fn is_head(&self) -> bool {
        self.method() == "HEAD"
    }

    pub fn path(&self) -> Cow<'_, str> {
        self.text(1)
    }

    pub fn request_id(&self) -> Option<Cow<'_, str>> {
        Some(self.text(2)).filter(|id| !id.is_empty())
    }
}
