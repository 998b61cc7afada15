//! Parses a string with `{slots}`, from a registry or from a record.

use alloc::string::String;
use alloc::vec::Vec;

pub use super::Scope;
use super::{Absent, Cast, Shape, Slot, SlotType};
use crate::json;

/// How deep the objects and lists of a template may be nested.
pub const MAX_DEPTH: usize = 16;

/// What is wrong with a template. Each variant holds the part of the string that is wrong.
#[derive(Debug)]
pub enum TemplateError<'a> {
    UnmatchedBrace(&'a str),
    UnknownSlot(&'a str),
    /// An unknown or repeated word after a `:`.
    WrongModifier(&'a str),
    /// A slot inside a longer string has `:number`, `:null` or `:empty`.
    ModifierInText(&'a str),
    NeverANumber(&'a str),
    EmptyNumber,
}

/// Splits a string into pairs of literal text and the placeholder that follows the text.
///
/// `a {{ {b} c` becomes `[("a { ", Some("b")), (" c", None)]`. The error is a brace without a partner.
pub fn split(written: &str) -> Result<Vec<(String, Option<&str>)>, &str> {
    let (mut pieces, mut text, mut rest) = (Vec::new(), String::new(), written);
    while let Some(at) = rest.find(['{', '}']) {
        text += &rest[..at];
        let (brace, after) = rest[at..].split_at(1);
        if let Some(after) = after.strip_prefix(brace) {
            text += brace;
            rest = after;
        } else {
            let (name, after) = after.split_once('}').filter(|_| brace == "{").ok_or(brace)?;
            pieces.push((core::mem::take(&mut text), Some(name.trim())));
            rest = after;
        }
    }
    text += rest;
    if !text.is_empty() {
        pieces.push((text, None));
    }
    Ok(pieces)
}

pub fn parse(written: &str, scope: Scope) -> Result<Shape, Vec<TemplateError<'_>>> {
    let pieces = split(written).map_err(|brace| [TemplateError::UnmatchedBrace(brace)])?;
    match &pieces[..] {
        [] => return Ok(Shape::Literal("\"\"".into())),
        [(text, None)] => return Ok(Shape::Literal(json::string(text).into())),
        [(text, Some("null"))] if text.is_empty() => return Ok(Shape::Literal("null".into())),
        [(text, Some(slot))] if text.is_empty() => {
            return whole_slot(slot, scope).map_err(|error| [error].into());
        }
        _ => {}
    }
    let (mut parts, mut errors) = (Vec::new(), Vec::new());
    for (text, slot) in pieces {
        match slot.map(|slot| slot_in_text(slot, scope)).transpose() {
            Ok(slot) => parts.push((text.into(), slot)),
            Err(error) => errors.push(error),
        }
    }
    if errors.is_empty() { Ok(Shape::Text(parts.into())) } else { Err(errors) }
}

fn slot_in_text(written: &str, scope: Scope) -> Result<Slot, TemplateError<'_>> {
    match whole_slot(written, scope)? {
        Shape::Slot(slot, Cast::AsItIs | Cast::Text, Absent::Nothing) => Ok(slot),
        _ => Err(TemplateError::ModifierInText(written)),
    }
}

fn whole_slot(written: &str, scope: Scope) -> Result<Shape, TemplateError<'_>> {
    let mut words = written.split(':').map(str::trim);
    let name = words.next().unwrap_or_default();
    let slot = Slot::parse(name, scope).ok_or(TemplateError::UnknownSlot(name))?;
    let (mut cast, mut absent) = (Cast::AsItIs, Absent::Nothing);
    for word in words {
        match word {
            "text" if cast == Cast::AsItIs => cast = Cast::Text,
            "number" if cast == Cast::AsItIs => cast = Cast::Number,
            "null" if absent == Absent::Nothing => absent = Absent::Null,
            "empty" if absent == Absent::Nothing => absent = Absent::Empty,
            _ => return Err(TemplateError::WrongModifier(word)),
        }
    }
    let may_be_number = match slot.value_type() {
        SlotType::Id | SlotType::Number | SlotType::Wait | SlotType::Any => true,
        SlotType::String | SlotType::Prose | SlotType::Object | SlotType::List => false,
    };
    match (cast, absent) {
        (Cast::Number, _) if !may_be_number => Err(TemplateError::NeverANumber(name)),
        (Cast::Number, Absent::Empty) => Err(TemplateError::EmptyNumber),
        _ => Ok(Shape::Slot(slot, cast, absent)),
    }
}
