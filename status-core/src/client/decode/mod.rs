//! Chooses the typed error that a response is, and fills in its fields and its context.
//!
//! 1. `problem` and `envelope` read the body into `ErrorParts`.
//! 2. `choice` ranks the members of the caller's set. If the response names none, the codes that the table of
//!    APIs found are tried.
//! 3. `fields` lists the possible values of the best member's fields, and `target` builds that member.
//! 4. `context` adds the message, the issues, the wait and so on.

pub(crate) mod choice;
pub(crate) mod context;
mod envelope;
mod few;
mod fields;
mod foreign;
pub(crate) mod parts;
mod problem;
pub(crate) mod received;
mod retry_hints;
mod split;
pub(crate) mod target;

use alloc::vec::Vec;

use self::choice::Choice;
use self::context::ContextSources;
use self::parts::{ErrorParts, Origin};
use self::received::Received;
use self::target::Target;
use super::apis::summary::OwnParts;
use super::response::Response;
use crate::envelope::format::Format;
use crate::error::rebuild::Goal;
use crate::error::view::View;
use crate::status::header_syntax::is_problem_json;

/// Builds the typed error in `target`, if the response is one of its errors.
pub(super) fn decode(target: &mut dyn Target, response: Response) -> Received {
    let received = Received::new(response, None);
    match find_error(target, &received) {
        Some(own) => Received::new(received.response, Some(own)),
        None => received,
    }
}

/// Builds the typed error in `target`. Returns the parts that the caller's own envelope read, or `None` if the
/// response is not in such an envelope.
fn find_error(target: &mut dyn Target, received: &Received) -> Option<OwnParts> {
    let response = &received.response;
    let text = response.text();
    let mut problem = ErrorParts::default();
    problem::read_json(&mut problem, &text, response);
    // The usual response is a problem with the type of a member. That needs no ranking, and has no missing fields.
    if let Some(uri) = &problem.problem_type {
        let mut reader = problem.reader(Goal::OfTypeAndStatus(uri), response.status);
        match (target.build(&mut reader), reader.taken) {
            (Some(error), Some(_)) => {
                let sources = ContextSources::new(received, &problem);
                context::add(error, ContextSources { is_identified: true, ..sources });
                return None;
            }
            (Some(untyped), None) => {
                context::add(untyped, with_summary(received, &problem));
                return None;
            }
            // A member has this problem type, but its fields do not fit. Choosing another member by status would
            // hide the mismatch.
            (None, Some(_)) => return None,
            (None, None) => {}
        }
    }
    if let Some(xml) = problem::read_xml(&text, received) {
        problem = xml;
    }
    let members = target::members(target, response.status);
    if members.is_empty() {
        let goal = problem.problem_type.as_deref().map_or(Goal::Untyped, Goal::OfTypeAndStatus);
        let untyped = target.build(&mut problem.reader(goal, response.status))?;
        context::add(untyped, with_summary(received, &problem));
        return None;
    }
    let by_format = PartsByFormat::new(&members, &text, problem, response);
    let chosen = choose(target, &members, &by_format, &text, received);
    let parts = chosen.or_else(|| by_format.by_envelope.iter().find_map(|(_, parts)| parts.as_ref()))?;
    parts.format().map(|_| parts.own_parts())
}

/// Builds the best member whose fields fit, and returns the parts that the member was built from.
fn choose<'a>(
    target: &mut dyn Target,
    members: &[View<'static>],
    by_format: &'a PartsByFormat<'a>,
    text: &str,
    received: &Received,
) -> Option<&'a ErrorParts<'a>> {
    let response = &received.response;
    let best_with =
        |code| choice::best(members, response.status, code, &|member| by_format.for_member(member));
    let is_named = |choices: &[Choice]| choices.first().is_some_and(Choice::is_named);
    let (mut choices, mut foreign_code) = (best_with(None), None);
    if !is_named(&choices)
        && members.iter().any(|member| member.app_code().is_some())
        && !problem::is_only_standard(&by_format.problem, response)
    {
        let mut tried = received.summary().codes.iter().map(|code| (best_with(Some(code)), Some(&**code)));
        if let Some(named) = tried.find(|(choices, _)| is_named(choices)) {
            (choices, foreign_code) = named;
        }
    }

    for choice in choices {
        let member = choice.member;
        let parts = by_format.for_member(member);
        let is_identified = choice.is_by_identity();
        // Only the caller's own format says exactly where the fields are. Any other body is searched.
        let is_exact = parts.format().is_some() || (is_identified && matches!(parts.origin, Origin::Problem));
        let is_searched = !is_exact || foreign_code.is_some();
        let foreign = if is_searched { foreign::fields(member, parts, text, received) } else { Vec::new() };
        let message_only = ErrorParts {
            message: parts.message.clone(),
            title: parts.title.clone(),
            ..ErrorParts::default()
        };
        let exact_parts = if is_exact { parts } else { &message_only };
        let Some(error) = target::build_member(target, &choice, exact_parts, &foreign) else { continue };

        let is_own =
            foreign_code.is_none() && (is_identified || (choice.is_named() && parts.format().is_some()));
        let sources =
            if is_own { ContextSources::new(received, parts) } else { with_summary(received, parts) };
        context::add(error, ContextSources { is_identified, foreign_code, ..sources });
        return Some(parts);
    }
    None
}

/// Returns the sources for a response that may come from another API. They include what the table of APIs finds.
fn with_summary<'a>(received: &'a Received, parts: &'a ErrorParts<'a>) -> ContextSources<'a> {
    let summary = (!problem::is_only_standard(parts, &received.response)).then(|| received.summary());
    ContextSources { summary, ..ContextSources::new(received, parts) }
}

/// The response, read once as a problem and once with each envelope that a member has.
struct PartsByFormat<'a> {
    /// Empty if the body is not a problem.
    problem: ErrorParts<'a>,
    by_envelope: Vec<(&'static Format, Option<ErrorParts<'a>>)>,
}

impl<'a> PartsByFormat<'a> {
    fn new(
        members: &[View<'static>],
        text: &'a str,
        problem: ErrorParts<'a>,
        response: &'a Response,
    ) -> Self {
        let is_labelled_problem =
            !matches!(problem.origin, Origin::Unknown) && is_problem_json(response.content_type());
        let mut by_envelope: Vec<(&'static Format, _)> = Vec::new();
        for format in members.iter().filter_map(|member| member.envelope()) {
            if by_envelope.iter().any(|(known, _)| is_same(known, format)) {
                continue;
            }
            let senders: Vec<_> =
                members.iter().copied().filter(|&member| is_sent_in(member, format)).collect();
            let may_fit = !is_labelled_problem || is_problem_json(&format.content_type);
            let parts = if may_fit { envelope::read(format, &senders, text, response) } else { None };
            by_envelope.push((format, parts));
        }
        PartsByFormat { problem, by_envelope }
    }

    /// Returns the parts that the member's envelope read, or else the parts of the problem. A server with an
    /// envelope may still send a problem, such as its router's 404.
    fn for_member(&self, member: View<'static>) -> &ErrorParts<'a> {
        let own = self.by_envelope.iter().find(|(format, _)| is_sent_in(member, format));
        own.and_then(|(_, parts)| parts.as_ref()).unwrap_or(&self.problem)
    }
}

fn is_sent_in(member: View<'_>, format: &Format) -> bool {
    member.envelope().is_some_and(|own| is_same(own, format))
}

/// Returns whether two envelopes are equal. Each macro call has its own copy of an envelope.
fn is_same(a: &Format, b: &Format) -> bool {
    core::ptr::eq(a, b) || a.source == b.source
}
