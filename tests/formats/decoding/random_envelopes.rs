//! In any envelope, an error's own response decodes, and each field is either listed as missing or is what was sent.

use std::cell::Cell;
use std::collections::BTreeMap;
use std::time::Duration;

use proptest::prelude::*;
use proptest::sample::select;
use serde_json::{Map, Value, json};
use status_core::prelude::*;
use status_core::{Envelope, Issue, RemoteError};
use status_tests::seeded;

use crate::received;

status_core::define_custom_errors! {
    #[app_code = "moved"]
    #[message = "no {name} in {note} ({count})"]
    409 => Moved {
        name: String,
        note: Option<String>,
        count: u32,
        limit: Option<i64>,
        ratio: f64,
        open: bool,
        tags: Vec<String>,
        ids: Vec<u32>,
        more: Option<Vec<u32>>,
        sizes: BTreeMap<String, u32>,
        any: Value,
        retry_after: u64,
    },
}

const FIELDS: &[&str] = &[
    "name",
    "note",
    "count",
    "limit",
    "ratio",
    "open",
    "tags",
    "ids",
    "more",
    "sizes",
    "any",
    "retry_after",
];

thread_local!(static ENVELOPE: Cell<Option<Envelope>> = const { Cell::new(None) });

/// A set whose envelope is chosen at run time. The public macros take only a constant.
#[derive(Clone, Debug)]
enum Enveloped {
    Moved(Moved),
}

status_core::__error_set! { Enveloped (ENVELOPE.get()); [] Moved (Moved) (Moved) }

fn fields(error: &Moved) -> [Value; 12] {
    let Moved { name, note, count, limit, ratio, open, tags, ids, more, sizes, any, retry_after, .. } = error;
    let all = json!([name, note, count, limit, ratio, open, tags, ids, more, sizes, any, retry_after]);
    serde_json::from_value(all).unwrap()
}

fn text() -> impl Strategy<Value = String> {
    let words = [
        "", "a", "7", "none", "null", "true", ", ", "/", " (", ")", " in ", ": ", "\"", "[]", "<&", "é",
        "\u{1}",
    ];
    prop::collection::vec(select(words.to_vec()), 0..3).prop_map(|words| words.concat())
}

fn error() -> impl Strategy<Value = Moved> {
    use prop::collection::{btree_map, vec};
    use prop::option::of;
    let any_value = prop_oneof![
        text().prop_map(Value::from),
        select(vec![json!(null), json!(7), json!([]), json!([1, "a"])])
    ];
    let scalars = (text(), of(text()), 0..9_000_u32, of(-9..9_i64), -1e9..1e9_f64, any::<bool>(), 0..9_u64);
    let lists =
        (vec(text(), 0..3), vec(0..9_u32, 0..3), of(vec(0..9_u32, 0..2)), btree_map("[xy]", 0..9_u32, 0..2));
    let context = (of(text()), any::<[bool; 3]>());
    (scalars, lists, any_value, context).prop_map(
        |(scalars, lists, any, (message, [has_issue, has_id, has_wait]))| {
            let ((name, note, count, limit, ratio, open, retry_after), (tags, ids, more, sizes)) =
                (scalars, lists);
            let mut error = Moved::new(name, count, ratio, open, tags, ids, sizes, any, retry_after);
            (error.note, error.limit, error.more) = (note, limit, more);
            error = message.into_iter().fold(error, Moved::with_message);
            error = if has_issue { error.with_issue(Issue::new("low").at(["qty"])) } else { error };
            error = if has_id { error.with_error_id("1f") } else { error };
            if has_wait { error.with_retry_after(Duration::from_secs(30)) } else { error }
        },
    )
}

fn slot() -> impl Strategy<Value = String> {
    let others =
        ["message", "detail", "code", "status", "title", "name", "error_id", "retry_after", "fields"];
    prop_oneof![
        2 => select(FIELDS).prop_map(|name| format!("fields.{name}")),
        1 => select(others.to_vec()).prop_map(String::from),
    ]
}

