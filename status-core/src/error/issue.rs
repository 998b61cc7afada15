//! One thing that is wrong with a request.

use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt::Display;

use crate::error::uri;

/// One thing that is wrong with a request, and where in its body. Sent in the member `errors`.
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
    /// An issue with this text for people.
    pub fn new(detail: impl Into<String>) -> Self {
        Issue { detail: detail.into(), pointer: None, code: None }
    }

    /// Says where it is: the keys and indices that lead there from the top of the body.
    ///
    /// One key is `["email"]`. A path with an index is `["items", &index.to_string()]`.
    #[must_use]
    pub fn at(mut self, path: impl IntoIterator<Item = impl Display>) -> Self {
        let mut pointer = String::from("#");
        for segment in path {
            pointer.push('/');
            uri::push_fragment(&segment.to_string().replace('~', "~0").replace('/', "~1"), &mut pointer);
        }
        self.pointer = Some(pointer);
        self
    }

    /// Adds a code for programs, such as `too_short`.
    #[must_use]
    pub fn with_code(mut self, code: impl Into<String>) -> Self {
        self.code = Some(code.into());
        self
    }

    /// The text for people.
    pub fn detail(&self) -> &str {
        &self.detail
    }

    /// Where it is, as a JSON Pointer in a URI fragment (RFC 6901, section 6), such as `#/items/0`.
    pub fn pointer(&self) -> Option<&str> {
        self.pointer.as_deref()
    }

    /// Where it is, as keys and indices without escapes.
    pub fn path(&self) -> Vec<String> {
        pointer_segments(&uri::percent_decode(self.pointer().unwrap_or_default()))
    }

    /// The code for programs.
    pub fn code(&self) -> Option<&str> {
        self.code.as_deref()
    }

    /// Where it is, as `/items/0`.
    pub(crate) fn plain_pointer(&self) -> Option<String> {
        self.pointer().map(|fragment| uri::percent_decode(fragment.trim_start_matches('#')))
    }

    /// Where it is, as `items[0].name`.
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

    /// Says where it is with such a path. An empty one places it nowhere.
    pub(crate) fn at_dotted_path(self, path: &str) -> Self {
        if path.is_empty() {
            self
        } else {
            self.at(path.split(['.', '[', ']']).filter(|segment| !segment.is_empty()))
        }
    }

    /// Says where it is with a JSON Pointer that is not in a fragment, such as `/items/0`.
    pub(crate) fn at_plain_pointer(self, pointer: &str) -> Self {
        self.at(pointer_segments(pointer))
    }
}

fn pointer_segments(pointer: &str) -> Vec<String> {
    pointer.split('/').skip(1).map(|segment| segment.replace("~1", "/").replace("~0", "~")).collect()
}
