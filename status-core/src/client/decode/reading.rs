//! What a response says of its error, whatever its format.

use alloc::borrow::Cow;
use alloc::vec::Vec;
use core::time::Duration;

use super::few::FewMembers;
use crate::client::apis::issues;
use crate::client::response::Response;
use crate::envelope::format::Format;
use crate::error::rebuild::{Goal, Reader};
use crate::error::view::View;
use crate::json::members;
use crate::json::string_of;
use crate::{Code, Issue};

type Text<'a> = Cow<'a, str>;

#[derive(Default)]
pub(crate) struct Reading<'a> {
    /// The envelope that it was read by.
    pub format: Option<&'a Format>,
    pub problem_type: Option<Text<'a>>,
    pub code: Option<Text<'a>>,
    pub name: Option<Text<'a>>,
    pub title: Option<Text<'a>>,
    pub grpc: Option<Text<'a>>,
    pub message: Option<Text<'a>>,
    pub error_id: Option<Text<'a>>,
    pub instance: Option<Text<'a>>,
    pub wait: Option<Duration>,
    /// The wait as it was written, under the name of the field that may stand in for it.
    pub wait_field: Option<(&'static str, Text<'a>)>,
    pub issues: Vec<Issue>,
    /// The fields and the extensions that came as JSON.
    pub members: FewMembers<'a>,
    /// The names and values of those that came as text.
    pub texts: Vec<(Text<'a>, Text<'a>)>,
    /// The names and values, as text.
    pub constants: Vec<(&'a str, Text<'a>)>,
    /// The format has no room for every field.
    pub may_lack_fields: bool,
    /// A standard member of a problem has another type, which some API may mean something by.
    pub is_irregular: bool,
    pub is_xml: bool,
}

impl<'a> Reading<'a> {
    /// Fills an empty reading, which is too large to be moved for nothing. It stays empty unless the body is
    /// a problem. A member of the wrong type is ignored. Of two with one key, the last counts.
    pub(super) fn read_problem(&mut self, text: &'a str, response: &Response) -> bool {
        let mut errors = None;
        let object = members::for_each(text, |member, plain| {
            let place = match &*member.key {
                "type" => &mut self.problem_type,
                "title" => &mut self.title,
                "detail" => &mut self.message,
                "code" => &mut self.code,
                "error_id" => &mut self.error_id,
                "instance" => &mut self.instance,
                "status" => return,
                "errors" => return errors = Some(member.json),
                _ => return self.members.push(member),
            };
            *place = plain.map(Cow::Borrowed).or_else(|| string_of(member.json));
            self.is_irregular |= place.is_none();
        });
        if object.is_none()
            || !response
                .is_problem(self.problem_type.as_deref(), self.title.is_some() || self.message.is_some())
        {
            *self = Reading::default();
            return false;
        }
        self.problem_type.take_if(|uri| uri == "about:blank");
        if let Some(Ok(list)) = errors.map(serde_json::from_str) {
            self.issues = issues::issue_list(&list);
        }
        self.is_irregular |= errors.is_some() && self.issues.is_empty();
        true
    }

    pub fn reader<'b>(&'b self, goal: Goal<'b>, code: Code) -> Reader<'b> {
        Reader {
            texts: &self.texts,
            may_lack_fields: self.may_lack_fields,
            title: self.title.as_deref(),
            ..Reader::new(goal, code, &self.members)
        }
    }

    /// The text of each placeholder, if the message is the member's declared one filled in.
    pub fn placeholders(&self, member: View<'_>) -> Option<Vec<&str>> {
        let pieces = member.spec().map(|spec| spec.message).filter(|pieces| !pieces.is_empty())?;
        let pieces: Vec<(&str, bool)> = pieces.iter().map(|piece| (piece.text, piece.field > 0)).collect();
        let message = self.message.as_deref()?;
        // Where a value holds the text that follows it, the message could be split in two ways.
        let is_clear = |values: &Vec<&str>| {
            let inner = pieces.iter().skip(1).filter(|&&(_, has_slot)| has_slot);
            inner.zip(&values[values.len().min(1)..]).all(|((text, _), value)| !value.contains(text))
        };
        unfill(&pieces, message).filter(is_clear)
    }

    /// Where a format has no room for a field, the message may still show it.
    pub fn texts_with_those_in_message(&self, member: View<'static>) -> Vec<(Text<'_>, Text<'_>)> {
        let mut texts = Vec::new();
        if let Some(spec) = member.spec().filter(|_| self.may_lack_fields) {
            let fields = spec.message.iter().filter_map(|piece| spec.fields.get(piece.field_index()?));
            for (field, value) in fields.zip(self.placeholders(member).unwrap_or_default()) {
                if !(field.optional && value == "none") {
                    texts.push((field.name.into(), value.into()));
                }
            }
        }
        texts.extend(
            self.wait_field.iter().map(|(name, text)| (Cow::Borrowed(*name), Cow::Borrowed(&**text))),
        );
        texts.extend(self.texts.iter().map(|(name, text)| (Cow::Borrowed(&**name), Cow::Borrowed(&**text))));
        texts
    }
}

/// The values that fill a template to give `text`, each as short as it can be. A piece is a run of text,
/// and whether a value follows it.
pub(super) fn unfill<'a>(pieces: &[(&str, bool)], text: &'a str) -> Option<Vec<&'a str>> {
    let (mut values, mut rest, mut is_open) = (Vec::new(), text, false);
    for &(literal, has_slot) in pieces {
        if is_open {
            let (value, after) =
                if has_slot { rest.split_once(literal)? } else { (rest.strip_suffix(literal)?, "") };
            values.push(value);
            rest = after;
        } else {
            rest = rest.strip_prefix(literal)?;
        }
        is_open = has_slot;
    }
    if is_open {
        values.push(rest);
    }
    (is_open || rest.is_empty()).then_some(values)
}
