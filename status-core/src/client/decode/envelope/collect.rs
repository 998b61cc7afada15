//! Collects the captures of an envelope's slots into `ErrorParts`.

use alloc::borrow::Cow;
use alloc::string::String;
use alloc::vec::Vec;
use core::time::Duration;

use super::capture::{Capture, Captured, Matched};
use super::matcher::Matcher;
use crate::Issue;
use crate::client::decode::parts::{EncodedField, ErrorParts, Form};
use crate::envelope::format::{Absent, Cast, Format, Slot};
use crate::error::issue::IssueBudget;
use crate::json::{self, Member, members, string_of};

/// A long path is repeated in each issue that has it, so the text of all issues needs a limit.
const MAX_ISSUE_BYTES: usize = 1 << 20;

pub(super) struct Collector<'a> {
    pub parts: ErrorParts<'a>,
    /// How many slots had a value.
    pub found: usize,
    format: &'a Format,
    matcher: Matcher,
    /// Whether the response has `Retry-After`. If not, `{retry_after}` holds the field called `retry_after`.
    has_wait_header: bool,
    issue_budget: IssueBudget,
}

impl<'a> Collector<'a> {
    pub fn new(format: &'a Format, matcher: Matcher, has_wait_header: bool) -> Self {
        let issue_budget = IssueBudget::new(MAX_ISSUE_BYTES);
        Collector { parts: ErrorParts::default(), found: 0, format, matcher, has_wait_header, issue_budget }
    }

    pub fn add(&mut self, matched: Matched<'a>) {
        // If a slot appears twice, the first certain value counts.
        let (certain, other): (Vec<_>, Vec<_>) = matched.captures.into_iter().partition(|one| one.is_certain);
        for capture in certain.into_iter().chain(other) {
            use Slot::*;
            match capture.slot {
                Fields | Field(_) if !capture.is_certain => {}
                Fields => self.all_fields(capture),
                Field(name) => self.field(name, capture),
                Issues => self.issues(capture),
                IssuesByField => self.issues_by_field(capture),
                RetryAfter => self.wait(&capture, 1.0),
                RetryAfterMs => self.wait(&capture, 1000.0),
                Status | Title | Name | Type | Code | ErrorId | Instance | Message | Detail | Grpc
                | Domain => self.part(&capture),
                Constant(_) => self.part(&capture),
                // Only the template of an issue has these slots, and `issues` reads that template.
                IssueDetail | IssueCode | Pointer | Path | Fragment => {}
            }
        }
    }

    fn encoded(&mut self, name: impl Into<Cow<'a, str>>, form: Form, text: impl Into<String>) {
        self.parts.encoded_fields.push(EncodedField::new(name, form, text));
    }

    fn part(&mut self, capture: &Capture<'a>) {
        let Some(text) = text_of(capture) else { return };
        self.found += 1;
        let parts = &mut self.parts;
        let part = match capture.slot {
            Slot::Message | Slot::Detail if text.is_empty() && matches!(capture.value, Captured::Text(_)) => {
                return;
            }
            Slot::Message | Slot::Detail if parts.message.is_none() => {
                parts.is_message_inexact = !capture.is_certain;
                &mut parts.message
            }
            Slot::Constant(name) => return parts.constants.push((name, text)),
            Slot::Name => &mut parts.name,
            Slot::Title => &mut parts.title,
            Slot::Grpc => &mut parts.grpc,
            // In text, and under `:empty`, a slot without a value is an empty string.
            _ if text.is_empty() => return,
            Slot::Type if text != "about:blank" => &mut parts.problem_type,
            Slot::Code => &mut parts.code,
            Slot::Domain => &mut parts.domain,
            Slot::ErrorId => &mut parts.error_id,
            Slot::Instance => &mut parts.instance,
            // The status is known, `about:blank` means no type, and only the first message counts.
            Slot::Status | Slot::Type | Slot::Message | Slot::Detail => return,
            // `add` passes these slots to other methods.
            Slot::Fields | Slot::Field(_) | Slot::RetryAfter | Slot::RetryAfterMs | Slot::Issues => return,
            Slot::IssuesByField | Slot::IssueDetail | Slot::IssueCode => return,
            Slot::Pointer | Slot::Path | Slot::Fragment => return,
        };
        part.get_or_insert(text);
    }

    fn wait(&mut self, capture: &Capture<'a>, per_second: f64) {
        let name = capture.slot.keyword();
        let Some(text) = text_of(capture).filter(|text| !text.is_empty()) else {
            if matches!(capture.value, Captured::Absent) && capture.cast != Cast::Number && capture.is_certain
            {
                self.encoded(name, Form::Omitted, "");
            }
            return;
        };
        self.found += 1;
        let wait =
            text.parse().ok().and_then(|number: f64| Duration::try_from_secs_f64(number / per_second).ok());
        self.parts.wait = self.parts.wait.max(wait);
        let is_certain = capture.is_certain && !self.has_wait_header;
        let encoded = EncodedField::new(name, Form::Number, text);
        self.parts.encoded_fields.push(EncodedField { is_certain, ..encoded });
    }

