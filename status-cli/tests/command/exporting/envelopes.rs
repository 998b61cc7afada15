//! The exports of registries that name envelopes.

use std::fs;
use std::path::Path;
use std::process::Command;
use std::time::Duration;

use serde_json::{Value, json};
use status_core::envelopes::*;
use status_core::prelude::*;
use status_core::{Envelope, HttpError, Issue};
use utoipa::IntoResponses;

use super::{FORMATS, resolved};
use crate::{command, output, run};

mod ours {
    status_core::status_registry!("tests/registries/enveloped.toml");
}

/// The errors of presets.toml, without an envelope so that each preset can be theirs.
mod bare {
    status_core::define_custom_errors! {
        #[app_code = "sold_out"]
        409 => SoldOut,
        #[app_code = "too_many"]
        #[message = "at most {most} of {param}"]
        409 => TooMany { most: u64, param: String, tags: Vec<Option<i64>> },
    }
}

#[rustfmt::skip]
const PRESETS: [(&str, Envelope); 16] = [
    ("problem", PROBLEM), ("text", TEXT), ("message", MESSAGE), ("error", ERROR),
    ("html", HTML), ("oauth2", OAUTH2), ("google", GOOGLE), ("jsonapi", JSONAPI),
    ("openai", OPENAI), ("anthropic", ANTHROPIC), ("stripe", STRIPE), ("matrix", MATRIX), ("oci", OCI),
    ("scim", SCIM), ("kubernetes", KUBERNETES), ("azure", AZURE),
];

fn export(format: &str) -> String {
    run(&["export", "enveloped.toml", "-f", format], 0)
}

fn export_under(preset: &str, format: &str) -> String {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("errors.toml");
    fs::write(&file, include_str!("../../registries/presets.toml").replace("problem", preset)).unwrap();
    output(command(&["export", "-f", format]).arg(file), 0)
}

fn parsed(text: &str) -> Value {
    serde_json::from_str(text).unwrap()
}

#[test]
fn typescript_and_markdown_follow_the_envelope() {
    for format in ["typescript", "markdown"] {
        insta::assert_snapshot!(format, export(format));
    }
}

#[test]
fn what_is_never_sent_appears_only_in_json() {
    for unsent in ["shard_secret", "unsent_field", "kept_back", "/problems/"] {
        assert_eq!(
            FORMATS.map(|format| export(format).contains(unsent)),
            [false, false, false, true],
            "{unsent}"
        );
    }
}

#[test]
fn json_has_the_envelopes_with_their_members_in_order() {
    let model = parsed(&export("json"));
    let names = |list: &Value| Value::from_iter(list.as_array().unwrap().iter().map(|is| is["name"].clone()));
    assert_eq!((&model["envelope"], names(&model["envelopes"])), (&json!("api"), json!(["api", "text"])));
    let members = &model["envelopes"][0]["body"]["members"];
    assert_eq!(names(members), json!(["message", "code", "a \"*/ key", "more"]));
    assert_eq!(members[3]["value"]["members"][0], json!({ "name": "limit", "value": "{fields.limit:null}" }));
    assert_eq!(model["errors"][2]["envelope"], "text");
    let standard = &model["standard_errors"][0];
    assert_eq!([&standard["app_code"], &standard["constants"]["kind"]], ["not_found", "request"]);
}

#[test]
fn the_responses_are_those_of_the_utoipa_feature() {
    let document = parsed(&export("openapi"));
    let responses = ours::errors::Anything::responses();
    assert_eq!(Vec::from_iter(responses.keys()), ["400", "404", "413", "502", "default"]);
    for (status, response) in responses {
        let exported = &document["components"]["responses"][format!("Anything.{status}")];
        assert_eq!(resolved(exported, &document), json!(response));
    }
}

#[test]
fn a_set_is_one_of_its_members_only_where_no_body_fits_two() {
    assert_eq!(
        PRESETS.map(|(name, _)| name),
        *Vec::from_iter(status_registry::builtin::presets().iter().map(|is| &is.name))
    );
    for (preset, _) in PRESETS {
        let document = parsed(&export_under(preset, "openapi"));
        // These send no code, or allow the code in one of several places and so cannot require any.
        let is_ambiguous = ["text", "message", "error", "html", "google", "jsonapi"].contains(&preset);
        let keyword = if is_ambiguous { "anyOf" } else { "oneOf" };
        assert_eq!(
            document["components"]["schemas"]["Order"][keyword].as_array().map(Vec::len),
            Some(6),
            "{preset}"
        );
    }
}

#[test]
fn an_integer_of_64_bits_says_so() {
    let document = parsed(&export_under("stripe", "openapi"));
    let fields = &document["components"]["schemas"]["TooMany"]["properties"]["error"]["properties"];
    assert_eq!([&fields["most"]["format"], &fields["tags"]["items"]["format"]], ["int64"; 2]);
}

