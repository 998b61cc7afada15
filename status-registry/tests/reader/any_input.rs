//! Any input gives a model or diagnostics, never a panic.

use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;
use status_registry::markdown::{self, Flavor};
use status_registry::model::Syntax;
use status_registry::source::Source;
use status_registry::{bodies, check_source, envelope_json, facts, lint, schema};

const SOUND: &str = r#"[registry]
include = [403, "nginx"]
common_fields = { tenant = "Option<String>" }
[[status]]
code = 420
name = "Calm"
aliases = ["Chill Out"]
required_headers = [{ name = "Retry-After", when = "known" }]
[[error]]
name = "Forbidden"
status = 403
message = "{{ no {access} to {id}"
description = "See [it](https://a.example/b) and `c`."
headers = { X-A = "b" }
fields = { id = { rust = "a::B<C>", json = "string" }, access = { type = "Vec<String>", one_of = ["read"] } }
[[header]]
name = "X-A"
[sets]
A = ["Calm", "B"]
B = ["Forbidden", "Gone"]
"#;

const ENVELOPED: &str = r#"[registry]
envelope = "api"
include = [429]
[envelopes.base]
extends = "jsonapi"
[envelopes.api]
extends = "base"
content_type = "application/json; v=\"1\""
constants = { kind = "a", weight = 1.5 }
body = { e = [{ c = "{code:null}", k = "{constants.kind}" }, 1], t = "{{{title}: {message}", "..." = "{fields:text}" }
issue = ["{path}", "{code:number}"]
headers = { X-Code = "{code}", X-V = 2 }
by_status = { 5xx = { app_code = 7 }, 404 = { constants = { kind = true } } }
[envelopes.page]
content_type = "text/html"
body = "<p>{message} {fields.id}</p>"
[errors]
Late = 409
Full = { status = 507, constants = { kind = "b" }, grpc = "DATA_LOSS" }
Lost = { status = 404, envelope = "page", message = "no {id}", fields = { id = "u64" } }
[sets]
A = ["Late", "Full", "Lost", "Gone", "BadGateway"]
"#;

const PIECES: &[&str] = &[
    "", "\"", "'", "[", "]", "{", "}", "<", ">", "=", ",", ".", "\n", "\r", "\\", "é", "\u{a0}", "“", "`",
    "0", "-", "_", "A", "Self", ":", ":number", ":empty", "{null}", "{issues}", "x",
];

fn exercise(bytes: &[u8]) {
    let Ok(source) = Source::decode("errors.toml", bytes) else { return };
    let checked = check_source(&source);
    for diagnostic in checked.diagnostics.iter().chain(&lint::warnings(&checked.registry)) {
        assert!(diagnostic.render(&source).contains("--> errors.toml:") && !diagnostic.help.is_empty());
    }
    for error in &checked.registry.errors {
        for json in [schema::description(error, &checked.registry), schema::bare_body(error).0] {
            serde_json::from_str::<serde_json::Value>(&json).unwrap();
        }
        facts::of_error(error, checked.registry.status_of(error), Flavor::Rustdoc);
        bodies::example_block(error, &checked.registry);
        let envelope = checked.registry.envelope_of(error);
        let is_json = envelope.is_some_and(|envelope| envelope.syntax_of(&envelope.body) == Syntax::Json);
        if let Some(body) = bodies::bare_in_envelope(error, &checked.registry).filter(|_| is_json) {
            // A hole must stand where a value can, and an object can stand nowhere else.
            let mut pieces = body.split('\0');
            let start = pieces.next().unwrap().to_owned();
            let filled = pieces.fold(start, |filled, piece| filled + r#"{"":0}"# + &piece[1..]);
            serde_json::from_str::<serde_json::Value>(&filled).unwrap();
        }
    }
    for envelope in &checked.registry.envelopes {
        serde_json::from_str::<serde_json::Value>(&envelope_json::text(envelope, checked.registry.domain()))
            .unwrap();
    }
}

#[test]
fn the_files_that_get_the_slips_are_sound() {
    assert_eq!([SOUND, ENVELOPED].map(crate::mistakes), [[""; 0]; 2]);
}

/// Any template as TOML, of slots that exist and some that do not.
fn template() -> impl Strategy<Value = String> {
    let slot = r"\{(code|status|message|fields|fields\.id|constants\.k|issues|issues_by_field|path|retry_after|null|x)(:(text|number|null|empty)){0,2}\}";
    let slot = prop::string::string_regex(slot).unwrap().boxed();
    let text = prop::string::string_regex(r#"[a"\\<é{}]{0,3}"#).unwrap();
    let leaf = prop_oneof![
        4 => slot.clone().prop_map(|slot| format!("'{slot}'")),
        1 => (text, slot).prop_map(|(text, slot)| format!("'{text}{slot}'")),
        1 => select(&["1", "-0.0", "1e300", "nan", "true", "''", "1979-05-27"][..]).prop_map(String::from),
    ];
    leaf.prop_recursive(3, 12, 3, |inner| {
        let member = |(key, value)| format!("'{key}' = {value}");
        let members =
            prop::collection::btree_map(select(&["id", "...", "", "\"\\"][..]), inner.clone(), 0..3);
        prop_oneof![
            prop::collection::vec(inner, 0..3).prop_map(|items| format!("[{}]", items.join(", "))),
            members.prop_map(move |members| format!(
                "{{ {} }}",
                Vec::from_iter(members.into_iter().map(member)).join(", ")
            )),
        ]
    })
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 2048, rng_seed: RngSeed::Fixed(9457), failure_persistence: None, ..ProptestConfig::default()
    })]

    #[test]
    fn any_bytes(start in select(vec![&b""[..], b"\xff\xfe", b"[[error]]\nname = "]), rest in any::<Vec<u8>>()) {
        exercise(&[start, &rest].concat());
    }

    #[test]
    fn a_sound_file_with_a_few_slips(file in select(&[SOUND, ENVELOPED][..]), slips in prop::collection::vec((any::<Index>(), 0..6_usize, select(PIECES)), 1..4)) {
        let mut bytes = file.as_bytes().to_vec();
        for (at, length, piece) in slips {
            let start = at.index(bytes.len());
            bytes.splice(start..bytes.len().min(start + length), piece.bytes());
        }
        exercise(&bytes);
    }

    #[test]
    fn any_envelope(
        media in select(&["application/json", "text/plain", "text/xml"][..]),
        body in template(),
        key in select(&["issue", "body_with_issues", "headers.X-A", "constants.k", "by_status.4xx"][..]),
        other in template(),
    ) {
        let errors = "errors = { A = 400, B = { status = 400, fields = { id = 'u8' } } }\nsets.S = ['A', 'B', 'Gone']";
        let envelope = format!("[envelopes.api]\ncontent_type = '{media}'\nbody = {body}\n{key} = {other}");
        exercise(format!("registry.envelope = 'api'\n{errors}\n{envelope}").as_bytes());
    }

    #[test]
    fn prose_without_code_or_addresses_gives_no_html(prose in r"([<>\[\]()*_#!&|\\é1.: \t\n-]|script){0,24}") {
        let rendered = markdown::render(&prose, Flavor::Rustdoc);
        prop_assert!(rendered.split("```").step_by(2).all(|outside| !outside.contains('<')), "{}", rendered);
    }
}
