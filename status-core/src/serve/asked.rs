//! What is remembered of a request, in case it fails. Every request pays for this, so it seldom allocates.

use alloc::borrow::Cow;
use alloc::boxed::Box;
use alloc::string::String;

pub(crate) const REQUEST_ID_HEADER: &str = "x-request-id";

/// Room for a method, a UUID, and a path with two more in it.
const INLINE_BYTES: usize = 140;

/// The method, the path and the request id, end to end.
///
/// They are copied, since to clone a framework's shared buffer takes atomic writes and may allocate.
pub(crate) struct Asked {
    inline: [u8; INLINE_BYTES],
    /// Holds them instead where they are too long.
    spilled: Option<Box<[u8]>>,
    ends: [u32; 3],
}

impl Asked {
    /// `path` is without the query, which may hold secrets.
    #[inline]
    pub fn new(method: &str, path: &str, request_id: Option<&[u8]>) -> Self {
        let (method, path, request_id) = (method.as_bytes(), path.as_bytes(), request_id.unwrap_or_default());
        let path_end = method.len() + path.len();
        let end = path_end + request_id.len();
        let ends = [method.len() as u32, path_end as u32, end as u32];
        let mut asked = Asked { inline: [0; INLINE_BYTES], spilled: None, ends };
        if end > INLINE_BYTES {
            asked.spilled = Some([method, path, request_id].concat().into());
        } else {
            asked.inline[..method.len()].copy_from_slice(method);
            asked.inline[method.len()..path_end].copy_from_slice(path);
            asked.inline[path_end..end].copy_from_slice(request_id);
        }
        asked
    }

    fn part(&self, start: u32, end: u32) -> Cow<'_, str> {
        let bytes = self.spilled.as_deref().unwrap_or(&self.inline);
        String::from_utf8_lossy(bytes.get(start as usize..end as usize).unwrap_or_default())
    }

    pub fn method(&self) -> Cow<'_, str> {
        self.part(0, self.ends[0])
    }

    pub fn is_head(&self) -> bool {
        self.method() == "HEAD"
    }

    pub fn path(&self) -> Cow<'_, str> {
        self.part(self.ends[0], self.ends[1])
    }

    pub fn request_id(&self) -> Option<Cow<'_, str>> {
        Some(self.part(self.ends[1], self.ends[2])).filter(|id| !id.is_empty())
    }
}
