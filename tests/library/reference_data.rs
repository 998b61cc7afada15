//! The registries and the wire, compared with public data.

use std::collections::{BTreeMap, BTreeSet};

use proptest::test_runner::TestRunner;
use serde_json::{Value, json};
use status_core::headers::Header;
use status_core::prelude::*;
use status_core::{Code, HttpError, REGISTRY, RemoteError, State, lookup};
use status_tests::{body, reference_path, reference_text, seeded, validator};

/// The texts of two children of each record of an IANA registry.
fn iana(file: &str, second: &str) -> Vec<(String, String)> {
    let text = reference_text(file);
    let document = roxmltree::Document::parse(&text).unwrap();
    let records = document.descendants().filter(|node| node.has_tag_name("record"));
    let child = |record: roxmltree::Node<'_, '_>, name: &str| {
        record
            .children()
            .find(|child| child.has_tag_name(name))
            .and_then(|child| child.text())
            .unwrap()
            .to_owned()
    };
    records.map(|record| (child(record, "value"), child(record, second))).collect()
}

fn rows(file: &str) -> Vec<BTreeMap<String, String>> {
    let text = reference_text(file);
    let mut lines = text.lines().map(|line| line.split('\t').map(str::to_owned));
    let columns: Vec<String> = lines.next().unwrap().collect();
    lines.map(|cells| columns.iter().cloned().zip(cells).collect()).collect()
}

/// The items of a cell, split at each `; ` outside brackets.
fn items(cell: &str) -> Vec<&str> {
    let mut depth = 0;
    let is_separator = |character| {
        depth += i32::from("[(".contains(character)) - i32::from("])".contains(character));
        character == ';' && depth == 0
    };
    cell.split(is_separator).map(str::trim).filter(|&item| item != "-").collect()
}

#[test]
#[ignore = "reads the reference data in ../shared/data"]
fn the_standard_codes_are_ianas() {
    let mut records = iana("iana/http-status-codes.xml", "description");
    records.retain(|(_, description)| description != "Unassigned");
    assert_eq!(records.len(), REGISTRY.len());
    for ((number, description), info) in records.iter().zip(REGISTRY) {
        assert_eq!(*number, info.code().as_u16().to_string());
        match description.as_str() {
            "(Unused)" => assert_eq!(info.state(), State::Unused),
            description => assert_eq!(description.split(" (").next(), Some(info.phrase())),
        }
    }
}

#[test]
#[ignore = "reads the reference data in ../shared/data"]
fn the_facts_of_each_code_agree_with_the_table_of_semantics() {
    let rows = rows("semantics.tsv");
    assert_eq!(rows.len(), REGISTRY.len());
    for (row, info) in rows.iter().zip(REGISTRY) {
        let word = |flag: Option<bool>| flag.map_or("-", |flag| if flag { "yes" } else { "no" }).to_owned();
        let ours = [
            ("code", info.code().as_u16().to_string()),
            ("heuristically_cacheable", word(Some(info.is_cacheable()))),
            ("content_forbidden", word(Some(!info.allows_body()))),
            ("redirect_permanent", word(info.redirect().map(|facts| facts.is_permanent()))),
            ("redirect_method_preserving", word(info.redirect().map(|facts| facts.keeps_method()))),
            ("state", format!("{:?}", info.state()).to_lowercase()),
        ];
        for (column, value) in ours {
            assert_eq!(row[column], value, "{column} of {}", info.code());
        }
        for (column, is_required) in [("must_send", true), ("should_send", false)] {
            // The table has only what an RFC demands in so many words, and a 303 has `Location` by definition.
            let implied = (info.code() == 303 && !is_required).then_some("Location");
            let theirs = (items(&row[column]).into_iter().chain(implied))
                .map(|item| (item.split(" [").next().unwrap(), item.contains('[')));
            let rules = info.header_rules().iter().filter(|rule| rule.is_required() == is_required);
            let ours = rules.map(|rule| (rule.name(), rule.when().is_some()));
            assert_eq!(BTreeSet::from_iter(ours), BTreeSet::from_iter(theirs), "{column} of {}", info.code());
        }
        for former in items(&row["former_phrases"]) {
            assert_eq!(former.split(" (").next().unwrap().parse(), Ok(info.code()), "{former}");
        }
        let section = Some(&row["section"]).filter(|section| !section.starts_with('['));
        let reference =
            section.map_or(row["rfc"].clone(), |section| format!("{}, Section {section}", row["rfc"]));
        assert_eq!(info.reference(), Some(&*reference));
    }
}

