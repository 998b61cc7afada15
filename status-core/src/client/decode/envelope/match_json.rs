//! Matches a template against the JSON that it may have rendered. This is the inverse of `render`.
//!
//! The body is followed only as deep as the template goes, so the time is proportional to the body's size.

use alloc::vec::Vec;

use super::align;
use super::capture::{Captured, Fit, Matched};
use super::matcher::Matcher;
use crate::envelope::format::{Absent, Cast, ObjectMember, Shape, Slot, SlotType, Syntax};
use crate::json::{self, Member, find, members, string_of};

impl Matcher {
    /// Matches a JSON value. `None` means that the value was left out.
    pub fn json<'a>(self, shape: &'a Shape, json: Option<&'a str>) -> Matched<'a> {
        let Some(json) = json else { return self.left_out(shape) };
        let matched = match shape {
            Shape::Literal(literal) => {
                (string_of(literal) == string_of(json)).then(|| Matched::nothing(Fit::Exact))
            }
            Shape::Slot(slot, cast, absent) => Some(self.slot(slot, *cast, *absent, json)),
            _ if json == "null" => Some(self.left_out(shape)),
            Shape::Text(parts) => string_of(json).map(|text| self.parts(parts, &text, Syntax::Text)),
            Shape::Object(template) => members::parse(json).map(|members| self.object(template, members)),
            Shape::List(template) => json::items(json).map(|items| self.list(template, &items)),
        };
        matched.unwrap_or(Matched::nothing(Fit::Wrong))
    }

    fn slot<'a>(self, slot: &'a Slot, cast: Cast, absent: Absent, json: &'a str) -> Matched<'a> {
        if json == "null" {
            return Matched::slot(slot, cast, Captured::Absent, self.may_be_absent(slot, cast));
        }
        let first = json.bytes().next();
        let has_type = match (slot.value_type(), cast) {
            _ if absent == Absent::Empty && json == "\"\"" => true,
            (SlotType::Object, _) => first == Some(b'{'),
            (_, Cast::Text) => first == Some(b'"'),
            (_, Cast::Number) | (SlotType::Number, _) => matches!(first, Some(b'0'..=b'9' | b'-')),
            (SlotType::List, _) => first == Some(b'['),
            (SlotType::Wait | SlotType::Any, _) => true,
            (SlotType::String | SlotType::Prose | SlotType::Id, _) => first == Some(b'"'),
        };
        let is_as_known = self.known(slot).is_none_or(|known| known == json::text_of_json(json.into()));
        Matched::slot(slot, cast, Captured::Json(json, absent), has_type && is_as_known)
    }

    fn left_out<'a>(self, shape: &'a Shape) -> Matched<'a> {
        let mut matched = Matched::nothing(Fit::Exact);
        let has_slot = |shape: &&Shape| shape.has(&|_| true);
        match shape {
            // Literals are left out only together with a slot.
            _ if !has_slot(&shape) => matched.fit = Fit::Loose,
            Shape::Slot(slot, cast, absent) => {
                let is_exact = *absent == Absent::Nothing && self.may_be_absent(slot, *cast);
                return Matched::slot(slot, *cast, Captured::Absent, is_exact);
            }
            Shape::Text(parts) => {
                let slots: Vec<&Slot> = parts.iter().filter_map(|(_, slot)| slot.as_ref()).collect();
                let is_exact = slots.iter().any(|slot| self.may_be_absent(slot, Cast::AsItIs));
                for slot in &slots {
                    let value = if slots.len() == 1 { Captured::Absent } else { Captured::Dropped };
                    matched.add(Matched::slot(slot, Cast::AsItIs, value, is_exact));
                }
            }
            Shape::Object(template) => {
                for member in template.iter().filter(|member| has_slot(&&member.shape)) {
                    matched.add(match member.is_spread() {
                        true => spread(&member.shape, Vec::new(), template),
                        false => self.left_out(&member.shape),
                    });
                }
            }
            Shape::List(items) => {
                items.iter().filter(has_slot).for_each(|item| matched.add(self.left_out(item)))
            }
            Shape::Literal(_) => {}
        }
        matched
    }

    fn object<'a>(self, template: &'a [ObjectMember], mut members: Vec<Member<'a>>) -> Matched<'a> {
        let mut matched = Matched::nothing(Fit::Exact);
        let named = || template.iter().filter(|member| !member.is_spread());
        for member in named() {
            let inner = self.json(&member.shape, find(&members, &member.key));
            // A literal, such as Google's `@type`, says what kind of object this is.
            if matches!(member.shape, Shape::Literal(_)) && inner.fit != Fit::Exact {
                matched.fit = Fit::Wrong;
            }
            matched.add(inner);
        }
        members.retain(|member| !named().any(|own| own.key == member.key));
        match template.iter().find(|member| member.is_spread()) {
            Some(member) => matched.add(spread(&member.shape, members, template)),
            None if members.is_empty() => {}
            None => matched.add(Matched::nothing(Fit::Loose)),
        }
        matched
    }

    fn list<'a>(self, template: &'a [Shape], items: &[&'a str]) -> Matched<'a> {
        if items.len() > template.len() {
            return self.foreign_list(template, items);
        }
        // For each item of the template: its match if it was left out, and then at each position.
        let options = || [None].into_iter().chain(items.iter().copied().map(Some));
        let table: Vec<Vec<Matched<'a>>> =
            template.iter().map(|shape| options().map(|item| self.json(shape, item)).collect()).collect();
        let column = |position: Option<usize>| position.map_or(0, |position| position + 1);
        let positions = align::positions(template.len(), items.len(), |item, at| {
            table[item][column(at)].fit == Fit::Exact
        });
        if positions.iter().any(Vec::is_empty) {
            return self.foreign_list(template, items);
        }
        let mut matched = Matched::nothing(Fit::Exact);
        for (mut row, possible) in table.into_iter().zip(positions) {
            match possible[..] {
                [only] => matched.add(row.swap_remove(column(only))),
                _ => matched.is_ambiguous = true,
            }
        }
        matched
    }

    /// Matches a list that the template did not render. Another server may send more items, in any order.
    fn foreign_list<'a>(self, template: &'a [Shape], items: &[&'a str]) -> Matched<'a> {
        let (mut matched, mut used) = (Matched::nothing(Fit::Loose), Vec::new());
        for shape in template {
            let unused = items.iter().enumerate().filter(|(position, _)| !used.contains(position));
            let mut tried = unused.map(|(position, item)| (position, self.json(shape, Some(item))));
            let (position, inner) = tried.find(|(_, inner)| inner.fit != Fit::Wrong).unzip();
            used.extend(position);
            let inner = inner.unwrap_or_else(|| self.left_out(shape));
            let is_tagged = matches!(shape, Shape::Object(members)
                if members.iter().any(|member| matches!(member.shape, Shape::Literal(_))));
            matched.add(if is_tagged || template.len() == 1 { inner } else { inner.uncertain() });
        }
        matched
    }
}

fn spread<'a>(shape: &'a Shape, members: Vec<Member<'a>>, template: &'a [ObjectMember]) -> Matched<'a> {
    match shape {
        Shape::Slot(slot, cast, _) => Matched::slot(slot, *cast, Captured::Spread(members, template), true),
        _ => Matched::nothing(Fit::Exact),
    }
}
