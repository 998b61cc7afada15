//! Chooses the typed error that a response is, and gives it the context that was sent.

mod choice;
mod context;
mod enveloped;
mod reading;

use alloc::vec::Vec;

use self::reading::Reading;
use super::response::Response;
use crate::error::rebuild::{Goal, Reader};
use crate::error::view::View;
use crate::wire::format::Format;
use crate::wire::headers::is_problem_json;
use crate::{Code, Decodable};

pub(super) fn decode<E: Decodable>(code: Code, response: &Response) -> Option<E> {
    let text = response.text();
    let problem = Reading::of_problem(&text, response);
    // The usual case needs no list of the members.
    if let Some(problem) = &problem
        && let Some(uri) = &problem.problem_type
    {
        let mut reader = problem.reader(Goal::OfTypeAndStatus(uri), code);
        if let Some(mut error) = E::__rebuild(&mut reader) {
            context::add(&mut error, problem, reader.taken.is_some(), response);
            return Some(error);
        }
        // Its type is known and its fields do not fit. To call it by its status would hide that.
        if reader.taken.is_some() {
            return None;
        }
    }
    let mut survey = Reader::new(Goal::Survey, code, &[]);
    E::__rebuild(&mut survey);
    let readings = Readings::of(&survey.offered, &text, problem, response);
    let best = choice::best(&survey.offered, code, &|member| readings.for_member(member));
    for choice in &best {
        let member = survey.offered[choice.index];
        let reading = readings.for_member(member);
        let texts = reading.texts_with_those_in_message(member);
        let mut reader = Reader { texts: &texts, ..reading.reader(Goal::Nth(choice.index), code) };
        if let Some(mut error) = E::__rebuild(&mut reader) {
            context::add(&mut error, reading, choice.is_by_type(), response);
            return Some(error);
        }
    }
    let mut error =
        E::__rebuild(&mut readings.problem.reader(Goal::Rest, code)).filter(|_| best.is_empty())?;
    context::add(&mut error, &readings.problem, false, response);
    Some(error)
}

/// The response, read once by each envelope that a member has.
struct Readings<'a> {
    /// Empty where the body is none.
    problem: Reading<'a>,
    by_envelope: Vec<(&'static Format, Option<Reading<'a>>)>,
}

impl<'a> Readings<'a> {
    #[inline]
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

    #[inline]
    fn position(&self, wanted: &Format) -> Option<usize> {
        self.by_envelope
            .iter()
            .position(|(format, _)| core::ptr::eq(*format, wanted) || format.source == wanted.source)
    }

    /// A server may send a problem where its envelope is expected: its router's 404, say.
    #[inline]
    fn for_member(&self, member: View<'static>) -> &Reading<'a> {
        let own = || self.by_envelope[self.position(member.envelope()?)?].1.as_ref();
        own().unwrap_or(&self.problem)
    }
}