#[test]
#[ignore = "reads the reference data in ../shared/data"]
fn the_vendor_codes_are_those_of_the_table_of_vendors() {
    let mut rows = rows("vendor-codes.tsv");
    for info in lookup::matching("xxx").unwrap().into_iter().filter(|info| info.vendor().is_some()) {
        let is_its_row = |row: &BTreeMap<String, String>| {
            row["code"] == info.code().as_u16().to_string()
                && row["vendor"].starts_with(info.vendor().unwrap())
        };
        let index = rows.iter().position(is_its_row).unwrap_or_else(|| panic!("no row for {}", info.name()));
        let row = rows.remove(index);
        if row["phrase"] != "-" {
            assert_eq!(info.phrase().to_lowercase(), row["phrase"].to_lowercase());
        }
        assert_eq!(info.is_confirmed(), row["verification"] == "verified", "{}", info.name());
        let on_wire =
            [("yes", true), ("no", false)].into_iter().find(|(word, _)| row["on_wire"].starts_with(word));
        assert_eq!(info.on_wire(), on_wire.map(|(_, flag)| flag), "{}", info.name());
    }
    assert!(rows.is_empty(), "the registry lacks {rows:#?}");
}

#[test]
#[ignore = "reads the reference data in ../shared/data"]
fn every_permanent_and_provisional_field_is_a_header() {
    let mut records = iana("iana/http-fields.xml", "status");
    records.retain(|(name, state)| {
        ["permanent", "provisional"].contains(&&*state.to_lowercase()) && !["*", "Close"].contains(&&**name)
    });
    assert!(records.len() > 200);
    for (name, _) in records {
        assert_eq!(name.parse().map(Header::as_str), Ok(&*name));
    }
}

#[test]
#[ignore = "reads the reference data in ../shared/data"]
fn every_body_below_600_is_valid_by_the_schema_of_rfc_9457() {
    let schema = validator(&serde_json::from_str(&reference_text("rfc9457-schema.json")).unwrap());
    assert!(!schema.is_valid(&json!({ "instance": "not a uri" })), "formats must be checked");
    for number in 400..600 {
        schema.validate(&body(&HttpError::try_from(number).unwrap().with_message("m"))).unwrap();
    }
    let is_valid = |error| {
        proptest::prop_assert!(schema.is_valid(&body(&error)), "{}", body(&error));
        Ok(())
    };
    TestRunner::new(seeded(2048)).run(&crate::round_trips::any_error(), is_valid).unwrap();
}

#[test]
#[ignore = "reads the reference data in ../shared/data"]
fn every_body_of_another_stack_decodes() {
    // Where each has its message, and the pointers of its issues.
    let expected: BTreeMap<&str, (&str, &[&str])> = BTreeMap::from([
        ("acme-rfc8555-subproblems", ("/detail", &["", ""][..])),
        ("aspnetcore-validation", ("/title", &[""])),
        (
            "belgif-bad-request",
            (
                "/detail",
                &[
                    "#/enterpriseNumber",
                    "#/boardMembers/0/ssin",
                    "#/boardMembers/1/ssin",
                    "#/boardMembers/0/period",
                ],
            ),
        ),
        ("fastapi-validation", ("/detail/0/msg", &["#/path/item_id"])),
        ("google-aip193", ("/error/message", &[])),
        ("huma-validation", ("/detail", &["#/body/title", "#/body/reviews"])),
        (
            "jsonapi-errors",
            (
                "/errors/0/detail",
                &[
                    "#/data/attributes/secretPowers",
                    "#/data/attributes/volume",
                    "#/data/attributes/reputation",
                ],
            ),
        ),
        ("nestjs-validation", ("/message/0", &[""])),
        ("rfc7807-invalid-params", ("/title", &["#/age", "#/color"])),
        ("rfc9457-validation", ("/title", &["#/age", "#/profile/color"])),
        ("smartbear-missing-header", ("/detail", &[""])),
        ("smartbear-validation-error", ("/detail", &["#/name", "#/petId"])),
        ("spring-boot-legacy-error", ("/error", &[])),
        ("zalando-cause", ("/title", &[])),
    ]);
    let files: Vec<_> =
        reference_path("bodies").read_dir().unwrap().map(|file| file.unwrap().path()).collect();
    assert!(files.len() > expected.len());
    for file in files {
        let (name, bytes) = (file.file_stem().unwrap().to_str().unwrap(), std::fs::read(&file).unwrap());
        let document: Value = serde_json::from_slice(&bytes).unwrap();
        let status = serde_json::from_value(document["status"].clone()).unwrap_or(Code::new(400).unwrap());
        let remote: RemoteError = RemoteError::decode(status, [("content-type", "application/json")], &bytes);
        let (message, pointers) = expected.get(name).copied().unwrap_or(("/detail", &[]));
        assert_eq!(remote.error().unwrap().status(), status, "{name}");
        assert_eq!(remote.message(), document.pointer(message).and_then(Value::as_str), "{name}");
        let ours: Vec<&str> =
            remote.issues().iter().map(|issue| issue.pointer().unwrap_or_default()).collect();
        assert_eq!(ours, pointers, "{name}");
        if document.get("type").is_some() {
            assert_eq!(json!(remote.problem()), document, "{name}");
        }
    }
}
