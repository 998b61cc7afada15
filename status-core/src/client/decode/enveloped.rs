//! Reads a response by the envelope that it would have been rendered by.
//!
//! The body is followed only as deep as the template goes, so the time is in proportion to its size.

use alloc::borrow::Cow;
use alloc::vec::Vec;
use core::time::Duration;

use serde_json::value::RawValue;

use super::reading::{Reading, unfill};
use crate::Issue;
use crate::client::apis::issues;
use crate::client::response::Response;
use crate::envelope::format::{self, Cast, Format, Shape, Slot, Syntax, Text};
use crate::json::members;
use crate::json::{Member, find, string_of};
use crate::render::enveloped::ENTITIES;

/// A long path that many issues share is repeated in each, so their sum has a limit of its own.
const MAX_ISSUE_BYTES: usize = 1 << 20;

/// None if no slot of the body was found.
pub(in crate::client) fn read<'a>(
    format: &'a Format,
    text: &'a str,
    response: &'a Response,
) -> Option<Reading<'a>> {
    let mut best: Option<Walk<'a>> = None;
    for body in format.bodies() {
        let mut walk = Walk::new(format, body);
        match format.syntax_of(body) {
            Syntax::Json => walk.json(body, text.trim()),
            // A proxy's page is not the message.
            _ if !has_media_type(response.content_type(), &format.content_type) || text.is_empty() => {}
            syntax => walk.text(body, Cow::Borrowed(text), syntax),
        }
        if walk.found > best.as_ref().map_or(0, |best| best.found) {
            best = Some(walk);
        }
    }
    let mut walk = best.unwrap_or_else(|| Walk::new(format, &format.body));
    let is_in_body = walk.found > 0;
    for (name, shape) in &*format.headers {
        response.header(name).into_iter().for_each(|value| walk.text(shape, value.into(), Syntax::Text));
    }
    // The answer to `HEAD` may still have its code in a header.
    (is_in_body || walk.reading.code.is_some()).then_some(walk.reading)
}

fn has_media_type(received: &str, declared: &str) -> bool {
    let [received, declared] =
        [received, declared].map(|value| value.split(';').next().unwrap_or_default().trim());
    received.is_empty() || received.eq_ignore_ascii_case(declared)
}

struct Walk<'a> {
    format: &'a Format,
    reading: Reading<'a>,
    /// How many slots had a value.
    found: usize,
    /// The one whose item is being read.
    issue: Option<Issue>,
    issue_bytes: usize,
}

impl<'a> Walk<'a> {
    fn new(format: &'a Format, body: &Shape) -> Self {
        let may_lack_fields = !body.has(&|slot| matches!(slot, Slot::Fields));
        let reading = Reading { format: Some(format), may_lack_fields, ..Reading::default() };
        Walk { format, reading, found: 0, issue: None, issue_bytes: 0 }
    }

    fn json(&mut self, shape: &'a Shape, json: &'a str) {
        match shape {
            Shape::Literal(_) => {}
            Shape::Slot(slot, cast, _) => self.slot(slot, *cast, json),
            Shape::Text(_) => {
                string_of(json).into_iter().for_each(|text| self.text(shape, text, Syntax::Text))
            }
            Shape::Object(template) => self.object(template, members::parse(json).unwrap_or_default()),
            Shape::List(template) => {
                let mut items = items(json);
                for shape in &**template {
                    if let Some(position) = items.iter().position(|item| fits(shape, item)) {
                        self.json(shape, items.remove(position));
                    }
                }
            }
        }
    }

    fn object(&mut self, template: &'a [format::Member], mut members: Vec<Member<'a>>) {
        for member in template.iter().filter(|member| !member.is_spread()) {
            find(&members, &member.key).into_iter().for_each(|json| self.json(&member.shape, json));
        }
        members.retain(|member| !template.iter().any(|own| !own.is_spread() && own.key == member.key));
        match template.iter().find(|member| member.is_spread()).map(|member| &member.shape) {
            Some(Shape::Slot(Slot::Fields, cast, _)) => self.fields(members, *cast),
            Some(Shape::Slot(Slot::IssuesByField, ..)) => self.issues_by_field(&members),
            _ => {}
        }
    }

    fn slot(&mut self, slot: &'a Slot, cast: Cast, json: &'a str) {
        let text = string_of(json);
        match slot {
            _ if json == "null" => {}
            Slot::Fields => {
                let members = members::parse(json).unwrap_or_default();
                self.found += usize::from(!members.is_empty());
                self.fields(members, cast);
            }
            Slot::Issues if self.issue.is_none() => items(json).into_iter().for_each(|item| self.issue(item)),
            Slot::IssuesByField => self.issues_by_field(&members::parse(json).unwrap_or_default()),
            Slot::Field(name) if cast == Cast::AsItIs => {
                self.found += 1;
                self.reading.members.push(Member { key: Cow::Borrowed(name), json, private: false });
            }
            _ if json.starts_with(['{', '[']) => {}
            _ => self.value(slot, text.unwrap_or(Cow::Borrowed(json))),
        }
    }

    fn fields(&mut self, members: Vec<Member<'a>>, cast: Cast) {
        for member in members {
            match string_of(member.json).filter(|_| cast == Cast::Text) {
                Some(text) => self.reading.texts.push((member.key, text)),
                None => self.reading.members.push(member),
            }
        }
    }

