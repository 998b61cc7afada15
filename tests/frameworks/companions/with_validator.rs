//! A report of validator is a 422 with an issue for each mistake, and without the rejected value.

use status_core::errors::UnprocessableContent;
use status_core::prelude::*;
use status_core::{HttpError, ToIssues, envelopes};
use status_framework_tests::SECRET;
use validator::{Validate, ValidationError, ValidationErrors};

use crate::listed;

#[derive(Validate)]
struct SignUp {
    #[validate(length(min = 12, max = 64), custom(function = "is_unusual"))]
    password: String,
    #[validate(must_match(other = "password"))]
    repeated: String,
    #[validate(email(message = "is no address"))]
    email: String,
    #[validate(nested)]
    items: Vec<Item>,
    #[validate(nested)]
    gift: Option<Item>,
}

#[derive(Validate)]
#[validate(schema(function = "is_in_stock"))]
struct Item {
    #[validate(range(exclusive_min = 0, max = 99))]
    r#type: u8,
}

fn is_unusual(password: &str) -> Result<(), ValidationError> {
    Err(ValidationError::new("common").with_message(format!("{password} is too common").into()))
}

fn is_in_stock(item: &Item) -> Result<(), ValidationError> {
    if item.r#type == 7 {
        Err(ValidationError::new("sold_out").with_message("is sold out".into()))
    } else {
        Ok(())
    }
}

fn report() -> ValidationErrors {
    let items = [1, 1, 0, 1, 1, 1, 1, 1, 1, 1, 7].map(|r#type| Item { r#type }).into();
    let (password, repeated) = (SECRET.into(), format!("{SECRET}!"));
    SignUp { password, repeated, email: SECRET.into(), items, gift: Some(Item { r#type: 100 }) }
        .validate()
        .unwrap_err()
}

#[test]
fn each_mistake_has_its_place_and_its_code() {
    let error = UnprocessableContent::from(report());
    assert_eq!(
        listed(&error),
        [
            ["#/email", "email", "is no address"],
            ["#/gift/type", "range", "must be more than 0 and at most 99"],
            ["#/items/2/type", "range", "must be more than 0 and at most 99"],
            ["#/items/10", "sold_out", "is sold out"],
            ["#/password", "length", "must have a length of at least 12 and at most 64"],
            ["#/password", "common", "is not valid"],
            ["#/repeated", "must_match", "must match the other field"],
        ],
    );
    let list = vec![Item { r#type: 1 }, Item { r#type: 0 }].validate().unwrap_err();
    assert_eq!(list.to_issues()[0].pointer(), Some("#/1/type"));
}

#[test]
fn the_value_is_neither_sent_nor_kept() {
    assert!(report().to_string().contains(SECRET));
    let error = HttpError::from(report()).exposed(true);
    let record = serde_json::to_string(&error.to_record()).unwrap();
    assert_eq!(error.status(), 422);
    assert!(!format!("{} {error} {error:?} {record}", error.response_body()).contains(SECRET));
}

#[derive(Debug, thiserror::Error, status_core::IntoHttpError)]
#[http(envelope = "jsonapi")]
enum FormError {
    #[error(transparent)]
    #[http(transparent)]
    Invalid(#[from] ValidationErrors),
    #[error("refused: {0}")]
    #[http(status = 400)]
    Refused(#[http(issues)] ValidationErrors),
}

#[test]
fn a_derived_type_holds_a_report() {
    let expected = HttpError::from(report()).in_envelope(envelopes::JSONAPI);
    let response = http::Response::<String>::from(FormError::from(report()));
    assert_eq!((response.status().as_u16(), &**response.body()), (422, &*expected.response_body()));

    let refused = HttpError::from(FormError::Refused(report()));
    assert_eq!((refused.status().as_u16(), refused.issues()), (400, expected.issues()));
    assert_eq!(refused.message(), "refused: some values are not valid");
    assert!(!refused.response_body().contains(SECRET));
    assert!(!http::Response::<String>::from(FormError::Refused(report())).body().contains(SECRET));

    let described = <FormError as utoipa::IntoResponses>::responses();
    assert_eq!(described.keys().collect::<Vec<_>>(), ["400", "422"]);
}

fn report_of(bad_items: usize) -> ValidationErrors {
    (0..bad_items).map(|_| Item { r#type: 0 }).collect::<Vec<_>>().validate().unwrap_err()
}

#[test]
fn a_long_report_is_cut_and_says_so_on_every_path() {
    let long = report_of(20_000);
    let errors: [HttpError; 4] = [
        long.clone().into(),
        UnprocessableContent::from(long.clone()).into(),
        FormError::Invalid(long.clone()).into(),
        FormError::Refused(long).into(),
    ];
    for error in errors {
        let (last, sent) = error.issues().split_last().unwrap();
        assert_eq!(sent, &report_of(999).to_issues()[..]);
        assert_eq!((last.pointer(), last.code()), (None, Some("too_many_issues")));
        assert!(error.response_body().contains("19001 of 20000 issues were left out"));
        assert!(error.response_body().len() < 200_000);
    }
    assert_eq!(report_of(1000).to_issues()[999].pointer(), Some("#/999/type"));
}

#[test]
fn a_message_that_is_too_costly_to_search_for_values_is_not_sent() {
    let detail_with = |values: usize| {
        let mut error = ValidationError::new("unique").with_message("is repeated ".repeat(1000).into());
        error.add_param("value".into(), &vec!["abcd"; values]);
        error.to_issues()[0].detail().len()
    };
    assert_eq!([detail_with(10), detail_with(10_000)], [12_000, "is not valid".len()]);
}

#[test]
fn other_formats_also_say_how_many_were_left_out() {
    let error = HttpError::from(report_of(1500));
    for envelope in [envelopes::GOOGLE, envelopes::JSONAPI, envelopes::KUBERNETES] {
        let error = error.clone().in_envelope(envelope);
        assert!(error.response_body().contains("501 of 1500 issues were left out"), "{envelope:?}");
    }
}
