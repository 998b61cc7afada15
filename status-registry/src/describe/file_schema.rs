//! Writes a JSON Schema of the registry file, which editors use for completion and validation.
//!
//! The keys come from the reader's own lists. A test checks that `key` has a row for each key.

use crate::builtin;
use crate::json::{self, Object};
use crate::model::{
    Caching, Class, Direction, Frequency, Grpc, HeaderState, JsonKind, NameCase, Retry, State, Word,
};
use crate::read::{
    ENVELOPE_KEYS, ERROR_KEYS, FIELD_KEYS, HEADER_KEYS, ROOT_KEYS, RULE_KEYS, SET_KEYS, SETTING_KEYS,
    STATUS_KEYS,
};

const TEXT: &str = r#"{"type":"string"}"#;
const FLAG: &str = r#"{"anyOf":[{"type":"boolean"},{"type":"string","pattern":"^\\s*([Tt][Rr][Uu][Ee]|[Ff][Aa][Ll][Ss][Ee])\\s*$"}]}"#;
const CODE: &str = r#"{"anyOf":[{"type":"integer","minimum":100,"maximum":999},{"type":"string","pattern":"^\\s*[1-9][0-9]{2}\\s*$"}]}"#;
const TEXT_OR_NUMBER: &str = r#"{"type":["string","integer"]}"#;
const TEMPLATE: &str = r#"{"type":["string","number","boolean","array","object"]}"#;
const FORMAT: &str =
    r#"{"anyOf":[{"type":"integer","minimum":1},{"type":"string","pattern":"^\\s*[0-9]+\\s*$"}]}"#;
const HEADER_NAME: &str = "^[-!#$%&'*+.^_`|~0-9A-Za-z]+$";
const STATUS_OR_CLASS: &str = "^[2-9]([0-9]{2}|[xX]{2})$";