#[test]
#[ignore = "needs openapi-spec-validator on the PATH"]
fn a_real_validator_accepts_the_document_of_each_preset() {
    let folder = tempfile::tempdir().unwrap();
    let documents = PRESETS.map(|(preset, _)| (preset, export_under(preset, "openapi")));
    let files = documents.into_iter().chain([("ours", export("openapi"))]).map(|(name, text)| {
        // As a service uses them: under an operation, each by the status in its name.
        let mut document = parsed(&text);
        let sets = document["components"]["responses"].as_object().unwrap().keys();
        let reference = |key: &str| json!({ "$ref": format!("#/components/responses/{key}") });
        let responses: Value =
            sets.filter_map(|key| Some((key.split_once('.')?.1, reference(key)))).collect();
        document["paths"]["/"]["get"]["responses"] = responses;
        let file = folder.path().join(format!("{name}.json"));
        fs::write(&file, document.to_string()).unwrap();
        file
    });
    let report = output(Command::new("openapi-spec-validator").args(files), 0);
    assert_eq!(report.matches(": OK").count(), PRESETS.len() + 1, "{report}");
}

/// Compiles `program` strictly beside the modules in the folder, and gives what it prints.
fn printed_by(program: &str, folder: &Path) -> String {
    fs::write(folder.join("main.ts"), program).unwrap();
    let options = ["--strict", "--noUnusedLocals", "--target", "es2020", "--module", "node16", "main.ts"];
    output(Command::new("tsc").args(options).current_dir(folder), 0);
    output(Command::new("node").arg("main.js").env("NO_COLOR", "1").current_dir(folder), 0)
}

const NARROWING: &str = r#"
import { Search, isAnything, isSearch } from "./ours";
import { Order } from "./stripe";

function describe(error: Search): string {
  switch (error.code) {
    case "too_big":
      return `${error.more.limit + 1} ${error.more.zone satisfies "eu" | 'u"s'}`;
    case "index_not_found":
      // @ts-expect-error: the envelope has no room for it
      return error.unsent_field ?? error.message;
    case "odd":
    case "not_found":
    case "bad_gateway":
      return error.code;
  }
}

export const most = ({ error }: Order): number => (error.code === "too_many" ? error.most : 0);

for (const body of BODIES as unknown[]) {
  console.log(isSearch(body) ? describe(body) : "other", isAnything(body));
}
"#;

#[test]
#[ignore = "needs tsc and node on the PATH"]
fn a_union_narrows_on_the_code() {
    use ours::errors::{IndexNotFound, Plain, Search, TooBig, TooBigZone};
    let too_big = TooBig::new(2, TooBigZone::Eu).with_issue(Issue::new("d").at(["a"])).response_body();
    let bodies = [
        too_big.to_string(),
        IndexNotFound::new().response_body().into(),
        Search::from(status_core::errors::BadGateway::new()).response_body().into(),
        json!(Plain::new("tea").response_body()).to_string(),
        too_big.replace("\"limit\":2", "\"limit\":\"2\""),
        too_big.replace("[\"d\"]", "[1]"),
        too_big.replace("too_big", "too_small"),
        status_core::errors::NotFound::new().response_body().into(),
    ];
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("ours.ts"), export("typescript")).unwrap();
    fs::write(folder.path().join("stripe.ts"), export_under("stripe", "typescript")).unwrap();
    let printed =
        printed_by(&NARROWING.replace("BODIES", &format!("[{}]", bodies.join(", "))), folder.path());
    let known = "3 eu true\nIndex Not Found true\nbad_gateway true\nother true\n";
    assert_eq!(printed, known.to_owned() + &"other false\n".repeat(4));
}

#[test]
#[ignore = "needs tsc and node on the PATH"]
fn the_guards_of_each_preset_know_what_rust_renders() {
    use status_core::errors::{InternalServerError, TooManyRequests};
    const NAMES: [&str; 4] = ["SoldOut", "TooMany", "TooManyRequests", "InternalServerError"];
    let too_many = || bare::TooMany::new(2, "tea", vec![None, Some(1)]);
    let errors: [HttpError; 5] = [
        bare::SoldOut::new().into(),
        too_many().into(),
        too_many().with_issue(Issue::new("d").at(["a"])).into(),
        TooManyRequests::new().with_retry_after(Duration::from_secs(3)).into(),
        InternalServerError::new().with_error_id("e1").into(),
    ];
    let folder = tempfile::tempdir().unwrap();
    let (mut program, mut expected) = (String::new(), String::new());
    for (preset, envelope) in PRESETS {
        fs::write(folder.path().join(format!("{preset}.ts")), export_under(preset, "typescript")).unwrap();
        program += &format!("import * as {preset} from './{preset}';\n");
        let is_text = ["text", "html"].contains(&preset);
        let has_no_code = is_text || ["message", "error"].contains(&preset);
        for error in &errors {
            let body = error.clone().in_envelope(envelope).response_body();
            let body = if is_text { json!(body).to_string() } else { body.into() };
            let guards = NAMES.map(|name| format!("{preset}.is{name}")).join(", ");
            program += &format!("console.log('{preset}', [{guards}].map((fits) => fits({body})).join());\n");
            let fits = NAMES.map(|name| (name == error.name() || has_no_code).to_string());
            expected += &format!("{preset} {}\n", fits.join(","));
        }
        program += &format!(
            "console.log([null, {{}}, [], {{ error: {{}} }}, {{ errors: [] }}].some({preset}.isOrder));\n"
        );
        expected += "false\n";
    }
    assert_eq!(printed_by(&program, folder.path()), expected);
}
