//! Parses a string with `{slots}`, from a registry or from a record.

use alloc::string::String;
use alloc::vec::Vec;

use super::{Absent, Cast, Shape, Slot};
use crate::json;

/// How deep the objects and lists of a template may be nested.
pub const MAX_DEPTH: usize = 16;

/// Which template a string belongs to. The template of an issue has other slots than a body.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Scope {
    Error,
    Issue,
}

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

impl Scope {
    /// Returns the slots that have a fixed name.
    pub fn slots(self) -> Vec<&'static (&'static str, Slot)> {
        if self == Scope::Error {
            return Slot::OF_ERROR.iter().collect();
        }
        let is_available = |(word, slot): &&(&str, Slot)| {
            !matches!(slot, Slot::Issues | Slot::IssuesByField)
                && Slot::OF_ISSUE.iter().all(|(own, _)| own != word)
        };
        Slot::OF_ISSUE.iter().chain(Slot::OF_ERROR.iter().filter(is_available)).collect()
    }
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
    let slot = slot(name, scope).ok_or(TemplateError::UnknownSlot(name))?;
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
    let may_be_number = matches!(
        slot,
        Slot::Status
            | Slot::Code
            | Slot::IssueCode
            | Slot::ErrorId
            | Slot::RetryAfter
            | Slot::RetryAfterMs
            | Slot::Field(_)
            | Slot::Constant(_)
    );
    match (cast, absent) {
        (Cast::Number, _) if !may_be_number => Err(TemplateError::NeverANumber(name)),
        (Cast::Number, Absent::Empty) => Err(TemplateError::EmptyNumber),
        _ => Ok(Shape::Slot(slot, cast, absent)),
    }
}

fn slot(name: &str, scope: Scope) -> Option<Slot> {
    match name.split_once('.') {
        Some(("fields", field)) if !field.is_empty() => Some(Slot::Field(String::from(field).into())),
        Some(("constants", constant)) if !constant.is_empty() => {
            Some(Slot::Constant(String::from(constant).into()))
        }
        _ => scope.slots().into_iter().find(|(word, _)| *word == name).map(|(_, slot)| slot.clone()),
    }
}
