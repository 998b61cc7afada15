//! A problem document that is already text, corrected in place so that all else stays as it was written.

use alloc::borrow::Cow;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt;

use serde_core::de::{Deserialize, Deserializer, MapAccess, Visitor};
use serde_json::Value;
use serde_json::value::RawValue;

use crate::json::string_of;
use crate::{Code, HttpError, StatusError};

/// The members in their order: each key, and the JSON of its value.
pub(super) struct Problem<'a> {
    members: Vec<(Cow<'a, str>, Cow<'a, str>)>,
    pub is_changed: bool,
}

impl<'a> Problem<'a> {
    pub fn parse(text: &'a str) -> Option<Self> {
        serde_json::from_str(text).ok()
    }

    fn json(&self, key: &str) -> Option<&str> {
        self.members.iter().rfind(|(other, _)| other == key).map(|(_, json)| &**json)
    }

    fn text(&self, key: &str) -> Option<Cow<'_, str>> {
        string_of(self.json(key)?)
    }

    fn set(&mut self, key: &'static str, value: impl Into<Value>) {
        let json = Cow::Owned(value.into().to_string());
        match self.members.iter_mut().rfind(|(other, _)| other == key) {
            Some((_, old)) => *old = json,
            None => self.members.push((key.into(), json)),
        }
        self.is_changed = true;
    }

    pub fn error_id(&self) -> Option<Cow<'_, str>> {
        self.text("error_id").filter(|id| !id.is_empty())
    }

    pub fn set_error_id(&mut self, id: &str) {
        if self.error_id().as_deref() != Some(id) {
            self.set("error_id", id);
        }
    }

    /// Makes it agree with the status line, as RFC 9457 demands. Returns whether it did not.
    pub fn set_status(&mut self, code: Code) -> bool {
        let written = self.json("status").and_then(|json| json.parse::<u16>().ok());
        if written.is_none_or(|written| written == code.as_u16()) {
            return false;
        }
        self.set("status", code.as_u16());
        // Without a type of its own, a problem's title is the phrase of its status.
        if self.text("type").is_none_or(|uri| uri == "about:blank") {
            self.set("title", HttpError::received(code).title());
        }
        // It was written to be shown under a 4xx.
        if code.as_u16() >= 500 && written < Some(500) {
            self.members.retain(|(key, _)| key != "detail");
        }
        true
    }
}

impl fmt::Display for Problem<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("{")?;
        for (index, (key, json)) in self.members.iter().enumerate() {
            write!(f, "{}{}:{json}", if index == 0 { "" } else { "," }, Value::String(String::from(&**key)))?;
        }
        f.write_str("}")
    }
}

impl<'de> Deserialize<'de> for Problem<'de> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Problem { members: Vec::new(), is_changed: false })
    }
}

impl<'de> Visitor<'de> for Problem<'de> {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<M: MapAccess<'de>>(mut self, mut map: M) -> Result<Self, M::Error> {
        while let Some((key, value)) = map.next_entry::<&RawValue, &RawValue>()? {
            self.members.push((string_of(key.get()).unwrap_or_default(), value.get().into()));
        }
        Ok(self)
    }
}
