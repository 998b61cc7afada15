//! The rules of a template, and which envelope an error is sent in.

use status_core::errors::{BadGateway, Gone, NotFound, ServiceUnavailable, Unauthorized};
use status_core::prelude::*;
use status_core::{HttpError, Issue, envelopes};

use self::errors::*;
use crate::{is_documented, received, restored, sent_json};

status_core::status_registry!("formats/templates.toml");

#[test]
fn an_errors_own_keys_outrank_its_code_and_that_its_class() {
    let cases: [(Failure, &str, &str); 6] = [
        (IndexNotFound::new().into(), "index_not_found", "invalid_request"),
        (Unauthorized::new().into(), "unauthorized", "auth"),
        (BadGateway::new().into(), "internal", "internal"),
        (ServiceUnavailable::new().into(), "busy", "internal"),
        (DiskFull::new().into(), "internal", "system"),
        (Maintenance::new().into(), "later", "internal"),
    ];
    for (error, code, category) in cases {
        assert_eq!(
            error.response_body(),
            format!(r#"{{"message":"{}","code":"{code}","type":"{category}"}}"#, error.title())
        );
        assert_eq!((error.app_code(), error.header("x-error-code").as_deref()), (Some(code), Some(code)));
        assert_eq!(HttpError::from(error.clone()).response_body(), error.response_body());
        assert!(is_documented::<Failure>(&error));
    }
}

#[test]
fn members_keep_their_order_and_what_is_absent_is_left_out() {
    let literal = r#"{"z":1,"a":{"literal":[true,0.5,null,"{x}",{}]"#;
    let error = Forms::new(vec!["t".into()]).with_error_id("e").with_extension("z", 2).with_extension("y", 3);
    let error =
        error.with_issue(Issue::new("low").at(["items", "0", "a b"])).with_issue(Issue::new("nowhere"));
    assert_eq!(
        error.response_body(),
        literal.to_owned()
            + r#","only":{"kind":"k","id":"e"}},"text":"400","number":1001,"id":"e","mixed":"400 at shop.example/Forms","#
            + r#""list":[["t"]],"issues":["items[0].a b (/items/0/a b): low"],"tags":["t"],"y":3}"#
    );
    let bare = Forms::new(vec![]);
    assert_eq!(
        bare.response_body(),
        r#"{"z":1,"text":"400","number":1001,"id":null,"mixed":"400 at shop.example/Forms","issues":[],"tags":[]}"#
    );
    assert_eq!(sent_json(&bare.clone().with_app_code("x")).get("number"), None);
    for error in [error, bare] {
        assert!(is_documented::<Forms>(&error));
        assert_eq!(restored(&error).response_body(), error.response_body());
        assert_eq!(received::<Forms>(&error).error().unwrap().tags, error.tags);
    }
}

#[test]
fn a_field_may_be_called_status_where_nothing_collides() {
    let error = BadState::new("closed", 1);
    assert_eq!(error.sent().field("status").unwrap(), "closed");
    let problem = r#"{"type":"/problems/bad-state","title":"Bad State","status":409,"code":"bad_state"}"#;
    assert_eq!([error.problem_json(), restored(&error).problem_json()], [problem; 2]);
    assert_eq!(restored(&error).downcast::<BadState>().unwrap().status, "closed");
}

#[test]
fn a_users_text_stays_text_in_json_a_page_and_a_header() {
    let text = "\"}<script>&amp;\r\nSet-Cookie: {code}";
    let error = IndexNotFound::new().with_message(text);
    assert_eq!((sent_json(&error)["message"].as_str(), error.header("x-reason")), (Some(text), None));
    assert_eq!(IndexNotFound::new().with_message("{code}").header("x-reason").unwrap(), "because {code}");

    let page = Page::new().with_message(text);
    assert_eq!(page.response_body(), "<h1>p</h1><p>&quot;}&lt;script&gt;&amp;amp;\r\nSet-Cookie: {code}</p>");
    assert_eq!(received::<Page>(&page).error().unwrap().message(), text);
}

#[test]
fn an_errors_own_header_outranks_the_envelopes() {
    assert_eq!(
        IndexNotFound::new().with_header("x-error-code", "own").header("X-Error-Code").unwrap(),
        "own"
    );
}

#[test]
fn a_spread_never_repeats_a_key() {
    let at = |key: &str, text: &str| Issue::new(text).at([key]);
    let error = Invalid::new().with_issues([at("b", "1"), at("code", "2"), at("a", "3"), at("b", "4")]);
    assert_eq!(error.response_body(), r#"{"b":["1","4"],"a":["3"],"code":"invalid"}"#);
    assert_eq!(
        received::<Invalid>(&error).error().unwrap().issues(),
        [at("b", "1"), at("b", "4"), at("a", "3")]
    );
}

#[test]
fn an_envelope_may_start_from_a_preset() {
    assert_eq!(
        Unpaid::new().response_body(),
        r#"{"error":{"message":"Unpaid","type":"billing","param":null,"code":"unpaid"}}"#
    );
    let hidden = Broken::new().with_message("secret");
    for body in [Broken::new().response_body(), hidden.response_body(), restored(&hidden).response_body()] {
        assert_eq!(
            body,
            r#"{"error":{"message":"we are on it","type":"server_error","param":null,"code":"oops"}}"#
        );
    }
}

#[test]
fn the_innermost_envelope_counts() {
    status_core::define_custom_errors! { 409 => Unnamed }
    status_core::define_custom_errors! { #![registry = "formats/templates.toml"] 409 => OfFile }
    status_core::define_error_set! { #![envelope = "matrix"] Inner = NotFound | Unnamed | OfFile; }
    status_core::define_error_set! { #![envelope = "text"] Outer = Inner | Gone; }

    let cases: [(Outer, &str); 4] = [
        (Gone::new().into(), "Gone"),
        (Inner::from(NotFound::new()).into(), r#"{"errcode":"M_NOT_FOUND","error":"Not Found"}"#),
        (Inner::from(Unnamed::new()).into(), r#"{"errcode":"M_UNKNOWN","error":"Unnamed"}"#),
        (
            Inner::from(OfFile::new()).into(),
            r#"{"message":"Of File","code":"of_file","type":"invalid_request"}"#,
        ),
    ];
    for (error, body) in cases {
        assert_eq!(error.response_body(), body);
        assert_eq!(HttpError::from(error.clone()).in_envelope(envelopes::AZURE).response_body(), body);
        assert!(is_documented::<Outer>(&error), "{body}");
        assert_eq!(received::<Outer>(&error).error().unwrap().name(), error.name());
    }
    assert_eq!(Failure::from(Classic::new()).header("content-type").unwrap(), "application/problem+json");
    assert_eq!(
        (ENVELOPE.name(), NotFound::new().in_envelope(ENVELOPE).app_code()),
        ("api", Some("not_found"))
    );
    assert_eq!(NotFound::new().response_body(), r#"{"title":"Not Found","status":404}"#);
}

#[test]
fn an_empty_list_or_object_in_a_field_stays_what_it_is_under_empty() {
    let error = NothingListed::new(Vec::<u64>::new());
    assert_eq!(error.response_body(), r#"{"ids":[],"note":""}"#);
    assert!(is_documented::<NothingListed>(&error));
}

#[test]
fn the_markup_of_an_issue_stays_and_its_values_are_escaped() {
    let error = ListPage::new().with_issues([Issue::new("a < b"), Issue::new("<b>")]);
    assert_eq!(error.response_body(), "<ul><li>a &lt; b</li><li>&lt;b&gt;</li></ul>");
}
