//! Codes, patterns, names, words and headers.

use serde_json::{Value, json};

use crate::{command, output, run};

fn json(arguments: &[&str], status: i32) -> Vec<Value> {
    let output = command(arguments).arg("--json").output().unwrap();
    assert_eq!(output.status.code(), Some(status));
    serde_json::from_slice(&output.stdout).unwrap()
}

fn names(arguments: &[&str]) -> Vec<String> {
    json(arguments, 0).iter().filter_map(|entry| Some(entry["name"].as_str()?.to_owned())).collect()
}

#[test]
fn lookups_at_60_and_at_120_columns() {
    let calls: [(&[&str], i32); 8] = [
        (&["404"], 0),
        (&["--verbose", "405"], 0),
        (&["499"], 0),
        (&["471", "888"], 1),
        (&["header", "retry-after"], 0),
        (&["--registry", "tricky.toml", "-v", "tricky"], 0),
        (&["not-fuond"], 1),
        (&["4x"], 2),
    ];
    for columns in [60, 120] {
        let call = |(arguments, status): (&[&str], i32)| {
            let text = output(command(arguments).env("COLUMNS", columns.to_string()), status);
            assert!(text.lines().all(|line| line.chars().count() <= columns), "{text}");
            format!("$ http-status {}\n{text}", arguments.join(" "))
        };
        insta::assert_snapshot!(format!("columns_{columns}"), calls.map(call).join("\n"));
    }
}

#[test]
fn each_form_of_query_finds_its_entries() {
    for query in
        [&["not-found"][..], &["NOT_FOUND"], &["not", "found"], &["404 Not Found"], &["404", "Not", "Found"]]
    {
        assert_eq!(names(query), ["NotFound"], "{query:?}");
    }
    assert_eq!(names(&["Payload Too Large"]), ["ContentTooLarge"]);
    assert_eq!(names(&["30[12]"]), ["MovedPermanently", "Found"]);
    assert_eq!(names(&["400-409"]).len(), 10);
    assert!(json(&["4xx"], 0).iter().all(|entry| entry["class"] == "client-error"));
}

#[test]
fn search_ranks_names_above_descriptions() {
    let found = json(&["search", "too", "large"], 0);
    let is_named = |entry: &Value| format!("{} {}", entry["phrase"], entry["aliases"]).contains("Too Large");
    assert_eq!(found[0]["code"], 413);
    assert!(found.is_sorted_by_key(|entry| !is_named(entry)) && !is_named(found.last().unwrap()));
}

#[test]
fn a_code_that_can_succeed_later_is_not_said_to_fail_for_ever() {
    for code in ["413", "421", "507"] {
        assert!(run(&["--verbose", code], 0).contains("something has to change first"), "{code}");
    }
}

#[test]
fn the_headers_of_a_trace_are_said_to_be_for_requests() {
    for name in ["traceparent", "tracestate", "baggage"] {
        let description = json(&["header", name], 0)[0]["description"].to_string();
        assert!(description.contains("defined for requests"), "{description}");
    }
}

#[test]
fn without_a_match_json_is_still_json() {
    assert_eq!(json(&["471"], 1), [json!({ "kind": "unassigned", "code": 471, "treat_as": 400 })]);
    for query in [&["8xx"][..], &["search", "zxqv"], &["header", "x-zxqv"]] {
        assert!(json(query, 1).is_empty());
    }
}

#[test]
fn a_registry_adds_a_teams_own_entries() {
    assert_eq!(names(&["-r", "tricky.toml", "409"]), ["Conflict", "Tricky"]);
    assert_eq!(names(&["-r", "tricky.toml", "503", "299"]), ["MostlyFine", "ServiceUnavailable"]);
    assert_eq!(names(&["-r", "tricky.toml", "T|1"]), ["Tricky"]);
    assert_eq!(names(&["-r", "tricky.toml", "search", "remarks"]), ["MostlyFine"]);
    assert_eq!(names(&["header", "x-count", "--registry", "tricky.toml"]), ["X-Count"]);
    assert!(run(&["-r", "mistakes.toml", "404"], 1).contains("mistakes.toml has 7 mistakes"));
}

#[test]
fn search_forgives_a_typing_error_and_says_how_common_a_code_is() {
    let found = json(&["search", "unathorized"], 0);
    assert_eq!((&found[0]["code"], &found[0]["frequency"]), (&401.into(), &"very-common".into()));
}
