//! What a response says, whichever API it is from: its body parsed, and the table of APIs applied to it.

use alloc::string::String;
use alloc::vec::Vec;
use core::time::Duration;

use serde_json::Value;

use crate::Issue;
use crate::client::Problem;
use crate::client::apis::field_maps;
use crate::client::apis::issues::{self, Issues};
use crate::client::apis::places::Places;
use crate::client::apis::table::{APIS, Api, CodeForm, Condition};
use crate::client::decode;
use crate::client::decode::reading::Reading;
use crate::client::response::header_syntax::find_ignoring_case;
use crate::client::response::html;
use crate::client::response::signals;
use crate::client::response::wait;
use crate::client::response::{self, Response};
use crate::json::members;
use crate::status::header_syntax::is_plain_text;

/// A longer plain text or title is a page or a dump, not a message.
const MAX_PLAIN_MESSAGE_BYTES: usize = 1024;

/// The same for a code or an id.
const MAX_CODE_BYTES: usize = 1024;

#[derive(Clone, Default)]
pub(crate) struct Document {
    pub problem: Option<Problem>,
    pub message: Option<String>,
    pub issues: Vec<Issue>,
    /// The one that the API calls its code.
    pub app_code: Option<String>,
    /// Every code, the most specific first.
    pub codes: Vec<String>,
    pub error_id: Option<String>,
    /// The wait that the body asks for.
    pub wait: Option<Duration>,
    /// The one that the caller's own envelope read.
    pub own_wait: Option<Duration>,
    pub is_retryable: Option<bool>,
}

impl Document {
    // With reqwest, the program is sure to decode, so this is compiled once here and not at each of its rebuilds.
    pub fn read(response: &Response) -> Self {
        let text = response.text();
        let (body, is_problem) = parse(&text, response);
        let own = response.envelope.and_then(|format| decode::enveloped::read(format, &text, response));
        let text = text.trim();
        let (mut document, mut issues, mut subcodes) = (Document::default(), Issues::new(), Vec::new());
        if matches!(body, Value::Null | Value::String(_)) && is_plain_text(response.content_type()) {
            document.message = short(text.into());
        }

        // Its keys are the names of fields, so one called `title` or `code` means nothing to the table.
        let is_field_map = !is_problem && field_maps::is_whole_field_map(&body, response.status);
        if is_field_map {
            issues.add_by_field(&body);
        }
        let places = Places { response, body: if is_field_map { &Value::Null } else { &body } };
        for api in APIS {
            if api.when.iter().all(|condition| holds(condition, places, is_problem)) {
                document.add_codes(api, places, &mut subcodes);
                document.add_rest(api, places);
                add_issues(api, places, &mut issues);
            }
        }
        document.app_code = document.codes.first().or(subcodes.first()).cloned();
        subcodes.append(&mut document.codes);
        document.codes = subcodes;
        document.error_id =
            places.text(&["error_id", "header:x-error-id"]).filter(|id| id.len() <= MAX_CODE_BYTES);

        if document.message.is_none() {
            document.message = match issues.most_general(is_field_map) {
                Some(issue) => Some(issue.detail().into()),
                None if body.is_object() => None,
                None if is_plain_text(response.content_type()) && !html::is_page(text) => short(text.into()),
                None if is_html(text, response) => html::title(text).and_then(short),
                None => None,
            };
        }
        document.issues = issues.list;
        if let Some(own) = own {
            document.prefer(own);
        }
        let texts = document.codes.iter().chain(&document.app_code).chain(&document.error_id);
        issues::make_room(&mut document.issues, texts.chain(&document.message).map(String::len).sum());
        if let (Value::Object(members), true) = (body, is_problem) {
            document.problem = Some(Problem::from_members(members));
        }
        document
    }

    /// Puts what an envelope read in the place of what was guessed.
    pub fn prefer(&mut self, own: Reading<'_>) {
        if !own.issues.is_empty() || self.has_no_issues_beside(&own) {
            self.issues = own.issues;
        }
        if let Some(message) = own.message {
            // A message of one word looks like a code.
            self.app_code.take_if(|code| *code == message);
            self.message = Some(message.into());
        }
        if let Some(code) = own.code.filter(|code| code.len() <= MAX_CODE_BYTES) {
            self.codes.push((*code).into());
            self.app_code = Some(code.into());
        }
        if let Some(error_id) = own.error_id.filter(|id| id.len() <= MAX_CODE_BYTES) {
            self.error_id = Some(error_id.into());
        }
        self.own_wait = own.wait;
    }

    /// Where an envelope has the error in a list, the table takes that item for an issue.
    pub fn has_no_issues_beside(&self, own: &Reading<'_>) -> bool {
        match &self.issues[..] {
            [only @ Issue { pointer: None, .. }] => {
                own.format.is_some() && own.message.as_deref().or(own.title.as_deref()) == Some(only.detail())
            }
            issues => issues.is_empty(),
        }
    }

