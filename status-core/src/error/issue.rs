//! `Issue`: one validation failure.

use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt::Display;

use crate::error::uri;

/// One validation failure of a request: a message, and optionally a location in the body and a code.
///
/// Add an issue to an error with [`with_issue`](crate::StatusError::with_issue).
///
/// ```
/// use status_core::Issue;
///
/// let issue = Issue::new("must be positive").at(["items", "0", "a/b"]).with_code("range");
/// assert_eq!(issue.pointer(), Some("#/items/0/a~1b"));
/// assert_eq!(issue.path(), ["items", "0", "a/b"]);
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Issue {
    pub(crate) detail: String,
    pub(crate) pointer: Option<String>,
    pub(crate) code: Option<String>,
}

impl Issue {
    /// Creates an issue with a human-readable message.
    ///
    /// ```
    /// # use status_core::Issue;
    /// assert_eq!(Issue::new("is required").detail(), "is required");
    /// ```
    pub fn new(detail: impl Into<String>) -> Self {
        Issue { detail: detail.into(), pointer: None, code: None }
    }

    /// Sets the location: the keys and indices that lead from the top of the request body to the wrong value.
    ///
    /// ```
    /// # use status_core::Issue;
    /// let issue = Issue::new("must be positive").at(["items", &2.to_string()]);
    /// assert_eq!(issue.pointer(), Some("#/items/2"));
    /// ```
    #[must_use]
    pub fn at(mut self, path: impl IntoIterator<Item = impl Display>) -> Self {
        let mut pointer = String::from("#");
        for segment in path {
            uri::push_pointer_segment(&segment.to_string(), &mut pointer);
        }
        self.pointer = Some(pointer);
        self
    }

    /// Sets a code that programs can match on.
    ///
    /// ```
    /// # use status_core::Issue;
    /// assert_eq!(Issue::new("is too short").with_code("length").code(), Some("length"));
    /// ```
    #[must_use]
    pub fn with_code(mut self, code: impl Into<String>) -> Self {
        self.code = Some(code.into());
        self
    }

    /// Returns the human-readable message.
    pub fn detail(&self) -> &str {
        &self.detail
    }

    /// Returns the location as a JSON Pointer in a URI fragment (RFC 6901, section 6), such as `#/items/0`.
    pub fn pointer(&self) -> Option<&str> {
        self.pointer.as_deref()
    }

    /// Returns the location as a list of keys and indices, without escapes.
    ///
    /// ```
    /// # use status_core::Issue;
    /// assert_eq!(Issue::new("is unknown").at(["a/b", "0"]).path(), ["a/b", "0"]);
    /// ```
    pub fn path(&self) -> Vec<String> {
        pointer_segments(&uri::percent_decode(self.pointer().unwrap_or_default()))
    }

    /// Returns the code that programs can match on.
    pub fn code(&self) -> Option<&str> {
        self.code.as_deref()
    }

    /// Returns the location in the form `/items/0`.
    pub(crate) fn plain_pointer(&self) -> Option<String> {
        self.pointer().map(|fragment| uri::percent_decode(fragment.trim_start_matches('#')))
    }

    /// Returns the location in the form `items[0].name`.
    pub(crate) fn dotted_path(&self) -> Option<String> {
        let mut path = self.pointer().map(|_| String::new())?;
        for segment in self.path() {
            if !segment.is_empty() && segment.bytes().all(|byte| byte.is_ascii_digit()) {
                path = path + "[" + &segment + "]";
            } else {
                let separator = if path.is_empty() { "" } else { "." };
                path = path + separator + &segment;
            }
        }
        Some(path)
    }

    /// Sets the location from the form `items[0].name`. An empty path sets no location.
    pub(crate) fn at_dotted_path(self, path: &str) -> Self {
        let segments = path.split(['.', '[', ']']).filter(|segment| !segment.is_empty());
        if path.is_empty() { self } else { self.at(segments) }
    }

    /// Sets the location from the form `/items/0`.
    pub(crate) fn at_plain_pointer(self, pointer: &str) -> Self {
        self.at(pointer_segments(pointer))
    }
}

fn pointer_segments(pointer: &str) -> Vec<String> {
    pointer.split('/').skip(1).map(|segment| segment.replace("~1", "/").replace("~0", "~")).collect()
}

/// Limits the text of a list of issues. A long key is repeated in the pointer of each of its issues, so a small
/// input could otherwise grow to gigabytes.
pub(crate) struct IssueBudget {
    /// `None` after an issue did not fit.
    bytes_left: Option<usize>,
}

impl IssueBudget {
    pub fn new(max_bytes: usize) -> Self {
        IssueBudget { bytes_left: Some(max_bytes) }
    }

    /// Counts an issue, and returns whether this issue and all earlier issues fit.
    pub fn spend(&mut self, issue: &Issue) -> bool {
        let bytes =
            issue.detail.len() + issue.pointer().map_or(0, str::len) + issue.code().map_or(0, str::len);
        // An issue without any text still takes memory.
        self.bytes_left = self.bytes_left.and_then(|left| left.checked_sub(bytes.max(1)));
        !self.is_spent()
    }

    pub fn is_spent(&self) -> bool {
        self.bytes_left.is_none()
    }
}