fn string() -> impl Strategy<Value = String> {
    let part = (slot(), select(vec!["", "/", " (", ")", ": ", " "]))
        .prop_map(|(slot, text)| format!("{{{slot}}}{text}"));
    prop::collection::vec(part, 1..4).prop_map(|parts| parts.concat())
}

fn json_body() -> impl Strategy<Value = Value> {
    let modifiers = select(vec!["", "", "", ":null", ":empty", ":text", ":text:empty", ":text:null"]);
    let leaf = prop_oneof![
        6 => (slot(), modifiers).prop_map(|(slot, modifiers)| json!(format!("{{{slot}{modifiers}}}"))),
        2 => string().prop_map(Value::from),
        1 => select(vec![json!("literal"), json!(1), json!("{issues}"), json!("{fields.count:number}")]),
    ];
    let object = |value: BoxedStrategy<Value>| {
        let spread =
            select(vec![None, None, None, Some("{fields}"), Some("{fields:text}"), Some("{fields.sizes}")]);
        let members = prop::collection::btree_map(select(vec!["a", "b", "c", "name", "note"]), value, 0..4);
        (members, spread).prop_map(|(members, spread)| {
            let members = members.into_iter().chain(spread.map(|slot| ("...", json!(slot))));
            Value::Object(Map::from_iter(members.map(|(key, value)| (key.into(), value))))
        })
    };
    let list = |value| prop::collection::vec(value, 1..4).prop_map(Value::Array);
    let value =
        leaf.prop_recursive(2, 8, 3, move |inner| prop_oneof![object(inner.clone()), list(inner)]).boxed();
    prop_oneof![4 => object(value.clone()), 1 => list(value)]
}

fn envelope() -> impl Strategy<Value = Value> {
    let formats = prop_oneof![
        4 => (json_body(), prop::option::weighted(0.3, json_body()))
            .prop_map(|(body, with_issues)| ("application/json", "json", body, with_issues)),
        1 => string().prop_map(|body| ("text/plain", "text", json!(body), None)),
        1 => string().prop_map(|body| ("text/html", "markup", json!(format!("<p>{body}</p>")), None)),
    ];
    (formats, prop::option::weighted(0.3, string())).prop_map(|((content_type, syntax, body, with_issues), header)| {
        let headers = Map::from_iter(header.map(|template| ("x-error".into(), json!(template))));
        let issue = json!({ "detail": "{detail}", "path": "{path}" });
        let mut envelope = json!({
            "content_type": content_type, "syntax": syntax, "body": body, "issue": issue, "headers": headers, "by_status": {},
        });
        if let Some(body) = with_issues {
            envelope["body_with_issues"] = body;
        }
        envelope
    })
}

proptest! {
    #![proptest_config(seeded(800))]

    #[test]
    fn a_field_that_is_not_listed_equals_what_was_sent(envelope in envelope(), errors in prop::collection::vec(error(), 4)) {
        let Ok(format) = status_core::__private::parse_envelope(&envelope.to_string()) else {
            return Err(TestCaseError::reject("a registry would refuse it"));
        };
        ENVELOPE.set(Some(status_core::__private::format::envelope(Box::leak(Box::new(format)))));
        for error in errors {
            let sent = Enveloped::from(error.clone());
            let response = format!("{envelope}\n{:?}\n{}", sent.response_headers(), sent.response_body());
            let remote: RemoteError<Enveloped> = received(&sent);
            let Some(Enveloped::Moved(decoded)) = remote.error() else { return Err(TestCaseError::fail(format!("no error in\n{response}"))) };
            for ((name, decoded), sent) in FIELDS.iter().zip(fields(decoded)).zip(fields(&error)) {
                let is_listed = remote.missing_fields().any(|missing| missing == *name);
                prop_assert!(is_listed || decoded == sent, "{} is {}, not {}, in\n{}", name, decoded, sent, response);
                prop_assert!(!is_listed || remote.error().unwrap().sent().field(name).is_none());
            }
        }
    }
}
