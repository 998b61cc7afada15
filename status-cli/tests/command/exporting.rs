//! `http-status export`.

mod envelopes;

use std::fs;
use std::process::Command;

use serde_json::{Value, json};
use status_core::prelude::*;
use utoipa::IntoResponses;

use crate::{command, output, run};

status_core::status_registry!("tests/registries/tricky.toml");

const FORMATS: [&str; 4] = ["openapi", "typescript", "markdown", "json"];

fn export(format: &str) -> String {
    run(&["export", "tricky.toml", "--format", format], 0)
}

#[test]
fn each_format_has_the_same_bytes_on_every_run() {
    let folder = tempfile::tempdir().unwrap();
    for format in FORMATS {
        let file = folder.path().join(format);
        output(command(&["export", "tricky.toml", "-f", format, "--output"]).arg(&file), 0);
        assert_eq!(fs::read_to_string(file).unwrap(), export(format));
        insta::assert_snapshot!(format, export(format));
    }
    assert_eq!(folder.path().read_dir().unwrap().count(), FORMATS.len());
}

#[test]
fn private_fields_appear_only_in_json() {
    assert_eq!(FORMATS.map(|format| export(format).contains("_secret")), [false, false, false, true]);
}

#[test]
fn a_failed_export_leaves_an_existing_file_as_it_was() {
    let folder = tempfile::tempdir().unwrap();
    let (file, text) = (folder.path().join("errors.toml"), "registry.include = [404]");
    fs::write(&file, text).unwrap();
    for (registry, status) in [("mistakes.toml", 1), ("absent.toml", 2), (file.to_str().unwrap(), 2)] {
        output(command(&["export", registry, "-f", "json", "-o"]).arg(&file), status);
        assert_eq!(fs::read_to_string(&file).unwrap(), text);
    }
    assert!(
        run(&["export", "tricky.toml", "-f", "json", "-o", "absent/errors.json"], 2).contains("cannot write")
    );
}

fn resolved(value: &Value, document: &Value) -> Value {
    match value {
        Value::Object(members) => match members.get("$ref").and_then(Value::as_str) {
            Some(reference) => resolved(document.pointer(&reference[1..]).unwrap(), document),
            None => members.iter().map(|(key, value)| (key, resolved(value, document))).collect(),
        },
        Value::Array(items) => items.iter().map(|item| resolved(item, document)).collect(),
        other => other.clone(),
    }
}

#[test]
fn the_responses_are_those_of_the_utoipa_feature() {
    let document: Value = serde_json::from_str(&export("openapi")).unwrap();
    let responses = errors::Everything::responses();
    assert_eq!(responses.len(), 4);
    for (status, response) in responses {
        let exported = &document["components"]["responses"][format!("Everything.{status}")];
        assert_eq!(resolved(exported, &document), json!(response));
    }
}

#[test]
#[ignore = "needs openapi-spec-validator on the PATH"]
fn a_real_validator_accepts_the_openapi_document() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("openapi.json");
    let standard = folder.path().join("standard.toml");
    fs::write(&standard, "registry.include = ['standard', 'cloudflare']").unwrap();
    let documents = [export("openapi"), output(command(&["export", "-f", "openapi"]).arg(standard), 0)];
    let damaged = documents[0].replace("\"content\"", "\"contents\"");
    for (document, status) in documents.map(|document| (document, 0)).into_iter().chain([(damaged, 1)]) {
        fs::write(&file, document).unwrap();
        output(Command::new("openapi-spec-validator").arg(&file), status);
    }
}

const PROGRAM: &str = r#"
import { Everything, isEverything, isNotFound, isTricky } from "./errors";

function describe(error: Everything): string {
  switch (error.type) {
    case "https://api.example/problems#tricky":
      return `${error.count + 1} ${error.access[0]}`;
    case "https://api.example/problems#array":
      // @ts-expect-error: a private field is not in the type
      return `${error.dsn_secret}`;
    case "about:blank":
    case undefined:
      return `${error.status satisfies 404 | 503}`;
  }
}

for (const body of BODIES as unknown[]) {
  console.log(isEverything(body) ? describe(body) : "other", isTricky(body), isNotFound(body));
}
"#;

#[test]
#[ignore = "needs tsc and node on the PATH"]
fn the_typescript_is_strict_and_its_guards_know_what_rust_renders() {
    let tricky = errors::Tricky::new(2, vec![None], vec![errors::TrickyAccess::Read], [127, 0, 0, 1].into());
    let tricky = tricky.with_issue(status_core::Issue::new("d").at(["a"])).problem_json();
    let not_found = status_core::errors::NotFound::new().problem_json();
    let (retyped, unlisted) =
        (tricky.replace("\"count\":2", "\"count\":\"2\""), tricky.replace("\"read\"", "\"write\""));
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("errors.ts"), export("typescript")).unwrap();
    let bodies = format!("[{tricky}, {not_found}, {retyped}, {unlisted}, null]");
    fs::write(folder.path().join("main.ts"), PROGRAM.replace("BODIES", &bodies)).unwrap();

    let options = ["--strict", "--noUnusedLocals", "--target", "es2020", "--module", "node16", "main.ts"];
    output(Command::new("tsc").args(options).current_dir(&folder), 0);
    let printed = output(Command::new("node").arg("main.js").env("NO_COLOR", "1").current_dir(&folder), 0);
    assert_eq!(printed, format!("3 read true false\n404 false true\n{}", "other false false\n".repeat(3)));
}
