//! Chooses the typed error that a response is, and gives it the context that was sent.

mod choice;
mod context;
pub(super) mod enveloped;
mod few;
mod foreign;
#[cfg(feature = "tonic")]
mod grpc;
pub(super) mod listed;
pub(super) mod reading;

use alloc::vec::Vec;

use self::choice::Choice;
use self::context::Found;
use self::reading::Reading;
use super::response::Response;
use crate::Decodable;
use crate::envelope::format::Format;
use crate::error::rebuild::{Goal, Reader};
use crate::error::spec::Erased;
use crate::error::view::View;
use crate::status::header_syntax::is_problem_json;

/// Makes the error that a reader asks for, and keeps it. It lets all types share one copy of the search.
trait Maker {
    fn make(&mut self, reader: &mut Reader<'_>) -> Option<&mut dyn Erased>;
}

impl<E: Decodable> Maker for Option<E> {
    fn make(&mut self, reader: &mut Reader<'_>) -> Option<&mut dyn Erased> {
        Some(self.insert(E::__rebuild(reader)?))
    }
}

pub(super) fn decode<E: Decodable>(response: &mut Response) -> Option<E> {
    let mut error = None;
    decode_with(&mut error, response);
    error
}

fn decode_with(maker: &mut dyn Maker, response: &mut Response) {
    let text = response.text();
    let mut problem = Reading::default();
    let is_problem = problem.read_problem(&text, response);
    // The usual case needs no list of the members.
    if let Some(uri) = &problem.problem_type {
        let mut reader = problem.reader(Goal::OfTypeAndStatus(uri), response.status);
        match (maker.make(&mut reader), reader.taken) {
            (Some(error), Some(_)) => {
                return context::add(error, Found { is_by_type: true, ..Found::new(response, &problem) });
            }
            (Some(any), None) => return context::add(any, foreign::with_document(response, &problem)),
            // Its type is known and its fields do not fit. To call it by its status would hide that.
            (None, Some(_)) => return,
            (None, None) => {}
        }
    }
    if let Some(envelope) = search(maker, &text, is_problem.then_some(problem), response) {
        response.prefer(envelope);
    }
}

fn members_of(maker: &mut dyn Maker, response: &Response) -> Vec<View<'static>> {
    let mut survey = Reader::new(Goal::Survey, response.status, &[]);
    maker.make(&mut survey);
    survey.offered
}

/// Tries the members. Gives the envelope of theirs that the response is in.
fn search<'a>(
    maker: &mut dyn Maker,
    text: &'a str,
    problem: Option<Reading<'a>>,
    response: &'a Response,
) -> Option<&'static Format> {
    let members = members_of(maker, response);
    let readings =
        Readings::of(&members, text, problem.or_else(|| foreign::xml_problem(text, response)), response);
    if members.is_empty() {
        let goal = readings.problem.problem_type.as_deref().map_or(Goal::Rest, Goal::OfTypeAndStatus);
        let any = maker.make(&mut readings.problem.reader(goal, response.status))?;
        context::add(any, foreign::with_document(response, &readings.problem));
        return None;
    }
    let best_by = |code| choice::best(&members, response.status, code, &|member| readings.for_member(member));
    let (mut best, mut foreign_code) = (best_by(None), None);
    let is_named = |best: &[Choice]| best.first().is_some_and(Choice::is_by_name);
    if !is_named(&best)
        && members.iter().any(|member| member.app_code().is_some())
        && !foreign::is_all_there_is(&readings.problem, response)
    {
        for code in &response.document().codes {
            let by_code = best_by(Some(code));
            if is_named(&by_code) {
                (best, foreign_code) = (by_code, Some(code.as_str()));
                break;
            }
        }
    }

    for choice in &best {
        let member = members[choice.index];
        let reading = readings.for_member(member);
        let mut texts = reading.texts_with_those_in_message(member);
        if foreign_code.is_some() || reading.is_xml {
            foreign::add_fields(member, text, response, &mut texts);
        }
        let mut reader = Reader { texts: &texts, ..reading.reader(Goal::Nth(choice.index), response.status) };
        let Some(error) = maker.make(&mut reader) else { continue };
        let is_own = choice.is_by_type() || (choice.is_by_name() && reading.format.is_some());
        let found = match is_own && foreign_code.is_none() {
            true => Found::new(response, reading),
            false => foreign::with_document(response, reading),
        };
        context::add(error, Found { is_by_type: choice.is_by_type(), foreign_code, ..found });
        return member.envelope().filter(|_| reading.format.is_some());
    }
    readings.by_envelope.iter().find(|(_, reading)| reading.is_some()).map(|&(format, _)| format)
}

/// The response, read once by each envelope that a member has.
struct Readings<'a> {
    /// Empty where the body is none.
    problem: Reading<'a>,
    by_envelope: Vec<(&'static Format, Option<Reading<'a>>)>,
}

impl<'a> Readings<'a> {
    fn of(
        members: &[View<'static>],
        text: &'a str,
        problem: Option<Reading<'a>>,
        response: &'a Response,
    ) -> Self {
        let is_labelled_problem = problem.is_some() && is_problem_json(response.content_type());
        let mut readings = Readings { problem: problem.unwrap_or_default(), by_envelope: Vec::new() };
        for format in members.iter().filter_map(|member| member.envelope()) {
            if readings.position(format).is_none() {
                let may_fit = !is_labelled_problem || is_problem_json(&format.content_type);
                readings
                    .by_envelope
                    .push((format, may_fit.then(|| enveloped::read(format, text, response)).flatten()));
            }
        }
        readings
    }

    fn position(&self, wanted: &Format) -> Option<usize> {
        self.by_envelope
            .iter()
            .position(|(format, _)| core::ptr::eq(*format, wanted) || format.source == wanted.source)
    }

    /// A server may send a problem where its envelope is expected: its router's 404, say.
    fn for_member(&self, member: View<'static>) -> &Reading<'a> {
        let own = || self.by_envelope[self.position(member.envelope()?)?].1.as_ref();
        own().unwrap_or(&self.problem)
    }
}
