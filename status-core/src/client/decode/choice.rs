//! Ranks the members of a set by how well they match a response, over HTTP and over gRPC.
//!
//! | Match | HTTP | gRPC |
//! |---|---|---|
//! | identity | the problem type | the trailer with the declared name |
//! | code | the app code | `ErrorInfo.reason` |
//! | status | the status | the gRPC code |

use alloc::vec::Vec;
use core::cmp::Reverse;

use super::fields::{has_words, split_message};
use super::parts::{ErrorParts, Origin};
use crate::Code;
use crate::envelope::format::NameCase;
use crate::error::spec::FieldSpec;
use crate::error::view::View;
use crate::json;

/// What a member matches by, from worst to best.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Match {
    Status,
    Code,
    CodeAndStatus,
    Identity,
    IdentityAndStatus,
}

pub(crate) struct Choice {
    /// The position among the members.
    pub index: usize,
    pub member: View<'static>,
    by: Match,
}

impl Choice {
    pub fn is_by_identity(&self) -> bool {
        self.by >= Match::Identity
    }

    /// Returns whether the response names the member, by its identity or by its code.
    pub fn is_named(&self) -> bool {
        self.by > Match::Status
    }
}

/// Returns the members with the best kind of match, the likeliest first.
///
/// Members with a worse kind of match are left out. If the fields of `UserNotFound` do not fit, calling the
/// response `NotFound` would hide that. `foreign_code` is tried in place of the app code in the parts.
pub(crate) fn best<'a>(
    members: &[View<'static>],
    status: Code,
    foreign_code: Option<&str>,
    parts_for: &dyn Fn(View<'static>) -> &'a ErrorParts<'a>,
) -> Vec<Choice> {
    let mut ranked = Vec::new();
    for (index, &member) in members.iter().enumerate() {
        let parts = parts_for(member);
        if let Some(by) = matches(member, status, foreign_code.or(parts.code.as_deref()), parts) {
            let likeness = (
                agreement(member, parts),
                stands_for_status(member),
                member.code() == status,
                fields_found(member, parts),
            );
            ranked.push((Choice { index, member, by }, likeness));
        }
    }
    // `Match::Code` means the right app code under the wrong status. If several members match in that way, nothing
    // tells them apart, so all are dropped.
    if ranked.iter().filter(|(choice, _)| choice.by == Match::Code).count() > 1 {
        ranked.retain(|(choice, _)| choice.by != Match::Code);
    }
    let best = ranked.iter().map(|(choice, _)| choice.by).max();
    ranked.retain(|(choice, _)| Some(choice.by) == best);
    ranked.sort_unstable_by_key(|(choice, likeness)| (Reverse(*likeness), choice.index));
    ranked.into_iter().map(|(choice, _)| choice).collect()
}

fn matches(member: View<'static>, status: Code, code: Option<&str>, parts: &ErrorParts<'_>) -> Option<Match> {
    let is = |own: Option<&str>, received: Option<&str>| own.is_some() && own == received;
    let (has_identity, has_code, has_status) = match parts.origin {
        Origin::Grpc => (
            is(Some(member.name()), parts.name.as_deref()),
            is(member.app_code(), code) || is(member.name_in(NameCase::UpperSnake), code),
            is(Some(member.grpc()), parts.grpc.as_deref()),
        ),
        _ => (
            is(member.problem_type(), parts.problem_type.as_deref()),
            is(member.app_code(), code),
            member.code() == status,
        ),
    };
    // An envelope's `by_status` gives one app code to every error of a status. Such a code does not identify a
    // member.
    let is_generic = || is(member.envelope().and_then(|format| format.code_of_status(member.code())), code);
    match (has_identity, has_code, has_status) {
        _ if is_of_other_domain(member, parts) => {
            (has_status && stands_for_status(member)).then_some(Match::Status)
        }
        (true, _, true) => Some(Match::IdentityAndStatus),
        (true, _, false) => Some(Match::Identity),
        (_, true, true) => Some(Match::CodeAndStatus),
        (_, true, false) if !is_generic() => Some(Match::Code),
        (.., true) if stands_for_status(member) || is_unnamed(member, parts) => Some(Match::Status),
        _ => None,
    }
}

/// Returns whether the response has all required fields of the member, and how many of its fields the response has.
fn fields_found(member: View<'static>, parts: &ErrorParts<'_>) -> (bool, usize) {
    let is_found = |field: &&FieldSpec| {
        parts.members.iter().any(|own| own.key == field.name)
            || parts.encoded_fields.iter().any(|own| own.name == field.name && !own.text.is_empty())
    };
    let fields = member.spec().map_or(&[][..], |spec| spec.fields);
    (
        fields.iter().all(|field| field.optional || field.private || is_found(&field)),
        fields.iter().filter(is_found).count(),
    )
}

fn stands_for_status(member: View<'_>) -> bool {
    member.spec().is_some_and(|spec| spec.stands_for_status)
}

/// Returns whether the response and the member have different domains. A reason means something only within its
/// domain (AIP-193).
pub(crate) fn is_of_other_domain(member: View<'_>, parts: &ErrorParts<'_>) -> bool {
    parts.domain.as_deref().zip(member.domain()).is_some_and(|(theirs, ours)| theirs != ours)
}

/// Returns whether the response has no app code and no problem type, and `member` would be sent without them too.
fn is_unnamed(member: View<'static>, parts: &ErrorParts<'_>) -> bool {
    let would_be_named = match parts.origin {
        Origin::Envelope(_) => {
            (parts.has_code_slot && member.app_code().is_some())
                || (parts.has_type_slot && member.problem_type().is_some())
        }
        // A gRPC server of another library sends only a code and a message.
        Origin::Grpc => false,
        _ => true,
    };
    !would_be_named
        && parts.code.is_none()
        && parts.problem_type.is_none()
        && agreement(member, parts).is_some()
}

/// Counts how many of the name, the title, the gRPC code, the constants and the message are as `member` would send
/// them. Returns `None` if a part contradicts the member.
fn agreement(member: View<'static>, parts: &ErrorParts<'_>) -> Option<usize> {
    let pairs = [(member.name(), &parts.name), (member.title(), &parts.title), (member.grpc(), &parts.grpc)];
    let mut count = parts.constants.len();
    for (own, received) in pairs {
        if let Some(received) = received {
            count += (received == own).then_some(1)?;
        }
    }
    for (name, received) in &parts.constants {
        member.constant(name).filter(|&own| json::text_of_json(own.into()) == **received)?;
    }
    // A message that fits the declared template counts for the member. A different message is no contradiction,
    // because a server may replace any message.
    let message = parts.message.as_deref().filter(|_| !matches!(parts.origin, Origin::Grpc));
    if let (Some(message), Some(spec)) = (message, member.spec()) {
        count += usize::from(
            message == member.title() || (has_words(spec) && split_message(spec, message).is_some()),
        );
    }
    Some(count)
}