    fn field(&mut self, name: &'a str, capture: Capture<'a>) {
        let (form, text) = match (capture.value, capture.cast) {
            // `:number` also leaves out a value that is not a number, and a spread leaves out one that is not an object.
            (Captured::Absent | Captured::Json("\"\"", _), Cast::Number) | (Captured::Dropped, _) => return,
            (Captured::Spread(members, _), _) if members.is_empty() => return,
            (Captured::Absent, _) => return self.encoded(name, Form::Omitted, ""),
            (Captured::Spread(members, _), _) => {
                let json = json::object(members.iter().map(|member| (&member.key, member.json)));
                return self.encoded(name, Form::Json, json);
            }
            (Captured::Json("\"\"", Absent::Empty), Cast::AsItIs) => (Form::EmptyJson, String::new()),
            (Captured::Json("\"\"", Absent::Empty), _) => (Form::EmptyText, String::new()),
            (Captured::Json(json, _), Cast::Number) => (Form::Number, json::text_of_json(json.into())),
            (Captured::Json(json, _), cast) => match string_of(json).filter(|_| cast == Cast::Text) {
                Some(text) => (Form::Displayed, text.into_owned()),
                None => {
                    self.found += 1;
                    return self.parts.members.push(Member { key: name.into(), json, private: false });
                }
            },
            (Captured::Text(text), _) if text.is_empty() => (Form::EmptyText, text),
            (Captured::Text(text), _) => (Form::Displayed, text),
        };
        self.found += 1;
        self.encoded(name, form, text);
    }

    fn all_fields(&mut self, capture: Capture<'a>) {
        let mut taken = Vec::new();
        let members = match capture.value {
            _ if capture.cast == Cast::Number => return,
            Captured::Dropped => return,
            Captured::Absent => Vec::new(),
            Captured::Json(json, _) => {
                let Some(members) = members::parse(json) else { return };
                self.found += usize::from(!members.is_empty());
                members
            }
            // A spread matches the members of any object, so `found` does not count those members.
            Captured::Spread(members, template) => {
                let named = template.iter().filter(|own| !own.is_spread());
                taken.extend(named.map(|own| Cow::Borrowed(&*own.key)));
                members
            }
            Captured::Text(text) => {
                let json = if text.is_empty() { "{}" } else { &text };
                let Some(members) = members::parse(json) else { return };
                self.found += usize::from(!members.is_empty());
                for member in members {
                    self.encoded(member.key.into_owned(), Form::Json, member.json);
                }
                Vec::new()
            }
        };
        for member in members {
            match string_of(member.json).filter(|_| capture.cast == Cast::Text) {
                Some(text) => self.encoded(member.key, Form::Metadata, text),
                None => self.parts.members.push(member),
            }
        }
        // An envelope may have `{fields}` twice. A field is left out only if its name is taken in both objects.
        if let Some(before) = &self.parts.all_fields_but {
            taken.retain(|name| before.contains(name));
        }
        self.parts.all_fields_but = Some(taken);
    }

    fn issues(&mut self, capture: Capture<'a>) {
        let Captured::Json(json, _) = capture.value else { return };
        for item in json::items(json).unwrap_or_default() {
            let captures = self.matcher.json(&self.format.issue, Some(item)).captures;
            let texts: Vec<_> = captures.iter().filter_map(|one| Some((one.slot, text_of(one)?))).collect();
            self.found += texts.len();
            if !texts.is_empty() && !self.add_issue(issue_of(&texts)) {
                return;
            }
        }
    }

    fn issues_by_field(&mut self, capture: Capture<'a>) {
        let members = match capture.value {
            Captured::Json(json, _) => members::parse(json).unwrap_or_default(),
            Captured::Spread(members, _) => members,
            Captured::Text(_) | Captured::Absent | Captured::Dropped => return,
        };
        for member in members {
            let placed = Issue::new("").at_dotted_path(&member.key);
            let texts = json::items(member.json).unwrap_or_else(|| [member.json].into());
            for detail in texts.into_iter().filter_map(string_of) {
                self.found += 1;
                if !self.add_issue(Issue { detail: detail.into_owned(), ..placed.clone() }) {
                    return;
                }
            }
        }
    }

    /// Returns false, without adding the issue, once the limit is reached.
    fn add_issue(&mut self, issue: Issue) -> bool {
        let has_room = self.issue_budget.spend(&issue);
        self.parts.issues.extend(has_room.then_some(issue));
        has_room
    }
}

/// Returns a captured string, number or boolean as a string.
fn text_of<'a>(capture: &Capture<'a>) -> Option<Cow<'a, str>> {
    match capture.value {
        Captured::Json(json, _) if !json.starts_with(['{', '[']) => string_of(json).or(Some(json.into())),
        Captured::Text(ref text) => Some(Cow::Owned(text.clone())),
        _ => None,
    }
}

fn issue_of(texts: &[(&Slot, Cow<'_, str>)]) -> Issue {
    let mut issue = Issue::new("");
    for (slot, text) in texts {
        use Slot::*;
        issue = match slot {
            IssueDetail => Issue { detail: (**text).into(), ..issue },
            IssueCode if text.is_empty() => issue,
            IssueCode => issue.with_code(&**text),
            Fragment => Issue { pointer: Some((**text).into()), ..issue },
            Pointer => issue.at_plain_pointer(text),
            Path => issue.at_dotted_path(text),
            // These slots repeat a value of the error in each issue.
            Status | Title | Name | Type | Code | ErrorId | Instance | Message | Detail | Grpc | Domain => {
                issue
            }
            RetryAfter | RetryAfterMs | Fields | Field(_) | Constant(_) | Issues | IssuesByField => issue,
        };
    }
    issue
}