    fn add_codes(&mut self, api: &Api, places: Places<'_>, subcodes: &mut Vec<String>) {
        for (are_subcodes, list) in [(true, api.subcodes), (false, api.codes)] {
            for place in list {
                let Some((code, is_number)) = places.code(place) else { continue };
                let Some(code) = in_form(&code, api.code_form, places.response) else { continue };
                // Where an API has both, the name is what its users know the error by.
                if are_subcodes || is_number { &mut *subcodes } else { &mut self.codes }.push(code.into());
            }
        }
    }

    fn add_rest(&mut self, api: &Api, places: Places<'_>) {
        if self.message.is_none() {
            self.message = places.text(api.message);
        }
        for value in places.all(api.wait) {
            let asked =
                issues::scalar(value).and_then(|text| wait::any(&text, signals::now(places.response)));
            self.wait = self.wait.max(asked);
        }
        for value in places.all(api.wait_ms) {
            self.wait = self.wait.max(issues::scalar(value).and_then(|text| wait::milliseconds(&text)));
        }
        for value in places.all(api.retryable) {
            self.is_retryable = self.is_retryable.or(value.as_bool());
        }
    }
}

/// The body as JSON, which is null if it is neither that nor XML, and whether it is a problem document.
pub(crate) fn parse(text: &str, response: &Response) -> (Value, bool) {
    if let Some(members) = members::parse(text) {
        let body = Value::Object(response::values(members.iter()));
        let is_problem = response
            .is_problem(body["type"].as_str(), body["title"].is_string() || body["detail"].is_string());
        return (body, is_problem);
    }
    let text = text.trim_ascii_start();
    #[cfg(feature = "xml")]
    if text.starts_with('<')
        && !html::is_page(text)
        && let Some((root, mut members)) =
            crate::client::response::xml::parse(text).filter(|(_, members)| !members.is_empty())
    {
        let is_problem = root == "problem";
        if let Some(status) = members.get_mut("status")
            && let Some(number) = status.as_str().and_then(|text| text.parse::<u16>().ok())
        {
            *status = number.into();
        }
        return (Value::Object(members), is_problem);
    }
    let may_be_json = text.starts_with(['[', '"']);
    (if may_be_json { serde_json::from_str(text).unwrap_or_default() } else { Value::Null }, false)
}

fn is_html(text: &str, response: &Response) -> bool {
    html::is_page(text) || find_ignoring_case(response.content_type().as_bytes(), "html").is_some()
}

fn short(text: String) -> Option<String> {
    (1..=MAX_PLAIN_MESSAGE_BYTES).contains(&text.len()).then_some(text)
}

fn holds(condition: &Condition, places: Places<'_>, is_problem: bool) -> bool {
    match *condition {
        Condition::IsProblem => is_problem,
        Condition::Lacks(place) => places.all(&[place]).is_empty(),
        Condition::Contains(place, parts) => {
            places.text(&[place]).is_some_and(|text| parts.iter().any(|part| text.contains(part)))
        }
    }
}

fn in_form<'a>(code: &'a str, form: CodeForm, response: &Response) -> Option<&'a str> {
    let code = match form {
        CodeForm::Any => code,
        CodeForm::Word => {
            let is_word = code.starts_with(|first: char| first.is_ascii_alphabetic())
                && code.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"_-.".contains(&byte))
                && !code.ends_with('.');
            // Spring and NestJS send the reason phrase as `error`.
            Some(code).filter(|_| is_word && code != "error" && response.status.reason() != Some(code))?
        }
        CodeForm::Qualified => {
            let name = code.split([':', ';', ',']).next()?.rsplit('#').next()?.trim_ascii();
            if name.starts_with(|first: char| first.is_ascii_alphabetic()) { name } else { code }
        }
    };
    (1..=MAX_CODE_BYTES).contains(&code.len()).then_some(code)
}

fn add_issues(api: &Api, places: Places<'_>, issues: &mut Issues) {
    let kinds = [(api.issues_by_field, true, false), (api.issues, false, false), (api.errors, false, true)];
    for (list, is_any_map, are_errors) in kinds {
        for place in list {
            if !issues.is_empty() {
                return;
            }
            for value in places.all(&[place]) {
                match value {
                    Value::Array(items) => issues.add_list(items),
                    Value::Object(_) if is_any_map => issues.add_by_field(value),
                    _ if !are_errors && field_maps::is_field_map(value, places.response.status) => {
                        issues.add_by_field(value);
                    }
                    _ => {}
                }
            }
            if are_errors {
                issues.forget_lone_error();
            }
        }
    }
}