    fn issue(&mut self, item: &'a str) {
        let found = self.found;
        self.issue = Some(Issue::new(""));
        self.json(&self.format.issue, item);
        if let Some(issue) = self.issue.take().filter(|_| self.found > found) {
            self.add_issue(issue);
        }
    }

    fn issues_by_field(&mut self, members: &[Member<'a>]) {
        for member in members {
            let placed = Issue::new("").at_dotted_path(&member.key);
            let texts = if member.json.starts_with('"') { [member.json].into() } else { items(member.json) };
            for detail in texts.into_iter().filter_map(string_of) {
                self.found += 1;
                if !self.add_issue(Issue { detail: detail.into_owned(), ..placed.clone() }) {
                    return;
                }
            }
        }
    }

    /// False once the limit is reached.
    fn add_issue(&mut self, issue: Issue) -> bool {
        // One without any text still takes room.
        self.issue_bytes += issues::size(&issue).max(1);
        let has_room = self.issue_bytes <= MAX_ISSUE_BYTES;
        self.reading.issues.extend(has_room.then_some(issue));
        has_room
    }

    /// A string of JSON, a header or a body that is text.
    fn text(&mut self, shape: &'a Shape, text: Cow<'a, str>, syntax: Syntax) {
        let unescaped = |value: &str| {
            let entities = ENTITIES.iter().filter(|_| syntax == Syntax::Markup);
            Cow::Owned(entities.fold(value.into(), |value: alloc::string::String, (character, entity)| {
                value.replace(entity, character.encode_utf8(&mut [0; 4]))
            }))
        };
        match shape {
            Shape::Slot(slot, ..) => self.value(slot, unescaped(&text)),
            Shape::Text(parts) => {
                let slots = parts.iter().filter_map(|(_, slot)| slot.as_ref());
                for (slot, value) in slots.zip(unfill(&pieces(parts), &text).unwrap_or_default()) {
                    self.value(slot, unescaped(value));
                }
            }
            _ => {}
        }
    }

    /// Where a slot comes twice, the first counts.
    fn value(&mut self, slot: &'a Slot, text: Cow<'a, str>) {
        self.found += 1;
        let reading = &mut self.reading;
        let place = match (slot, self.issue.take()) {
            (_, Some(issue)) => return self.issue = Some(with_part(issue, slot, &text)),
            (Slot::Type, _) if text != "about:blank" => &mut reading.problem_type,
            (Slot::Code, _) if !text.is_empty() => &mut reading.code,
            (Slot::Name, _) => &mut reading.name,
            (Slot::Title, _) => &mut reading.title,
            (Slot::Grpc, _) => &mut reading.grpc,
            (Slot::Message | Slot::Detail, _) => &mut reading.message,
            (Slot::ErrorId, _) if !text.is_empty() => &mut reading.error_id,
            (Slot::Instance, _) if !text.is_empty() => &mut reading.instance,
            (Slot::Field(name), _) => return reading.texts.push((Cow::Borrowed(name), text)),
            (Slot::Constant(name), _) => return reading.constants.push((name, text)),
            (Slot::RetryAfter | Slot::RetryAfterMs, _) => {
                let unit = if matches!(slot, Slot::RetryAfterMs) { 1000.0 } else { 1.0 };
                let wait = text
                    .parse::<f64>()
                    .ok()
                    .and_then(|number| Duration::try_from_secs_f64(number / unit).ok());
                reading.wait = reading.wait.max(wait);
                return reading.wait_field = Some((slot.field_of_wait(), text));
            }
            _ => return,
        };
        place.get_or_insert(text);
    }
}

fn with_part(issue: Issue, slot: &Slot, text: &str) -> Issue {
    match slot {
        Slot::IssueDetail => Issue { detail: text.into(), ..issue },
        Slot::IssueCode if !text.is_empty() => issue.with_code(text),
        Slot::Fragment => Issue { pointer: Some(text.into()), ..issue },
        Slot::Pointer => issue.at_plain_pointer(text),
        Slot::Path => issue.at_dotted_path(text),
        _ => issue,
    }
}

fn items(json: &str) -> Vec<&str> {
    serde_json::from_str::<Vec<&RawValue>>(json).unwrap_or_default().into_iter().map(RawValue::get).collect()
}

fn pieces(parts: &[(Text, Option<Slot>)]) -> Vec<(&str, bool)> {
    parts.iter().map(|(text, slot)| (&**text, slot.is_some())).collect()
}

/// Whether an item of a list can be this one of the template: it has its literal strings, such as an `@type`.
fn fits(shape: &Shape, json: &str) -> bool {
    match shape {
        Shape::Literal(literal) => string_of(literal) == string_of(json),
        Shape::Slot(..) => true,
        Shape::Text(parts) => string_of(json).is_some_and(|text| unfill(&pieces(parts), &text).is_some()),
        Shape::List(_) => json.starts_with('['),
        Shape::Object(template) => members::parse(json).is_some_and(|members| {
            let mut literals = template.iter().filter(|member| matches!(member.shape, Shape::Literal(_)));
            literals
                .all(|literal| find(&members, &literal.key).is_some_and(|json| fits(&literal.shape, json)))
        }),
    }
}
