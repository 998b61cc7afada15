//! Parses an envelope from the JSON that a record stores. The JSON has the keys of a registry file.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use status_shared::envelope::Constants;
use status_shared::envelope::template::{self, MAX_DEPTH, Scope};
use status_shared::word::Word;

use super::format::{Format, NameCase, ObjectMember, Rule, Shape, Syntax, Text};
use crate::json::{self, find, string_of};
use crate::status::header_syntax;

/// The error says what is wrong with the JSON.
type Parsed<T> = Result<T, String>;

/// Reads a format from the JSON that describes it.
pub fn parse(source: &str) -> Parsed<Format> {
    let keys = object(source)?;
    let required = |key: &str| find(&keys, key).ok_or_else(|| format!("`{key}` is missing"));
    let content_type = string(&keys, "content_type")?.unwrap_or_default();
    if content_type.is_empty() || !content_type.is_ascii() || !header_syntax::is_line(&content_type) {
        return Err("`content_type` must be a media type".into());
    }
    let mut headers = Vec::new();
    for header in object(required("headers")?)? {
        headers.push((owned(&header.key), shape(header.json, Scope::Error, MAX_DEPTH)?));
    }
    let syntax = string(&keys, "syntax")?.unwrap_or_default();
    let name_case = |word: Text| NameCase::spelt(&word).ok_or_else(|| unknown("case", &word));
    Ok(Format {
        name: string(&keys, "name")?.unwrap_or_default(),
        source: owned(source),
        content_type,
        syntax: Syntax::spelt(&syntax).ok_or_else(|| unknown("syntax", &syntax))?,
        app_codes: string(&keys, "app_codes")?.map(name_case).transpose()?,
        domain: string(&keys, "domain")?.unwrap_or_default(),
        constants: constants(&keys)?,
        body: shape(required("body")?, Scope::Error, 0)?,
        body_with_issues: find(&keys, "body_with_issues")
            .map(|json| shape(json, Scope::Error, 0))
            .transpose()?,
        issue: shape(required("issue")?, Scope::Issue, 0)?,
        headers: headers.into(),
        by_status: object(required("by_status")?)?.iter().map(rule).collect::<Parsed<_>>()?,
    })
}

fn unknown(what: &str, word: &str) -> String {
    format!("unknown {what} {word:?}")
}

fn owned(text: &str) -> Text {
    String::from(text).into()
}

fn string(members: &[json::Member<'_>], key: &str) -> Parsed<Option<Text>> {
    let Some(json) = find(members, key) else { return Ok(None) };
    string_of(json).map(|text| Some(owned(&text))).ok_or_else(|| "a string is expected".into())
}

fn object(json: &str) -> Parsed<Vec<json::Member<'_>>> {
    json::members::parse(json).ok_or_else(|| "an object of JSON is expected".into())
}

fn constants(members: &[json::Member<'_>]) -> Parsed<Constants> {
    let constants = object(find(members, "constants").unwrap_or("{}"))?;
    Ok(constants.iter().map(|constant| (owned(&constant.key), owned(constant.json))).collect())
}

fn rule(written: &json::Member<'_>) -> Parsed<Rule> {
    let keys = object(written.json)?;
    Ok(Rule {
        status: written.key.trim_end_matches('x').parse().map_err(|_| unknown("status", &written.key))?,
        app_code: string(&keys, "app_code")?,
        message: string(&keys, "message")?,
        constants: constants(&keys)?,
    })
}

fn shape(json: &str, scope: Scope, depth: usize) -> Parsed<Shape> {
    if json.starts_with(['{', '[']) && depth == MAX_DEPTH {
        return Err("a template is nested too deep".into());
    }
    if json.starts_with('{') {
        let mut members: Vec<ObjectMember> = Vec::new();
        for json::Member { key, json, .. } in object(json)? {
            if members.iter().any(|earlier| earlier.key == key) {
                return Err(format!("the key {key:?} is there twice"));
            }
            members.push(ObjectMember::new(&key, shape(json, scope, depth + 1)?));
        }
        Ok(Shape::Object(members.into()))
    } else if let Some(items) = json::items(json) {
        items.into_iter().map(|item| shape(item, scope, depth + 1)).collect::<Parsed<_>>().map(Shape::List)
    } else if let Some(text) = string_of(json) {
        template::parse(&text, scope).map_err(|errors| match errors[0] {
            template::TemplateError::UnknownSlot(name) => unknown("slot", name),
            _ => unknown("template", &text),
        })
    } else {
        Ok(Shape::Literal(owned(json)))
    }
}
