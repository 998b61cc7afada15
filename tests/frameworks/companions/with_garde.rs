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
