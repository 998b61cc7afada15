//! What a response says, whichever API sent it: the table of vendors and the general rule, applied to the body.

use alloc::string::String;
use alloc::vec::Vec;
use core::time::Duration;

use serde_json::Value;

use super::general::{ErrorObjects, says_nothing};
use super::issues::{self, IssueCollector};
use super::places::Places;
use super::table::{EARLIER_CODES, LAST_RESORTS, VENDORS};
use super::vendor::Vendor;
use super::{advice, field_maps};
use crate::client::problem::Problem;
use crate::client::response::body::{self, ParsedBody};
use crate::client::response::{Response, signals, wait};
use crate::status::header_syntax::is_plain_text;
use crate::{Issue, Retry};

/// The longest plain body that counts as a message. A longer body is usually debug output.
const MAX_PLAIN_MESSAGE_BYTES: usize = 1024;

/// The longest string that counts as an app code or an error id.
const MAX_CODE_BYTES: usize = 1024;

#[derive(Clone, Default)]
pub(crate) struct Summary {
    pub problem: Option<Problem>,
    pub message: Option<String>,
    pub issues: Vec<Issue>,
    /// The code that the API's users know the error by.
    pub app_code: Option<String>,
    /// The codes that a declared error is matched against, the most specific first.
    pub codes: Vec<String>,
    pub error_id: Option<String>,
    /// The wait that the body asks for.
    pub wait: Option<Duration>,
    /// The wait that the API's documentation prescribes for this error.
    pub default_wait: Option<Duration>,
    pub is_retryable: Option<bool>,
    /// The advice of the codes and of `advice::RULES`.
    pub advice: Option<Retry>,
    /// The vendor whose row says where the fields are, if there is such a vendor.
    pub vendor_of_fields: Option<&'static Vendor>,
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
        let ParsedBody { value, is_problem, xml_root } = body::parse(&text, response);
        let text = text.trim();
        let (mut summary, mut issues) = (Summary::default(), IssueCollector::new());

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
        summary.apply_tables(Places { response, body, xml_root: &xml_root, page }, &mut issues);
        let last_resort = issues.most_general(is_field_map).map(Issue::detail).or(is_plain.then_some(text));
        summary.message = summary.message.or_else(|| last_resort.map(Into::into));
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

    fn apply_tables(&mut self, places: Places<'_>, issues: &mut IssueCollector) {
        let matching =
            |rows: &'static [Vendor]| rows.iter().filter(move |row| places.all_hold(row.signature));
        let vendors: Vec<&Vendor> = matching(VENDORS).collect();
        self.apply_rows(&vendors, places, issues);

        let objects = ErrorObjects::of(places.body, places.response.status);
        self.apply_general_rule(&objects, places.response);
        // Such a vendor's list of errors repeats the error itself, which the general rule would take for an issue.
        if issues.list.is_empty() && vendors.iter().all(|vendor| vendor.errors.is_empty()) {
            objects.add_issues(issues);
        }
        self.apply_rows(&Vec::from_iter(matching(LAST_RESORTS)), places, issues);
        self.codes.extend(matching(EARLIER_CODES).flat_map(|row| codes_at(row.codes, row, places)));

        // Another member may use a vendor's word by chance. That is harmless only if the word forbids a retry.
        let is_trusted = |code: &&String| {
            Some(*code) == self.app_code.as_ref() || advice::of_unique_code(code) == Some(Retry::Never)
        };
        let mut all = Vec::from([self.advice, advice::by_rules(places)]);
        all.extend(self.codes.iter().filter(is_trusted).map(|code| advice::of_unique_code(code)));
        self.advice = advice::strongest(&all);
        let ids = places.values(&["error_id", "header:x-error-id"]);
        let id = ids.iter().find_map(|id| issues::text(id));
        self.error_id = id.filter(|id| is_short(id)).map(Into::into);
    }

    fn apply_rows(&mut self, rows: &[&'static Vendor], places: Places<'_>, issues: &mut IssueCollector) {
        let (mut codes, mut subcodes) = (Vec::new(), Vec::new());
        for row in rows {
            codes.extend(codes_at(row.codes, row, places));
            subcodes.extend(codes_at(row.subcodes, row, places));
            if self.message.is_none() {
                self.message =
                    places.values(row.message).iter().find_map(|value| issues::text(value)).map(Into::into);
            }
            for text in places.values(row.wait).iter().filter_map(|value| issues::scalar(value)) {
                self.wait = self.wait.max(wait::any(&text, signals::now(places.response)));
            }
            self.default_wait = self.default_wait.or(row.default_wait.map(Duration::from_secs));
            self.is_retryable =
                self.is_retryable.or(places.values(row.retryable).iter().find_map(|value| value.as_bool()));
            self.vendor_of_fields = self.vendor_of_fields.or(row.fields.map(|_| *row));
            add_issues(row, places, issues);
        }
        self.app_code = self.app_code.take().or_else(|| codes.first().or(subcodes.first()).cloned());
        for code in subcodes.into_iter().chain(codes) {
            let of_rows = rows.iter().find_map(|row| advice::of_code(row.advice, &code));
            self.advice = advice::strongest(&[self.advice, of_rows, advice::of_unique_code(&code)]);
            self.codes.push(code);
        }
    }

    fn apply_general_rule(&mut self, objects: &ErrorObjects<'_>, response: &Response) {
        for code in objects.codes().into_iter().filter(|code| is_short(code)) {
            if self.app_code.is_none() && !says_nothing(&code, response.status) {
                self.app_code = Some(code.clone());
            }
            self.codes.push(code);
        }
        self.message = self.message.take().or_else(|| objects.message().map(Into::into));
        for text in objects.members(&["retry_after"]).filter_map(issues::scalar) {
            self.wait = self.wait.max(wait::any(&text, signals::now(response)));
        }
        for text in objects.members(&["retry_after_ms"]).filter_map(issues::scalar) {
            self.wait = self.wait.max(wait::milliseconds(&text));
        }
        self.is_retryable = self.is_retryable.or(objects.members(&["retryable"]).find_map(Value::as_bool));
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
            self.advice = advice::strongest(&[self.advice, advice::of_unique_code(code)]);
            self.app_code = Some(code.clone());
        }
        if let Some(error_id) = own.error_id.as_ref().filter(|id| id.len() <= MAX_CODE_BYTES) {
            self.error_id = Some(error_id.clone());
        }
    }
}

fn is_short(code: &str) -> bool {
    (1..=MAX_CODE_BYTES).contains(&code.len())
}

/// Returns the first code at each of the places in `list`.
fn codes_at(list: &[&str], row: &Vendor, places: Places<'_>) -> Vec<String> {
    let first = |place: &&str| {
        places.values(&[place]).iter().find_map(|value| issues::code(value, places.response.status))
    };
    let codes = list.iter().filter_map(first).map(|text| String::from((row.unqualify)(&text)));
    codes.filter(|code| is_short(code)).collect()
}

/// Adds the issues of the first place that has any, unless there are issues already.
fn add_issues(row: &Vendor, places: Places<'_>, issues: &mut IssueCollector) {
    for place in row.issues.iter().chain(row.errors) {
        if !issues.list.is_empty() {
            return;
        }
        for value in places.values(&[place]) {
            issues.add_errors(&value, places.response.status);
        }
        if row.errors.contains(place) {
            issues.forget_lone_error();
        }
    }
}
