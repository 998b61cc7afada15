//! Which member of a set a gRPC status is. Its gRPC code does what the HTTP status does elsewhere.

use alloc::vec::Vec;

use super::context::{self, Found};
use super::reading::Reading;
use super::{Maker, members_of};
use crate::client::apis::document::Document;
use crate::client::response::Response;
use crate::envelope::format::NameCase;
use crate::error::rebuild::{Goal, Reader};
use crate::error::view::View;
use crate::{Code, Decodable, RemoteError};

impl<E: Decodable> RemoteError<E> {
    /// `status` is that of the gRPC code, and stands unless a member matches. The reading's `code` is
    /// ErrorInfo's reason, and its `texts` are the metadata.
    pub(crate) fn from_grpc(
        status: Code,
        headers: impl Iterator<Item = (impl AsRef<str>, impl AsRef<[u8]>)>,
        reading: Reading<'_>,
    ) -> Self {
        let (mut error, mut response) = (None, Response::new(status, headers, &[]));
        decode(&mut error, &mut response, reading);
        Self::new(error, response)
    }
}

fn decode(maker: &mut dyn Maker, response: &mut Response, mut reading: Reading<'_>) {
    let members = members_of(maker, response);
    let reason = reading.code.clone();
    if members.is_empty()
        && let Some(any) = maker.make(&mut reading.reader(Goal::Rest, response.status))
    {
        context::add(any, Found::new(response, &reading));
    }
    for (index, is_by_reason) in best(&members, response.status, &reading) {
        let member = members[index];
        let texts = reading.texts_with_those_in_message(member);
        let mut reader = Reader { texts: &texts, ..reading.reader(Goal::Nth(index), member.code()) };
        let Some(error) = maker.make(&mut reader) else { continue };
        drop(texts);
        response.status = member.code();
        // A reason that is only its name is no app code, and a message that is only its title is none.
        reading.code.take_if(|reason| {
            Some(&**reason) == member.name_in(NameCase::UpperSnake) && Some(&**reason) != member.app_code()
        });
        let title = reading.message.take_if(|message| is_by_reason && message == member.title());
        let is_declared = member.spec().is_some_and(|spec| !spec.message.is_empty());
        reading.message = reading.message.take().or(title.clone().filter(|_| is_declared));
        context::add(error, Found { is_by_type: is_by_reason, ..Found::new(response, &reading) });
        reading.message = reading.message.take().or(title);
        break;
    }
    let mut document = Document::default();
    document.prefer(Reading { code: reason, ..reading });
    response.set_document(document);
}

/// The members that it may be, the likeliest first, and whether that is by the reason.
fn best(members: &[View<'static>], status: Code, reading: &Reading<'_>) -> Vec<(usize, bool)> {
    let reason = reading.code.as_deref();
    let mut ranked = Vec::new();
    for (index, member) in members.iter().enumerate() {
        // Several members may have one reason, so a server of ours also sends the declared name.
        let has_name = reading.name.as_deref() == Some(member.name());
        let is_named = has_name
            || (reason.is_some()
                && [member.app_code(), member.name_in(NameCase::UpperSnake)].contains(&reason));
        let has_code = reading.grpc.as_deref() == Some(member.grpc());
        let stands_for_status = member.spec().is_some_and(|spec| spec.stands_for_status);
        if is_named || (has_code && (stands_for_status || reason.is_none())) {
            let rank = (is_named, has_name, has_code, stands_for_status, member.code() == status);
            ranked.insert(ranked.partition_point(|&(other, _)| other >= rank), (rank, index));
        }
    }
    // Where the reason is known and the fields do not fit, to call it by its code would hide that.
    let is_by_reason = ranked.first().is_some_and(|(rank, _)| rank.0);
    ranked
        .iter()
        .filter(|(rank, _)| rank.0 == is_by_reason)
        .map(|&(_, index)| (index, is_by_reason))
        .collect()
}
