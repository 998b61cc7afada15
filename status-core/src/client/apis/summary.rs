//! What a response says, whichever API sent it: the table of APIs applied to the parsed body.

use alloc::string::String;
use alloc::vec::Vec;
use core::time::Duration;

use serde_json::Value;

use super::advice::{self, Hints};
use super::field_maps;
use super::issues::{self, IssueCollector};
use super::places::Places;
use super::row::{Api, CodeForm, MAX_CODE_BYTES};
use super::table::APIS;
use crate::client::problem::Problem;
use crate::client::response::body::{self, ParsedBody};
use crate::client::response::{Response, signals, wait};
use crate::status::header_syntax::is_plain_text;
use crate::{Issue, Retry};

/// The longest plain body that counts as a message. A longer body is usually debug output.
const MAX_PLAIN_MESSAGE_BYTES: usize = 1024;

#[derive(Clone, Default)]
pub(crate) struct Summary {
    pub problem: Option<Problem>,
    pub message: Option<String>,
    pub issues: Vec<Issue>,
    /// The code that the API's users know the error by.
    pub app_code: Option<String>,
    /// Every code, the most specific first.
    pub codes: Vec<String>,
    pub error_id: Option<String>,
    /// The wait that the body asks for.
    pub wait: Option<Duration>,
    /// The wait that the API's documentation prescribes for this error.
    pub default_wait: Option<Duration>,
    pub is_retryable: Option<bool>,
    /// The advice of the first of `advice::RULES` that applies.
    pub advice: Option<Retry>,
}

/// What the caller's own envelope, or gRPC's details, gave. These parts outrank what the table finds.
#[derive(Clone)]
pub(crate) struct OwnParts {
    pub message: Option<String>,
    pub title: Option<String>,
    pub app_code: Option<String>,
    pub error_id: Option<String>,
    pub issues: Vec<Issue>,
    pub wait: Option<Duration>,
}

impl Summary {
    pub fn read(response: &Response, own: Option<&OwnParts>) -> Self {
        let text = response.text();
        let ParsedBody { value, is_problem } = body::parse(&text, response);
        let text = text.trim();
        let (mut summary, mut issues, mut subcodes) = (Summary::default(), IssueCollector::new(), Vec::new());

        // A body sent as `text/plain` outranks a message in a header. A plain body under another media type is used
        // only if nothing else gives a message.
        let is_plain = !value.is_object()
            && (1..=MAX_PLAIN_MESSAGE_BYTES).contains(&text.len())
            && body::is_plain_message(text, response);
        if is_plain && !value.is_array() && is_plain_text(response.content_type()) {
            summary.message = Some(text.into());
        }

        // The keys of a field map are the names of fields, so a key such as `title` means nothing to the table.
        let is_field_map = !is_problem && field_maps::is_whole_field_map(&value, response.status);
        if is_field_map {
            issues.add_by_field(&value);
        }
        let body = if is_field_map { &Value::Null } else { &value };
        let page = if !value.is_object() && body::is_html(text, response) { text } else { "" };
        let places = Places { response, body, is_problem, page };
        for api in APIS.iter().filter(|api| places.all_hold(api.when)) {
            summary.add_codes(api, places, &mut subcodes);
            summary.add_message_and_wait(api, places);
            add_issues(api, places, &mut issues);
        }
        summary.app_code = summary.codes.first().or(subcodes.first()).cloned();
        summary.codes.splice(..0, subcodes);
        summary.error_id =
            places.text(&["error_id", "header:x-error-id"]).filter(|id| id.len() <= MAX_CODE_BYTES);
        summary.advice = advice::by_rules(places);
        if summary.message.is_none() {
            summary.message = issues
                .most_general(is_field_map)
                .map(Issue::detail)
                .or(is_plain.then_some(text))
                .map(Into::into);
        }
        summary.issues = issues.list;
        if let Some(own) = own {
            summary.prefer(own);
        }

        let texts = summary.codes.iter().chain(&summary.app_code).chain(&summary.error_id);
        issues::truncate(&mut summary.issues, texts.chain(&summary.message).map(String::len).sum());
        if let (Value::Object(members), true) = (value, is_problem) {
            summary.problem = Some(Problem::from_members(members));
        }
        summary
    }

