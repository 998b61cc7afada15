//! `Problem`: any RFC 9457 problem document.

use alloc::string::String;

use serde_core::{Deserialize, Deserializer, Serialize, Serializer};
use serde_json::{Map, Value};

use crate::Code;

const TEXT_MEMBERS: [&str; 4] = ["type", "title", "detail", "instance"];

/// Any RFC 9457 problem document, read leniently.
///
/// A standard member of the wrong type is ignored, as the RFC asks. All other members are extensions,
/// and survive a round trip through serde.
///
/// ```
/// use status_core::Problem;
///
/// let problem: Problem = serde_json::from_str(r#"{"status":"422","detail":"d","balance":30}"#)?;
/// assert_eq!((problem.status(), problem.detail()), (None, Some("d")));
/// assert_eq!(problem.extension("balance").unwrap(), 30);
/// # Ok::<(), serde_json::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Problem(Map<String, Value>);

impl Problem {
    pub(super) fn from_members(mut members: Map<String, Value>) -> Self {
        members.retain(|key, value| match key.as_str() {
            "status" => code(value).is_some(),
            key => value.is_string() || !TEXT_MEMBERS.contains(&key),
        });
        Problem(members)
    }

    fn text(&self, key: &str) -> Option<&str> {
        self.0.get(key)?.as_str()
    }

    /// Returns the member `type`, exactly as it was written. If it is absent, the RFC assumes `about:blank`.
    pub fn problem_type(&self) -> Option<&str> {
        self.text("type")
    }

    /// Returns the member `title`.
    pub fn title(&self) -> Option<&str> {
        self.text("title")
    }

    /// Returns the member `status`. This member is advisory: the response's status line outranks it.
    pub fn status(&self) -> Option<Code> {
        code(self.0.get("status")?)
    }

    /// Returns the member `detail`.
    pub fn detail(&self) -> Option<&str> {
        self.text("detail")
    }

    /// Returns the member `instance`, exactly as it was written.
    pub fn instance(&self) -> Option<&str> {
        self.text("instance")
    }

    /// Returns the extension called `key`. The five standard members are not extensions.
    ///
    /// ```
    /// let problem: status_core::Problem = serde_json::from_str(r#"{"title":"t","balance":30}"#)?;
    /// assert_eq!(problem.extension("balance").unwrap(), 30);
    /// assert_eq!(problem.extension("title"), None);
    /// # Ok::<(), serde_json::Error>(())
    /// ```
    pub fn extension(&self, key: &str) -> Option<&Value> {
        self.0.get(key).filter(|_| is_extension(key))
    }

    /// Returns the name and the value of every extension.
    ///
    /// ```
    /// let problem: status_core::Problem = serde_json::from_str(r#"{"title":"t","balance":30}"#)?;
    /// assert!(problem.extensions().map(|(name, _)| name).eq(["balance"]));
    /// # Ok::<(), serde_json::Error>(())
    /// ```
    pub fn extensions(&self) -> impl Iterator<Item = (&str, &Value)> {
        self.0.iter().map(|(key, value)| (key.as_str(), value)).filter(|(key, _)| is_extension(key))
    }
}

fn is_extension(key: &str) -> bool {
    key != "status" && !TEXT_MEMBERS.contains(&key)
}

fn code(value: &Value) -> Option<Code> {
    // In JSON, 404.0 is the same number as 404.
    let number = value.as_f64()?;
    Code::new(number as u16).filter(|code| f64::from(code.as_u16()) == number)
}

impl Serialize for Problem {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.0.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Problem {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Map::deserialize(deserializer).map(Self::from_members)
    }
}
