//! Reads a problem document, in JSON or in XML.

use alloc::borrow::Cow;

use super::reading::{Origin, Reading};
use super::received::Received;
use crate::client::apis::issues;
use crate::client::response::{Response, body};
use crate::json::{members, string_of};
use crate::status::header_syntax::is_problem_json;

/// Fills the empty `reading` if the body is a JSON problem. A member of the wrong type is ignored. If a key
/// appears twice, the last member counts.
#[inline]
pub(super) fn read_json<'a>(reading: &mut Reading<'a>, text: &'a str, response: &Response) {
    let mut errors = None;
    let object = members::for_each(text, |member, plain| {
        let part = match &*member.key {
            "type" => &mut reading.problem_type,
            "title" => &mut reading.title,
            "detail" => &mut reading.message,
            "code" => &mut reading.code,
            "error_id" => &mut reading.error_id,
            "instance" => &mut reading.instance,
            "status" => return,
            "errors" => return errors = Some(member.json),
            _ => return reading.members.push(member),
        };
        *part = plain.map(Cow::Borrowed).or_else(|| string_of(member.json));
        reading.is_irregular |= part.is_none();
    });
    let has_title_or_detail = reading.title.is_some() || reading.message.is_some();
    if object.is_none() || !body::is_problem(response, reading.problem_type.as_deref(), has_title_or_detail) {
        *reading = Reading::default();
        return;
    }
    reading.origin = Origin::Problem;
    reading.problem_type.take_if(|uri| uri == "about:blank");
    if let Some(Ok(list)) = errors.map(serde_json::from_str) {
        reading.issues = issues::from_value(&list);
    }
    reading.is_irregular |= errors.is_some() && reading.issues.is_empty();
}

/// Reads the standard members of an XML problem. Its fields are found as those of other APIs are.
pub(super) fn read_xml<'a>(text: &str, received: &'a Received) -> Option<Reading<'a>> {
    if !cfg!(feature = "xml") || !text.trim_ascii_start().starts_with('<') || !text.contains("problem") {
        return None;
    }
    let summary = received.summary();
    let problem = summary.problem.as_ref()?;
    Some(Reading {
        origin: Origin::XmlProblem,
        problem_type: problem.problem_type().filter(|&uri| uri != "about:blank").map(Cow::Borrowed),
        title: problem.title().map(Cow::Borrowed),
        message: problem.detail().map(Cow::Borrowed),
        instance: problem.instance().map(Cow::Borrowed),
        code: summary.app_code.as_deref().map(Cow::Borrowed),
        error_id: summary.error_id.as_deref().map(Cow::Borrowed),
        issues: summary.issues.clone(),
        ..Reading::default()
    })
}

/// Returns whether the body is a problem with only standard members, such as our `NotFound`. The table of APIs
/// can add nothing to such a problem.
pub(super) fn is_only_standard(problem: &Reading<'_>, response: &Response) -> bool {
    problem.title.is_some()
        && problem.members.is_empty()
        && !problem.is_irregular
        && is_problem_json(response.content_type())
        && response.values("www-authenticate").all(|challenge| !challenge.contains("error"))
}