    pub fn hints(&self) -> Hints<'_> {
        Hints {
            own_code: None,
            codes: &self.codes,
            by_rules: self.advice,
            names_a_wait: self.wait.is_some(),
            is_retryable: self.is_retryable,
        }
    }

    /// Returns whether the only issue is really the error, whose message or title is `text`. The table makes that
    /// mistake if an envelope puts the error in a list.
    pub fn only_issue_is(&self, text: Option<&str>) -> bool {
        matches!(&self.issues[..], [only] if only.pointer().is_none() && text == Some(only.detail()))
    }

    fn prefer(&mut self, own: &OwnParts) {
        if !own.issues.is_empty() || self.only_issue_is(own.message.as_deref().or(own.title.as_deref())) {
            self.issues.clone_from(&own.issues);
        }
        if let Some(message) = &own.message {
            // The table may have taken a message of one word for a code.
            self.app_code.take_if(|code| code == message);
            self.message = Some(message.clone());
        }
        if let Some(code) = own.app_code.as_ref().filter(|code| code.len() <= MAX_CODE_BYTES) {
            self.codes.push(code.clone());
            self.app_code = Some(code.clone());
        }
        if let Some(error_id) = own.error_id.as_ref().filter(|id| id.len() <= MAX_CODE_BYTES) {
            self.error_id = Some(error_id.clone());
        }
    }

    fn add_codes(&mut self, api: &Api, places: Places<'_>, subcodes: &mut Vec<String>) {
        let has_numeric_codes = api.code_form == CodeForm::Number;
        for (are_subcodes, list) in [(true, api.subcodes), (false, api.codes)] {
            for place in list {
                let Some((text, is_number)) = places.code(place, has_numeric_codes) else { continue };
                let Some(code) = api.code_form.extract(&text, places.response.status) else { continue };
                // Where an API has a name and a number, its users know the error by the name.
                if are_subcodes || (is_number && !has_numeric_codes) {
                    subcodes.push(code.into());
                } else {
                    self.codes.push(code.into());
                }
            }
        }
    }

    fn add_message_and_wait(&mut self, api: &Api, places: Places<'_>) {
        if self.message.is_none() {
            self.message = places.text(api.message);
        }
        for text in places.values(api.wait).into_iter().filter_map(issues::scalar) {
            self.wait = self.wait.max(wait::any(&text, signals::now(places.response)));
        }
        for text in places.values(api.wait_ms).into_iter().filter_map(issues::scalar) {
            self.wait = self.wait.max(wait::milliseconds(&text));
        }
        self.default_wait = self.default_wait.or(api.default_wait.map(Duration::from_secs));
        for value in places.values(api.retryable) {
            self.is_retryable = self.is_retryable.or(value.as_bool());
        }
    }
}

fn add_issues(api: &Api, places: Places<'_>, issues: &mut IssueCollector) {
    let is_field_map = |value: &Value| field_maps::is_field_map(value, places.response.status);
    add_first(api.issues_by_field, places, issues, &Value::is_object);
    add_first(api.issues, places, issues, &is_field_map);
    for place in api.errors {
        if issues.list.is_empty() {
            add_first(&[place], places, issues, &|_| false);
            issues.forget_lone_error();
        }
    }
}

/// Adds the issues of the first place that has any, unless there are issues already.
fn add_first(
    list: &[&str],
    places: Places<'_>,
    issues: &mut IssueCollector,
    is_map: &dyn Fn(&Value) -> bool,
) {
    for place in list {
        if !issues.list.is_empty() {
            return;
        }
        for value in places.values(&[place]) {
            match value {
                Value::Array(items) => issues.add_list(items),
                _ if is_map(value) => issues.add_by_field(value),
                _ => {}
            }
        }
    }
}
