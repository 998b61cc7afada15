//! Matches a template against a string: a header, a text body, or a string inside JSON.

use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;

use status_shared::envelope::render::ENTITIES;

use super::capture::{Captured, Fit, Matched};
use super::matcher::Matcher;
use crate::client::decode::split::split;
use crate::envelope::format::{Cast, Shape, Slot, SlotType, Syntax, Text};
use crate::json::string_of;

impl Matcher {
    /// Matches a header, or a body that is not JSON.
    pub fn text<'a>(self, shape: &'a Shape, text: &str, syntax: Syntax) -> Matched<'a> {
        match shape {
            Shape::Literal(json) if string_of(json).as_deref() == Some(text) => Matched::nothing(Fit::Exact),
            Shape::Slot(slot, ..) => self.part(slot, text, syntax),
            Shape::Text(parts) => self.parts(parts, text, syntax),
            _ => Matched::nothing(Fit::Wrong),
        }
    }

    /// Matches a string that mixes literals and slots.
    pub fn parts<'a>(self, parts: &'a [(Text, Option<Slot>)], text: &str, syntax: Syntax) -> Matched<'a> {
        let Some(mut values) = self.split(parts, text, syntax, false) else {
            return Matched::nothing(Fit::Wrong);
        };
        let mut matched = Matched::nothing(Fit::Exact);
        if values.iter().any(|(_, value)| value.is_none()) {
            match self.split(parts, text, syntax, true) {
                Some(settled) => values = settled,
                None => matched.fit = Fit::Loose,
            }
        }
        for (slot, value) in values {
            matched.is_ambiguous |= value.is_none();
            match value {
                Some(value) => matched.add(self.part(slot, &value, syntax)),
                // The slot's part of the string is unknown, but a person can still read the whole string.
                None if slot.value_type() == SlotType::Prose => {
                    matched.add(self.part(slot, text, syntax).uncertain())
                }
                None => {}
            }
        }
        matched
    }

    /// Returns each slot with its part of `text`. With `use_known`, a slot of known value counts as a literal.
    fn split<'a>(
        self,
        parts: &'a [(Text, Option<Slot>)],
        text: &str,
        syntax: Syntax,
        use_known: bool,
    ) -> Option<Vec<(&'a Slot, Option<String>)>> {
        let (mut literals, mut slots) = (vec![String::new()], Vec::new());
        for (literal, slot) in parts {
            let known = slot.as_ref().filter(|_| use_known).and_then(|slot| self.known(slot));
            let known = known.map(|known| escaped(known, syntax));
            literals.last_mut()?.extend([literal, known.as_deref().unwrap_or_default()]);
            if let Some(slot) = slot {
                literals.extend(known.is_none().then(String::new));
                slots.push((slot, known));
            }
        }
        let mut values = split(&literals, text)?.into_iter();
        let filled =
            |(slot, known): (_, Option<String>)| (slot, known.or_else(|| Some(values.next()??.into())));
        Some(slots.into_iter().map(filled).collect())
    }

    fn part<'a>(self, slot: &'a Slot, text: &str, syntax: Syntax) -> Matched<'a> {
        let text = unescaped(text.into(), syntax);
        let is_exact = self.known(slot).is_none_or(|known| known == text);
        // The renderer replaces the characters that XML forbids.
        let is_changed = syntax == Syntax::Markup && text.contains(char::REPLACEMENT_CHARACTER);
        let matched = Matched::slot(slot, Cast::AsItIs, Captured::Text(text), is_exact);
        if is_changed { matched.uncertain() } else { matched }
    }
}

fn escaped(text: String, syntax: Syntax) -> String {
    // `&` is the last entity. It must be escaped first, and unescaped last.
    let entities = ENTITIES.iter().rev().filter(|_| syntax == Syntax::Markup);
    entities.fold(text, |text, (character, entity)| text.replace(*character, entity))
}

fn unescaped(text: String, syntax: Syntax) -> String {
    let entities = ENTITIES.iter().filter(|_| syntax == Syntax::Markup);
    entities.fold(text, |text, (character, entity)| text.replace(entity, character.encode_utf8(&mut [0; 4])))
}
