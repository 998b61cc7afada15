//! Any problem document.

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

    /// The member `type`, exactly as it was written. Where it is absent, the RFC assumes `about:blank`.
    pub fn problem_type(&self) -> Option<&str> {
        self.text("type")
    }

    /// The member `title`.
    pub fn title(&self) -> Option<&str> {
        self.text("title")
    }

    /// The member `status`. It is advisory: the status line of the response outranks it.
    pub fn status(&self) -> Option<Code> {
        code(self.0.get("status")?)
    }

    /// The member `detail`.
    pub fn detail(&self) -> Option<&str> {
        self.text("detail")
    }

    /// The member `instance`, exactly as it was written.
    pub fn instance(&self) -> Option<&str> {
        self.text("instance")
    }

    /// A member that is none of those five.
    pub fn extension(&self, key: &str) -> Option<&Value> {
        self.0.get(key).filter(|_| is_extension(key))
    }

    /// Every such member.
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
