//! Corrects a problem document that is already text. The other members stay exactly as they were written.

use alloc::borrow::Cow;
use alloc::string::ToString;
use alloc::vec::Vec;
use core::fmt;

use serde_json::Value;

use crate::json::{members, string_of};
use crate::{Code, HttpError, StatusError};

pub(super) struct ProblemText<'a> {
    /// Each key with the JSON of its value, in the order of the document.
    members: Vec<(Cow<'a, str>, Cow<'a, str>)>,
    pub is_changed: bool,
}

impl<'a> ProblemText<'a> {
    pub fn parse(text: &'a str) -> Option<Self> {
        let members = members::parse(text)?.into_iter().map(|member| (member.key, member.json.into()));
        Some(ProblemText { members: members.collect(), is_changed: false })
    }

    fn json(&self, key: &str) -> Option<&str> {
        self.members.iter().rfind(|(other, _)| other == key).map(|(_, json)| &**json)
    }

    fn string(&self, key: &str) -> Option<Cow<'_, str>> {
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
        self.string("error_id").filter(|id| !id.is_empty())
    }

    pub fn set_error_id(&mut self, id: &str) {
        if self.error_id().as_deref() != Some(id) {
            self.set("error_id", id);
        }
    }

    /// Makes the document agree with the status line, as RFC 9457 demands. Returns whether that changed it.
    pub fn set_status(&mut self, status: Code) -> bool {
        let written = self.json("status").and_then(|json| json.parse::<u16>().ok());
        if written.is_none_or(|written| written == status.as_u16()) {
            return false;
        }
        self.set("status", status.as_u16());
        // A problem without a type has the phrase of its status as the title.
        if self.string("type").is_none_or(|uri| uri == "about:blank") {
            self.set("title", HttpError::received(status).title());
        }
        // The detail was written for a 4xx, and a 5xx shows none.
        if status.as_u16() >= 500 && written < Some(500) {
            self.members.retain(|(key, _)| key != "detail");
        }
        true
    }
}

impl fmt::Display for ProblemText<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("{")?;
        for (index, (key, json)) in self.members.iter().enumerate() {
            write!(f, "{}{}:{json}", if index == 0 { "" } else { "," }, Value::from(&**key))?;
        }
        f.write_str("}")
    }
}
