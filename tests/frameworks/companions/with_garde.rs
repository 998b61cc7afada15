//! A report of garde is a 422 with an issue for each mistake, and without the rejected value.

use std::collections::HashMap;

use garde::i18n::{
    DefaultI18n, I18n, InvalidCreditCard, InvalidEmail, InvalidPhoneNumber, InvalidUrl, IpKind,
};
use garde::{Report, Validate};
use status_core::errors::UnprocessableContent;
use status_core::prelude::*;
use status_core::{HttpError, ToIssues};
use status_framework_tests::SECRET;

use crate::listed;

#[derive(Validate)]
struct SignUp {
    #[garde(length(min = 12), custom(|_, _| garde::Result::Err(garde::Error::new("is too common"))))]
    password: String,
    #[garde(dive)]
    items: Vec<Item>,
    #[garde(dive)]
    by_host: HashMap<String, Item>,
    #[garde(inner(inner(ascii)))]
    tags: Vec<Option<String>>,
}

#[derive(Validate)]
struct Item {
    #[garde(range(min = 1))]
    r#type: u8,
}

fn report() -> Report {
    let items = [1, 1, 0, 1, 1, 1, 1, 1, 1, 1, 0].map(|r#type| Item { r#type }).into();
    let by_host = ["b.example", "a/b"].map(|host| (host.into(), Item { r#type: 0 })).into();
    SignUp { password: SECRET.into(), items, by_host, tags: vec![None, Some("é".into())] }
        .validate()
        .unwrap_err()
}

#[test]
fn each_mistake_has_its_place_and_its_code() {
    let error = UnprocessableContent::from(report());
    let mut issues = listed(&error);
    // The order of one field's rules is garde's.
    issues[4..6].sort();
    assert_eq!(
        issues,
        [
            ["#/by_host/a~1b/type", "range", "lower than 1"],
            ["#/by_host/b.example/type", "range", "lower than 1"],
            ["#/items/2/type", "range", "lower than 1"],
            ["#/items/10/type", "range", "lower than 1"],
            ["#/password", "invalid", "is too common"],
            ["#/password", "length", "length is lower than 12"],
            ["#/tags/1", "ascii", "not ascii"],
        ],
    );
    assert!(!HttpError::from(report()).response_body().contains(SECRET));
}

#[test]
fn each_rule_is_known_by_its_default_message() {
    let words = DefaultI18n;
    let rules = [
        ("length", words.length_lower_than(1)),
        ("length", words.length_greater_than(1)),
        ("range", words.range_lower_than(&1)),
        ("range", words.range_greater_than(&1)),
        ("credit_card", words.credit_card_invalid(InvalidCreditCard::InvalidLuhn)),
        ("pattern", words.pattern_no_match(&"a+")),
        ("contains", words.contains_missing(&"a")),
        ("url", words.url_invalid(InvalidUrl::EmptyHost)),
        ("prefix", words.prefix_missing(&"a")),
        ("suffix", words.suffix_missing(&"a")),
        ("phone_number", words.phone_number_invalid(InvalidPhoneNumber::Invalid)),
        ("ip", words.ip_invalid(IpKind::V6)),
        ("matches", words.matches_field_mismatch(&"pattern")),
        ("email", words.email_invalid(InvalidEmail::MissingAt)),
        ("ascii", words.ascii_invalid()),
        ("alphanumeric", words.alphanumeric_invalid()),
        ("required", words.required_not_set()),
    ];
    for (rule, message) in rules {
        let mut report = Report::new();
        report.append(garde::Path::empty(), garde::Error::new(&message));
        assert_eq!(report.to_issues()[0].code(), Some(rule), "{message}");
    }
}

#[derive(Debug, thiserror::Error, status_core::IntoHttpError)]
enum FormError {
    #[error(transparent)]
    #[http(transparent)]
    Invalid(#[from] Report),
}

#[test]
fn a_derived_type_holds_a_report() {
    let error = HttpError::from(FormError::from(report()));
    assert_eq!(error.status(), 422);
    assert_eq!(error.response_body(), HttpError::from(report()).response_body());
}

#[test]
fn a_message_that_only_begins_like_a_default_one_has_no_rules_code() {
    let messages = [
        "not set up for payments",
        "does not match our records",
        "lower than the last bid",
        "length is lower than the width",
        "not a valid email provider",
        "not a valid IPO date",
        "not ascii art",
        "does not contain \"a\" or a digit",
    ];
    for message in messages {
        let mut report = Report::new();
        report.append(garde::Path::empty(), garde::Error::new(message));
        assert_eq!(report.to_issues()[0].code(), Some("invalid"), "{message}");
    }
}

fn report_of(bad_items: usize) -> Report {
    (0..bad_items).map(|_| Item { r#type: 0 }).collect::<Vec<_>>().validate().unwrap_err()
}

#[derive(Debug, thiserror::Error, status_core::IntoHttpError)]
#[error("refused: {0}")]
#[http(status = 400)]
struct Refused(#[http(issues)] Report);

#[test]
fn a_long_report_is_cut_and_says_so_on_every_path() {
    let long = report_of(100_000);
    let errors: [HttpError; 4] = [
        long.clone().into(),
        UnprocessableContent::from(long.clone()).into(),
        FormError::from(long.clone()).into(),
        Refused(long).into(),
    ];
    for error in errors {
        let (last, sent) = error.issues().split_last().unwrap();
        assert_eq!(sent, &report_of(999).to_issues()[..]);
        assert_eq!(last.detail(), "99001 of 100000 issues were left out");
        assert!(error.response_body().len() < 100_000);
    }
}

#[test]
fn a_report_within_the_limit_is_sent_whole() {
    assert_eq!(report_of(1000).to_issues()[999].pointer(), Some("#/999/type"));
    assert_eq!(report_of(1001).to_issues()[999].detail(), "2 of 1001 issues were left out");
    assert_eq!(HttpError::from(Refused(report_of(1))).message(), "refused: [0].r#type: lower than 1\n");
}

#[test]
fn a_long_key_is_not_repeated_a_thousand_times() {
    let items: Vec<_> = (0..2000).map(|_| Item { r#type: 0 }).collect();
    let report = HashMap::from([("k".repeat(100_000), items)]).validate().unwrap_err();
    let error = HttpError::from(report);
    assert_eq!(error.issues().last().unwrap().detail(), "1994 of 2000 issues were left out");
    assert!(error.response_body().len() < 1 << 20);
}
