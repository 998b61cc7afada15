//! Reads a problem document, in JSON or in XML.

use alloc::borrow::Cow;

use super::parts::{ErrorParts, Origin};
use super::received::Received;
use crate::client::apis::issues;
use crate::client::response::{Response, body};
use crate::json::{members, string_of};
use crate::status::header_syntax::is_problem_json;

/// Fills the empty `parts` if the body is a JSON problem. A member of the wrong type is ignored. If a key
/// appears twice, the last member counts.
#[inline]
pub(super) fn read_json<'a>(parts: &mut ErrorParts<'a>, text: &'a str, response: &Response) {
    let mut errors = None;
    let object = members::for_each(text, |member, plain| {
        let part = match &*member.key {
            "type" => &mut parts.problem_type,
            "title" => &mut parts.title,
            "detail" => &mut parts.message,
            "code" => &mut parts.code,
            "error_id" => &mut parts.error_id,
            "instance" => &mut parts.instance,
            "status" => return,
            "errors" => return errors = Some(member.json),
            _ => return parts.members.push(member),
        };
        *part = plain.map(Cow::Borrowed).or_else(|| string_of(member.json));
        parts.is_irregular |= part.is_none();
    });
    let has_title_or_detail = parts.title.is_some() || parts.message.is_some();
    if object.is_none() || !body::is_problem(response, parts.problem_type.as_deref(), has_title_or_detail) {
        *parts = ErrorParts::default();
        return;
    }
    parts.origin = Origin::Problem;
    parts.problem_type.take_if(|uri| uri == "about:blank");
    if let Some(Ok(list)) = errors.map(serde_json::from_str) {
        parts.issues = issues::from_errors(&list, response.status);
    }
    parts.is_irregular |= errors.is_some() && parts.issues.is_empty();
}

/// Reads the standard members of an XML problem. `foreign::fields` finds the declared fields later.
pub(super) fn read_xml<'a>(text: &str, received: &'a Received) -> Option<ErrorParts<'a>> {
    if !cfg!(feature = "xml") || !text.trim_ascii_start().starts_with('<') || !text.contains("problem") {
        return None;
    }
    let summary = received.summary();
    let problem = summary.problem.as_ref()?;
    Some(ErrorParts {
        origin: Origin::XmlProblem,
        problem_type: problem.problem_type().filter(|&uri| uri != "about:blank").map(Cow::Borrowed),
        title: problem.title().map(Cow::Borrowed),
        message: problem.detail().map(Cow::Borrowed),
        instance: problem.instance().map(Cow::Borrowed),
        code: summary.app_code.as_deref().map(Cow::Borrowed),
        error_id: summary.error_id.as_deref().map(Cow::Borrowed),
        issues: summary.issues.clone(),
        ..ErrorParts::default()
    })
}

/// Returns whether the body is a problem with only standard members, such as our `NotFound`. The table of APIs
/// can add nothing to such a problem.
pub(super) fn is_only_standard(problem: &ErrorParts<'_>, response: &Response) -> bool {
    problem.title.is_some()
        && problem.members.is_empty()
        && !problem.is_irregular
        && is_problem_json(response.content_type())
        && response.values("www-authenticate").all(|challenge| !challenge.contains("error"))
}
