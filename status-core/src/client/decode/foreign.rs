//! What the table of APIs adds to a response that is not plainly one of the caller's own errors.

use alloc::borrow::Cow;
use alloc::string::ToString;
use alloc::vec::Vec;

use serde_json::Value;

use super::context::Found;
use super::reading::Reading;
use crate::client::apis::document;
use crate::client::apis::places::Places;
use crate::client::apis::table::FIELD_HOLDERS;
use crate::client::response::Response;
use crate::error::view::View;
use crate::status::header_syntax::is_problem_json;

/// Whether it is a problem of only standard members, such as our `NotFound`, to which the table can add nothing.
pub(super) fn is_all_there_is(problem: &Reading<'_>, response: &Response) -> bool {
    problem.title.is_some()
        && problem.members.is_empty()
        && !problem.is_irregular
        && is_problem_json(response.content_type())
        && response.values("www-authenticate").all(|challenge| !challenge.contains("error"))
}

pub(super) fn with_document<'a>(response: &'a Response, reading: &'a Reading<'a>) -> Found<'a> {
    let foreign = (!is_all_there_is(reading, response)).then(|| response.document());
    Found { foreign, ..Found::new(response, reading) }
}

/// What a member is chosen by. The rest comes from the document.
pub(super) fn xml_problem<'a>(text: &str, response: &'a Response) -> Option<Reading<'a>> {
    if !cfg!(feature = "xml") || !text.trim_ascii_start().starts_with('<') || !text.contains("problem") {
        return None;
    }
    let document = response.document();
    let problem = document.problem.as_ref()?;
    Some(Reading {
        problem_type: problem.problem_type().filter(|&uri| uri != "about:blank").map(Cow::Borrowed),
        title: problem.title().map(Cow::Borrowed),
        message: problem.detail().map(Cow::Borrowed),
        instance: problem.instance().map(Cow::Borrowed),
        code: document.app_code.as_deref().map(Cow::Borrowed),
        error_id: document.error_id.as_deref().map(Cow::Borrowed),
        issues: document.issues.clone(),
        is_xml: true,
        ..Reading::default()
    })
}

/// Looks for the member's fields beside the code, in any case: `bucket_name` may be `BucketName`.
pub(super) fn add_fields(
    member: View<'static>,
    text: &str,
    response: &Response,
    texts: &mut Vec<(Cow<'_, str>, Cow<'_, str>)>,
) {
    let Some(spec) = member.spec().filter(|spec| !spec.fields.is_empty()) else { return };
    let body = document::parse(text, response).0;
    let holders = Places { response, body: &body }.all(FIELD_HOLDERS);
    for field in spec.fields {
        let in_holder = |holder: &&'_ Value| {
            let members = if holder.is_array() { &holder[0] } else { *holder }.as_object()?;
            let alike = || {
                members.iter().find(|(key, _)| letters(key).eq(letters(field.name))).map(|(_, value)| value)
            };
            match members.get(field.name).or_else(alike)? {
                Value::Null => None,
                Value::String(text) => Some(text.clone()),
                other => Some(other.to_string()),
            }
        };
        // Of two with one name the last counts, and what an envelope read must.
        if let Some(value) = holders.iter().find_map(in_holder) {
            texts.insert(0, (field.name.into(), value.into()));
        }
    }
}

fn letters(name: &str) -> impl Iterator<Item = u8> {
    name.bytes().filter(|byte| !matches!(byte, b'_' | b'-')).map(|byte| byte.to_ascii_lowercase())
}