fn either(schemas: &[&str]) -> String {
    format!(r#"{{"anyOf":[{}]}}"#, schemas.join(","))
}

fn array(item: &str) -> String {
    format!(r#"{{"type":"array","items":{item}}}"#)
}

/// Returns the schema of a list. A single value is also accepted, as a list of one item.
fn list(item: &str) -> String {
    either(&[&array(item), item])
}

fn map(value: &str) -> String {
    format!(r#"{{"type":"object","additionalProperties":{value}}}"#)
}

fn map_from(key_pattern: &str, value: &str) -> String {
    let keys = json::object([("pattern", json::string(key_pattern))]);
    format!(r#"{{"type":"object","propertyNames":{keys},"additionalProperties":{value}}}"#)
}

/// Returns the schema of a table that must have all the keys of at least one group.
fn object_with_any(table: &str, keys: &[&str], groups: &[&[&str]]) -> String {
    let group = |keys: &&[&str]| json::object([("required", json::strings(keys.iter().copied()))]);
    open_object(table, keys, &[]).raw("anyOf", &json::list(groups.iter().map(group))).finish()
}

fn defined(name: &str) -> String {
    format!(r##"{{"$ref":"#/definitions/{name}"}}"##)
}

/// Returns the schema of a [`Word`]. The `enum` is for completion. The pattern is for validation, because the
/// reader accepts any case and any separators.
fn words<W: Word>() -> String {
    let letter = |letter: char| format!("[{}{}]", letter.to_ascii_uppercase(), letter.to_ascii_lowercase());
    let loose =
        |word: &W| crate::case::key(word.word()).chars().map(letter).collect::<Vec<_>>().join("[ _-]*");
    let pattern = format!("^ *({}) *$", W::ALL.iter().map(loose).collect::<Vec<_>>().join("|"));
    let listed = format!(r#"{{"enum":{}}}"#, json::strings(W::ALL.iter().map(|word| word.word())));
    either(&[&listed, &Object::default().text("type", "string").text("pattern", &pattern).finish()])
}

/// Returns the schema and the description of a key of a table.
#[rustfmt::skip]
fn key(table: &str, key: &str) -> Option<(String, &'static str)> {
    let presets = || {
        let names = json::strings(builtin::presets().iter().map(|preset| &*preset.name));
        either(&[&format!(r#"{{"enum":{names}}}"#), TEXT])
    };
    let rules = || list(&either(&[TEXT, &object("header_rule", &["name", "when"], &["name"])]));
    let members = || format!(r#"{{"type":"array","minItems":1,"items":{TEXT}}}"#);
    let text = || TEXT.to_owned();
    Some(match (table, key) {
        ("file", "registry") => (defined("settings"), "The settings of this file."),
        ("file", "status") => (array(&defined("status")), "Status codes that IANA has not assigned."),
        ("file", "error") => (array(&defined("error")), "Errors."),
        ("file", "errors") => (map(&either(&[CODE, &defined("short_error")])), "Errors, a line each: the name, and the status or a table."),
        ("file", "header") => (array(&defined("header")), "Header names."),
        ("file", "sets") => (map(&either(&[&members(), &defined("set")])), "Enums of the ways in which one function can fail."),
        ("file", "envelopes") => (map(&defined("envelope")), "Shapes of an error's response, by name."),
        ("settings", "format") => (FORMAT.into(), "The version of this file's format."),
        ("settings", "type_base") => (text(), "What each problem type starts with."),
        ("settings", "include") => (list(TEXT_OR_NUMBER), "Entries of the built-in registry: `standard`, a class, a code, a name or a vendor."),
        ("settings", "common_fields") => (map(&defined("field")), "Fields that every error of this file has."),
        ("settings", "builtin") => (FLAG.into(), "For the library's own registry."),
        ("settings", "domain") => (text(), "Whose errors these are, for gRPC. The default is the host of `type_base`."),
        (_, "envelope") => (presets(), "The shape of the response: a preset, or an envelope of this file."),
        ("envelope", "extends") => (presets(), "The envelope to start from."),
        ("envelope", "content_type") => (text(), "The media type. The default is `application/json`."),
        ("envelope", "app_codes") => (words::<NameCase>(), "The case in which an error's name is its app code."),
        ("envelope", "body") => (TEMPLATE.into(), "The body, with slots such as `{message}`."),
        ("envelope", "body_with_issues") => (TEMPLATE.into(), "The body of an error that has issues."),
        ("envelope", "issue") => (TEMPLATE.into(), "Each item of `{issues}`."),
        ("envelope", "by_status") => (map_from(STATUS_OR_CLASS, &defined("rule")), "Codes and constants for a status such as `404` or a class such as `5xx`."),
        ("rule", "message") => (text(), "What `{message}` is, in place of the title, for an error that has none to send."),
        ("set", "members") => (either(&[&members(), TEXT]), "Errors and sets of this file, or standard errors."),
        ("field", "type") => (text(), "`String`, `bool`, an integer type, `f64`, `Json`, or a `Vec` or an `Option` of these."),
        ("field", "one_of") => (list(TEXT), "The values of a string."),
        ("field", "rust") => (text(), "The path of a type of your own."),
        ("field", "json") => (words::<JsonKind>(), "What that type is in JSON."),
        ("field", "rename") => (text(), "Its name on the wire."),
        ("field", "private") => (FLAG.into(), "Keeps it out of responses."),
        ("field", "header") => (text(), "Also sends it as this header."),
        ("header", "direction") => (words::<Direction>(), "Where it is sent."),
        ("header", "state") => (words::<HeaderState>(), "Its standing in IANA's registry."),
        ("status", "state") => (words::<State>(), "Whether it is in use."),
        ("status", "frequency") => (words::<Frequency>(), "How often a developer meets the code."),
        ("status", "body") => (FLAG.into(), "Whether the response may have a body."),
        (_, "name") => (text(), "Its name."),
        (_, "status" | "code") => (CODE.into(), "The status code."),
        (_, "title") => (text(), "The same for every occurrence. The default is the name, spaced."),
        (_, "message") => (text(), "What went wrong, with `{field}` for a field's value."),
        ("error", "app_code") => (either(&[TEXT_OR_NUMBER, r#"{"const":true}"#]), "Your own code, or `true` for any code."),
        (_, "app_code") => (TEXT_OR_NUMBER.into(), "Your own code for the error."),
        (_, "type") => (text(), "The whole problem type."),
        (_, "fields") => (map(&defined("field")), "The error's data."),
        (_, "headers") => (map_from(HEADER_NAME, TEXT_OR_NUMBER), "Sent with each response."),
        (_, "expose") => (FLAG.into(), "Whether the message is sent. By default, only below 500."),
        (_, "deprecated") => (r#"{"type":["boolean","string"]}"#.into(), "`true`, or a note."),
        (_, "constants") => (map(r#"{"type":["string","number","boolean"]}"#), "The values of `{constants.NAME}`."),
        (_, "grpc") => (words::<Grpc>(), "The gRPC code. The default follows from the status."),
        (_, "class") => (words::<Class>(), "It must agree with the code."),
        (_, "phrase") => (text(), "For the status line of a code that is not standard."),
        (_, "aliases") => (list(TEXT), "Former names."),
        (_, "retry") => (words::<Retry>(), "Whether to send the request again."),
        (_, "summary") => (text(), "What it means, in one line."),
        (_, "description") => (text(), "What it means, in full."),
        (_, "usage") => (text(), "When to send it."),
        (_, "causes") => (list(TEXT), "Why it happens."),
        (_, "handling") => (list(TEXT), "What its receiver can do."),
        (_, "reference") => (text(), "The document that defines it."),
        (_, "url") => (text(), "The address of that document."),
        (_, "see_also") => (list(CODE), "The codes that it is confused with."),
        (_, "vendor") => (text(), "Whose code it is."),
        (_, "caching") => (words::<Caching>(), "Whether a cache may keep the response."),
        (_, "required_headers") => (rules(), "The headers that the response must have."),
        (_, "recommended_headers") => (rules(), "The headers that it should have."),
        (_, "when") => (text(), "The case in which the rule applies."),
        (_, "redirect") => (object("redirect", &["permanent", "keeps_method"], &[]), "How a client follows it."),
        (_, "permanent") => (FLAG.into(), "Whether later requests go to the new address too."),
        (_, "keeps_method") => (FLAG.into(), "Whether the method and the body stay the same."),
        (_, "on_wire") => (FLAG.into(), "`false` for a code that is only logged."),
        (_, "confirmed") => (FLAG.into(), "`false` if no document of the vendor has it."),
        _ => return None,
    })
}

fn open_object(table: &str, keys: &[&str], required: &[&str]) -> Object {
    let properties = json::object(keys.iter().filter_map(|name| {
        let (schema, meaning) = key(table, name)?;
        // Draft 7 ignores the siblings of `$ref`, so the schema is wrapped in `allOf`.
        Some((name, json::object([("description", json::string(meaning)), ("allOf", json::list([schema]))])))
    }));
    let mut object = Object::default();
    object.text("type", "object").raw("properties", &properties);
    object.raw("required", &json::strings(required.iter().copied())).raw("additionalProperties", "false");
    object
}

fn object(table: &str, keys: &[&str], required: &[&str]) -> String {
    open_object(table, keys, required).finish()
}

/// Returns the schema of a registry file. It uses draft 7, which TOML editors support.
pub fn file_schema() -> String {
    let error_keys = ERROR_KEYS.concat();
    let unnamed: Vec<&str> = error_keys.iter().copied().filter(|&key| key != "name").collect();
    let field = object_with_any("field", FIELD_KEYS, &[&["type"], &["one_of"], &["rust", "json"]]);
    let mut definitions = Object::default();
    definitions
        .raw("settings", &object("settings", SETTING_KEYS, &[]))
        .raw("status", &object("status", &STATUS_KEYS.concat(), &["code", "name"]))
        .raw("error", &object("error", &error_keys, &["name", "status"]))
        .raw("short_error", &object("error", &unnamed, &["status"]))
        .raw("field", &either(&[TEXT, &field]))
        .raw("header", &object("header", HEADER_KEYS, &["name"]))
        .raw("set", &object("set", SET_KEYS, &["members"]))
        .raw("envelope", &object_with_any("envelope", ENVELOPE_KEYS, &[&["body"], &["extends"]]))
        .raw("rule", &object("rule", RULE_KEYS, &[]));
    let mut schema = open_object("file", ROOT_KEYS, &[]);
    schema
        .text("$schema", "http://json-schema.org/draft-07/schema#")
        .text("title", "A registry of status-core");
    json::for_reading(&schema.raw("definitions", &definitions.finish()).finish()) + "\n"
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_key_of_the_reader_is_in_the_schema() {
        let tables: [(&str, &[&str]); 9] = [
            ("file", ROOT_KEYS),
            ("settings", SETTING_KEYS),
            ("status", &STATUS_KEYS.concat()),
            ("error", &ERROR_KEYS.concat()),
            ("field", FIELD_KEYS),
            ("header", HEADER_KEYS),
            ("set", SET_KEYS),
            ("envelope", ENVELOPE_KEYS),
            ("rule", RULE_KEYS),
        ];
        for (table, keys) in tables {
            keys.iter().for_each(|name| assert!(key(table, name).is_some(), "`{name}` of {table}"));
        }
    }
}
