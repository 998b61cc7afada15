//! An envelope from the JSON that a record stores, which has the words of a registry file.

use alloc::borrow::Cow;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use serde_json::value::RawValue;

use crate::envelope::format::{
    Absent, Cast, Format, List, Member, NameCase, Rule, Shape, Slot, Syntax, Text,
};
use crate::json;
use crate::json::members;
use crate::json::{Member as Written, find, string_of};
use crate::status::header_syntax;

/// As in a registry.
const MAX_DEPTH: usize = 16;

type Read<T> = Result<T, String>;

#[doc(hidden)]
pub fn parse(source: &str) -> Read<Format> {
    let all = object(source)?;
    let required = |key: &str| find(&all, key).ok_or_else(|| format!("`{key}` is missing"));
    let text = |key: &str| find(&all, key).map_or(Ok(Text::default()), owned_string);
    let content_type = text("content_type")?;
    if content_type.is_empty() || !content_type.is_ascii() || !header_syntax::is_line(&content_type) {
        return Err("`content_type` must be a media type".into());
    }
    let (mut envelope_headers, mut by_status) = (Vec::new(), Vec::new());
    for header in object(required("headers")?)? {
        envelope_headers.push((owned(&header.key), shape(header.json, false, MAX_DEPTH)?));
    }
    for rule in object(required("by_status")?)? {
        let inside = object(rule.json)?;
        by_status.push(Rule {
            status: rule.key.trim_end_matches('x').parse().map_err(|_| unknown("status", &rule.key))?,
            app_code: find(&inside, "app_code").map_or(Ok(Text::default()), owned_string)?,
            message: find(&inside, "message").map_or(Ok(Text::default()), owned_string)?,
            constants: constants(&inside)?,
        });
    }
    Ok(Format {
        name: text("name")?,
        source: owned(source),
        content_type,
        syntax: match &*text("syntax")? {
            "json" => Syntax::Json,
            "text" => Syntax::Text,
            "markup" => Syntax::Markup,
            other => return Err(unknown("syntax", other)),
        },
        app_codes: match &*text("app_codes")? {
            "" => None,
            "snake_case" => Some(NameCase::Snake),
            "UPPER_SNAKE" => Some(NameCase::UpperSnake),
            "kebab-case" => Some(NameCase::Kebab),
            "PascalCase" => Some(NameCase::Pascal),
            other => return Err(unknown("case", other)),
        },
        domain: text("domain")?,
        constants: constants(&all)?,
        body: shape(required("body")?, false, 0)?,
        body_with_issues: find(&all, "body_with_issues").map(|json| shape(json, false, 0)).transpose()?,
        issue: shape(required("issue")?, true, 0)?,
        headers: envelope_headers.into(),
        by_status: by_status.into(),
        is_mistakable: true,
    })
}

fn unknown(what: &str, word: &str) -> String {
    format!("unknown {what} {word:?}")
}

fn owned(text: &str) -> Text {
    Cow::Owned(text.into())
}

fn owned_string(json: &str) -> Read<Text> {
    string_of(json).map(|text| owned(&text)).ok_or_else(|| "a string is expected".into())
}

fn object(json: &str) -> Read<Vec<Written<'_>>> {
    members::parse(json).ok_or_else(|| "an object of JSON is expected".into())
}

fn constants(table: &[Written<'_>]) -> Read<List<(Text, Text)>> {
    let mut constants = Vec::new();
    for constant in object(find(table, "constants").unwrap_or("{}"))? {
        constants.push((owned(&constant.key), owned(constant.json)));
    }
    Ok(constants.into())
}

fn quoted(before: &str, text: &str, after: &str) -> Text {
    let mut json = Vec::from(before);
    json::write_string(text, &mut json);
    (json::into_text(json) + after).into()
}

fn shape(json: &str, is_issue: bool, depth: usize) -> Read<Shape> {
    if json.starts_with(['{', '[']) && depth == MAX_DEPTH {
        return Err("a template is nested too deep".into());
    }
    if json.starts_with('{') {
        let mut members: Vec<Member> = Vec::new();
        for Written { key, json, .. } in object(json)? {
            if members.iter().any(|earlier| earlier.key == key) {
                return Err(format!("the key {key:?} is there twice"));
            }
            let prefix = if key == "..." { Text::default() } else { quoted(",", &key, ":") };
            members.push(Member { key: owned(&key), prefix, shape: shape(json, is_issue, depth + 1)? });
        }
        Ok(Shape::Object(members.into()))
    } else if let Ok(written) = serde_json::from_str::<Vec<&RawValue>>(json) {
        let mut items = Vec::new();
        for item in written {
            items.push(shape(item.get(), is_issue, depth + 1)?);
        }
        Ok(Shape::List(items.into()))
    } else {
        string_of(json).map_or_else(|| Ok(Shape::Literal(owned(json))), |text| template(&text, is_issue))
    }
}

fn template(written: &str, is_issue: bool) -> Read<Shape> {
    let (mut parts, mut text, mut rest) = (Vec::new(), String::new(), written);
    while let Some(at) = rest.find(['{', '}']) {
        text += &rest[..at];
        let (brace, after) = rest[at..].split_at(1);
        if let Some(after) = after.strip_prefix(brace) {
            text += brace;
            rest = after;
            continue;
        }
        let (inside, after) = after.split_once('}').ok_or_else(|| unknown("template", written))?;
        let mut words = inside.split(':');
        let slot = slot(words.next().unwrap_or_default(), is_issue)?;
        if inside.len() + 2 == written.len() {
            let has = |wanted: &str| words.clone().any(|word| word == wanted);
            let cast = if has("text") {
                Cast::Text
            } else if has("number") {
                Cast::Number
            } else {
                Cast::AsItIs
            };
            let absent = if has("null") {
                Absent::Null
            } else if has("empty") {
                Absent::Empty
            } else {
                Absent::Nothing
            };
            return Ok(Shape::Slot(slot, cast, absent));
        }
        parts.push((core::mem::take(&mut text).into(), Some(slot)));
        rest = after;
    }
    text += rest;
    if parts.is_empty() {
        return Ok(Shape::Literal(quoted("", &text, "")));
    }
    parts.push((text.into(), None));
    Ok(Shape::Text(parts.into()))
}

fn slot(word: &str, is_issue: bool) -> Read<Slot> {
    Ok(match word {
        "detail" if is_issue => Slot::IssueDetail,
        "code" if is_issue => Slot::IssueCode,
        "pointer" => Slot::Pointer,
        "path" => Slot::Path,
        "fragment" => Slot::Fragment,
        "status" => Slot::Status,
        "title" => Slot::Title,
        "name" => Slot::Name,
        "type" => Slot::Type,
        "code" => Slot::Code,
        "error_id" => Slot::ErrorId,
        "instance" => Slot::Instance,
        "message" => Slot::Message,
        "detail" => Slot::Detail,
        "retry_after" => Slot::RetryAfter,
        "retry_after_ms" => Slot::RetryAfterMs,
        "grpc" => Slot::Grpc,
        "domain" => Slot::Domain,
        "fields" => Slot::Fields,
        "issues" => Slot::Issues,
        "issues_by_field" => Slot::IssuesByField,
        _ => match word.split_once('.') {
            Some(("fields", name)) => Slot::Field(owned(name)),
            Some(("constants", name)) => Slot::Constant(owned(name)),
            _ => return Err(unknown("slot", word)),
        },
    })
}
