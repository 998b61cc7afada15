//! Chooses the typed error that a response is, and fills in its fields and its context.
//!
//! 1. `problem` and `envelope` read the body into a `Reading`.
//! 2. `choice` ranks the members of the caller's set. If the response names none, the codes that the table of
//!    APIs found are tried.
//! 3. `fields` gathers the clues to the best member's fields, and `target` builds that member.
//! 4. `context` adds the message, the issues, the wait and so on.

pub(crate) mod choice;
pub(crate) mod context;
mod envelope;
mod few;
pub(crate) mod fields;
mod foreign;
mod problem;
pub(crate) mod reading;
pub(crate) mod received;
mod split;
pub(crate) mod target;

use alloc::vec::Vec;

use self::choice::Choice;
use self::context::Evidence;
use self::reading::{Origin, Reading};
use self::received::Received;
use self::target::Target;
use super::apis::summary::OwnParts;
use super::response::Response;
use crate::envelope::format::Format;
use crate::error::rebuild::{Goal, Reader};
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

/// Returns what the caller's own envelope read, if the response is in one.
fn find_error(target: &mut dyn Target, received: &Received) -> Option<OwnParts> {
    let response = &received.response;
    let text = response.text();
    let mut problem = Reading::default();
    problem::read_json(&mut problem, &text, response);
    // The usual response is a problem with the type of a member. That needs no ranking, and has no missing fields.
    if let Some(uri) = &problem.problem_type {
        let mut reader = problem.reader(Goal::OfTypeAndStatus(uri), response.status);
        match (target.build(&mut reader), reader.taken) {
            (Some(error), Some(_)) => {
                context::add(error, Evidence { is_identified: true, ..Evidence::new(received, &problem) });
                return None;
            }
            (Some(untyped), None) => {
                context::add(untyped, with_summary(received, &problem));
                return None;
            }
            // The type is known, and the fields do not fit. A match by status would hide that.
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
        context::add(
            target.build(&mut problem.reader(goal, response.status))?,
            with_summary(received, &problem),
        );
        return None;
    }
    let readings = Readings::new(&members, &text, problem, response);
    let chosen = choose(target, &members, &readings, &text, received);
    let reading = chosen.or_else(|| readings.by_envelope.iter().find_map(|(_, reading)| reading.as_ref()))?;
    reading.format().map(|_| reading.own_parts())
}

/// Builds the best member whose fields fit, and returns its reading.
fn choose<'a>(
    target: &mut dyn Target,
    members: &[View<'static>],
    readings: &'a Readings<'a>,
    text: &str,
    received: &Received,
) -> Option<&'a Reading<'a>> {
    let response = &received.response;
    let best_with =
        |code| choice::best(members, response.status, code, &|member| readings.for_member(member));
    let is_named = |choices: &[Choice]| choices.first().is_some_and(Choice::is_named);
    let (mut choices, mut foreign_code) = (best_with(None), None);
    if !is_named(&choices)
        && members.iter().any(|member| member.app_code().is_some())
        && !problem::is_only_standard(&readings.problem, response)
    {
        let mut tried = received.summary().codes.iter().map(|code| (best_with(Some(code)), Some(&**code)));
        if let Some(named) = tried.find(|(choices, _)| is_named(choices)) {
            (choices, foreign_code) = named;
        }
    }

    for choice in choices {
        let member = members[choice.index];
        let reading = readings.for_member(member);
        let is_foreign = foreign_code.is_some() || matches!(reading.origin, Origin::XmlProblem);
        let foreign = if is_foreign { foreign::fields(member, reading, text, response) } else { Vec::new() };
        let clues = fields::clues(member, reading, &foreign);
        let reader =
            Reader { clues: Some(&clues), ..reading.reader(Goal::Nth(choice.index), response.status) };
        let Some(error) = target::build(target, reader) else { continue };

        let is_identified = choice.is_by_identity();
        let is_own =
            foreign_code.is_none() && (is_identified || (choice.is_named() && reading.format().is_some()));
        let evidence =
            if is_own { Evidence::new(received, reading) } else { with_summary(received, reading) };
        context::add(error, Evidence { is_identified, foreign_code, ..evidence });
        return Some(reading);
    }
    None
}

/// Returns the evidence for a response that is not plainly one of the caller's own errors.
fn with_summary<'a>(received: &'a Received, reading: &'a Reading<'a>) -> Evidence<'a> {
    let summary = (!problem::is_only_standard(reading, &received.response)).then(|| received.summary());
    Evidence { summary, ..Evidence::new(received, reading) }
}

/// The response, read once as a problem and once with each envelope that a member has.
struct Readings<'a> {
    /// Empty if the body is not a problem.
    problem: Reading<'a>,
    by_envelope: Vec<(&'static Format, Option<Reading<'a>>)>,
}

impl<'a> Readings<'a> {
    fn new(members: &[View<'static>], text: &'a str, problem: Reading<'a>, response: &'a Response) -> Self {
        let is_labelled_problem =
            !matches!(problem.origin, Origin::Unknown) && is_problem_json(response.content_type());
        let mut by_envelope: Vec<(&'static Format, _)> = Vec::new();
        for format in members.iter().filter_map(|member| member.envelope()) {
            if by_envelope.iter().any(|(known, _)| is_same(known, format)) {
                continue;
            }
            let has_format =
                |member: &View<'static>| member.envelope().is_some_and(|own| is_same(own, format));
            let senders: Vec<_> = members.iter().copied().filter(has_format).collect();
            let may_fit = !is_labelled_problem || is_problem_json(&format.content_type);
            by_envelope.push((
                format,
                if may_fit { envelope::read(format, &senders, text, response) } else { None },
            ));
        }
        Readings { problem, by_envelope }
    }

    /// Returns the reading of the member's envelope, or else the problem. A server with an envelope may still send
    /// a problem, such as its router's 404.
    fn for_member(&self, member: View<'static>) -> &Reading<'a> {
        let own = self
            .by_envelope
            .iter()
            .find(|(format, _)| member.envelope().is_some_and(|own| is_same(own, format)));
        own.and_then(|(_, reading)| reading.as_ref()).unwrap_or(&self.problem)
    }
}

/// Returns whether two envelopes are equal. Each macro call has its own copy of an envelope.
fn is_same(a: &Format, b: &Format) -> bool {
    core::ptr::eq(a, b) || a.source == b.source
}
