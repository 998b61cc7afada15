//! Which member of a set a response is: by problem type, then by app code, then by status.

use alloc::vec::Vec;

use super::reading::Reading;
use crate::Code;
use crate::envelope::format::Slot;
use crate::error::view::View;
use crate::json;

/// What a member matches by. The later ones are better.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Match {
    Status,
    Code,
    CodeAndStatus,
    Type,
    TypeAndStatus,
}

pub(super) struct Choice {
    /// Among the members.
    pub index: usize,
    by: Match,
    /// Between those that match alike: how much else agrees, and then whether it stands for the status.
    likeness: (i32, bool),
}

impl Choice {
    pub fn is_by_type(&self) -> bool {
        self.by >= Match::Type
    }

    /// By its type or by its code.
    pub fn is_by_name(&self) -> bool {
        self.by > Match::Status
    }
}

/// The members that match in the best way that any does, the likeliest first.
///
/// `foreign_code` is one that the table of APIs found, to be tried in the place of the readings' own.
pub(super) fn best<'a>(
    members: &[View<'static>],
    status: Code,
    foreign_code: Option<&str>,
    reading_for: &dyn Fn(View<'static>) -> &'a Reading<'a>,
) -> Vec<Choice> {
    let mut choices: Vec<Choice> = Vec::new();
    for (index, &member) in members.iter().enumerate() {
        let reading = reading_for(member);
        if let Some(by) = matches(member, status, foreign_code.or(reading.code.as_deref()), reading) {
            let likeness =
                (agreement(member, reading), member.spec().is_some_and(|spec| spec.stands_for_status));
            let place = choices.partition_point(|other| (other.by, other.likeness) >= (by, likeness));
            choices.insert(place, Choice { index, by, likeness });
        }
    }
    // Of several with one code the status decides, so none of those with another status is meant.
    if choices.iter().filter(|choice| choice.by == Match::Code).count() > 1 {
        choices.retain(|choice| choice.by != Match::Code);
    }
    let best = choices.first().map(|choice| choice.by);
    choices.retain(|choice| Some(choice.by) == best);
    choices
}

fn matches(member: View<'static>, status: Code, code: Option<&str>, reading: &Reading<'_>) -> Option<Match> {
    let has_status = member.code() == status;
    let is = |own: Option<&str>, received: Option<&str>| own.is_some() && own == received;
    if is(member.problem_type(), reading.problem_type.as_deref()) {
        return Some(if has_status { Match::TypeAndStatus } else { Match::Type });
    }
    if is(member.app_code(), code) {
        // A code that `by_status` gives says no more than the status does.
        let is_generic =
            member.envelope().and_then(|format| format.code_of_status(member.code())) == member.app_code();
        if has_status || !is_generic {
            return Some(if has_status { Match::CodeAndStatus } else { Match::Code });
        }
    }
    let stands_for_status = member.spec().is_some_and(|spec| spec.stands_for_status);
    (has_status && (stands_for_status || is_unnamed(member, reading))).then_some(Match::Status)
}

/// Whether the body is in the member's envelope, has no type and no code, and would have none if it were this member.
fn is_unnamed(member: View<'static>, reading: &Reading<'_>) -> bool {
    let Some(format) = reading.format else { return false };
    let would_name = (member.app_code().is_some() && format.sends(&Slot::Code))
        || (member.problem_type().is_some() && format.sends(&Slot::Type));
    !would_name && reading.code.is_none() && reading.problem_type.is_none() && agreement(member, reading) >= 0
}

/// A point for each further thing that is as the member would send it, and below zero if one is not.
fn agreement(member: View<'static>, reading: &Reading<'_>) -> i32 {
    const CONTRADICTION: i32 = -1000;
    let score = |own: Option<&str>, received: Option<&str>| match received {
        Some(_) if own == received => 1,
        Some(_) => CONTRADICTION,
        None => 0,
    };
    let mut total = score(Some(member.name()), reading.name.as_deref())
        + score(Some(member.title()), reading.title.as_deref())
        + score(Some(member.grpc()), reading.grpc.as_deref());
    for (name, received) in &reading.constants {
        total += score(
            member.constant(name).map(|json| json::text_of_json(json.into())).as_deref(),
            Some(received),
        );
    }
    // Any message may be replaced, so one that differs says nothing.
    let has_words = member.spec().is_some_and(|spec| spec.message.iter().any(|piece| !piece.text.is_empty()));
    let has_message = (has_words && reading.placeholders(member).is_some())
        || reading.message.as_deref() == Some(member.title());
    total + i32::from(has_message)
}
