//! A decoded field is what the server sent, or it is listed as missing.

use serde_json::json;
use status_core::prelude::*;
use status_core::{Decodable, HttpError, Issue, RemoteError, codes};

use self::errors::*;
use super::{JSON, decode};
use crate::{received, restored};

status_core::status_registry!("formats/decoding/fields.toml");

/// The error as a client gets it, and its missing fields.
fn through<E: Decodable>(error: E) -> (E, String) {
    let remote = received::<E>(&error);
    let missing = remote.missing_fields().collect::<Vec<_>>().join(" ");
    (remote.into_error().unwrap(), missing)
}

#[test]
fn a_field_without_a_place_is_listed_and_never_passed_on() {
    let (error, missing) = through(Denied::new(DeniedAccess::Delete, 42));
    assert_eq!(
        (error.access, error.user, &error.param, &*missing),
        (DeniedAccess::Read, 0, &None, "access user")
    );

    let untyped = HttpError::from(error.clone());
    let downcast = untyped.clone().downcast::<Denied>().unwrap();
    for body in [
        error.problem_json(),
        untyped.problem_json(),
        restored(&untyped).problem_json(),
        downcast.problem_json(),
    ] {
        assert!(!body.contains("access") && !body.contains("user"), "{body}");
    }
    assert!(!json!(untyped.to_record()).to_string().contains("read"));
    for debug in [format!("{error:?}"), format!("{untyped:?}")] {
        assert!(debug.contains("access: <missing>, user: <missing>"), "{debug}");
    }

    let mut mended = error;
    mended.user = 42;
    assert!(mended.problem_json().contains(r#""user":42"#));
}

#[test]
fn a_title_or_a_by_status_message_never_becomes_a_field() {
    for sent in [Upstream::new("dns"), Upstream::new("dns").with_extension("a", 1)] {
        let (error, missing) = through(sent);
        assert_eq!((&*error.reason, &*missing), ("", "reason"));
    }
    let translated: Upstream =
        decode(502, JSON, r#"{"error":{"message":"Fehler","code":"upstream"}}"#).unwrap();
    assert_eq!(translated.reason, "");
    assert_eq!(through(Calm::new("down")).0.state, "");
}

#[test]
fn a_field_is_recovered_only_from_a_message_that_fits_in_one_way() {
    let (error, missing) = through(NoKey::new("a", "b"));
    assert_eq!((&*error.key, &*error.bucket, &*missing), ("a", "b", "key bucket"));
    assert_eq!(error.response_body(), NoKey::new("a", "b").response_body());

    let (error, missing) = through(NoKey::new("sign in", "b"));
    assert_eq!((&*error.key, &*error.bucket, &*missing), ("", "", "key bucket"));
    assert_eq!(error.message(), "no key sign in in b");

    let (error, missing) = through(TooLong::new(8192).with_message("at most 8,192 tokens"));
    assert_eq!((&*error.message(), &*missing), ("at most 8,192 tokens", "tokens"));
}

#[test]
fn a_string_of_several_fields_is_split_only_if_there_is_one_way() {
    let (error, missing) = through(NoFile::new("a", "c"));
    assert_eq!((&*error.folder, &*error.file, &*missing), ("a", "c", ""));
    let (error, missing) = through(NoFile::new("a/b", "c"));
    assert_eq!((&*error.folder, &*error.file, &*missing), ("", "", "folder file"));
}

#[test]
fn a_known_code_settles_where_a_text_body_is_split() {
    status_core::define_error_set! { Either = Busy | Stale; }
    let remote = received::<Either>(&Stale::new().with_message("not (busy) but (old)"));
    assert_eq!((remote.message(), remote.app_code()), (Some("not (busy) but (old)"), Some("stale")));
    assert!(
        matches!(remote.error(), Some(Either::Stale(error)) if error.message() == "not (busy) but (old)")
    );

    let unknown = received::<Either>(&Stale::new().with_message("a (b)").with_app_code("other"));
    assert_eq!((unknown.error().is_none(), unknown.app_code()), (true, None));
}

#[test]
fn an_absent_item_does_not_move_the_next_into_its_field() {
    let (error, missing) = through(Pair::new().with_second("b"));
    assert_eq!((error.first, error.second, &*missing), (None, None, "first second"));
    let (error, missing) = through(Pair::new().with_first("a").with_second("b"));
    assert_eq!((error.first.as_deref(), error.second.as_deref(), &*missing), (Some("a"), Some("b"), ""));
    assert_eq!(through(Pair::new()).1, "");
}

#[test]
fn empty_values_lists_in_text_and_spread_fields_are_read_back() {
    let (error, missing) = through(Converted::new(vec![1, 2], vec!["a".into()], 3));
    assert_eq!(
        (error.limit, error.ids, error.tags, error.count),
        (None, vec![1, 2], vec!["a".to_owned()], 3)
    );
    assert_eq!(missing, "");
    // `a, b` is also what one tag with a comma gives.
    assert_eq!(through(Converted::new(vec![], vec!["a".into(), "b".into()], 3).with_limit(5_u32)).1, "tags");

    let sent = Measured::new([("x".to_owned(), 1), ("y".to_owned(), 2)].into());
    let (error, missing) = through(sent.clone());
    assert_eq!((error.sizes, &*missing), (sent.sizes, ""));
}

#[test]
fn a_value_that_does_not_fit_gives_no_error() {
    let count = |count: &str| {
        decode::<Converted>(400, JSON, &json!({ "code": "converted", "count": count }).to_string())
            .map(|error| error.count)
    };
    assert_eq!([count("8192"), count("8,192")], [Some(8192), None]);
}

#[test]
fn a_response_that_names_no_error_matches_by_status() {
    let issue = Issue::new("is taken").at(["email"]);
    assert_eq!(through(Invalid::new().with_issue(issue.clone())).0.issues(), [issue]);
    assert_eq!((Silent::new().response_body(), SilentText::new().response_body()), ("{}".into(), "".into()));
    assert!(received::<Silent>(&Silent::new()).error().is_some());
    assert!(received::<SilentText>(&SilentText::new()).error().is_some());

    // A proxy's responses are not in the envelope.
    assert!(decode::<Silent>(410, JSON, r#"{"message":"gone"}"#).is_none());
    assert!(decode::<SilentText>(410, "", "").is_none());
}

#[test]
fn a_problem_has_every_field_and_another_api_may_not() {
    status_core::define_custom_errors! {
        #[app_code = "NoSuchKey"] 404 => NoSuchKey { key: String, version: Option<u32> },
    }
    assert_eq!(through(NoSuchKey::new("k")).1, "");

    let xml = "<Error><Code>NoSuchKey</Code><Key>k</Key></Error>";
    let remote = RemoteError::<NoSuchKey>::decode(codes::NOT_FOUND, [("content-type", "text/xml")], xml);
    assert_eq!(
        (&*remote.error().unwrap().key, Vec::from_iter(remote.missing_fields())),
        ("k", vec!["version"])
    );
}

#[test]
fn a_code_of_another_domain_is_another_error() {
    status_core::define_custom_errors! { #![envelope = "google"] #![domain = "shop.example"] 409 => OutOfStock }
    let body = OutOfStock::new().response_body();
    assert!(decode::<OutOfStock>(409, JSON, &body).is_some());
    assert!(decode::<OutOfStock>(409, JSON, &body.replace("shop.example", "mill.example")).is_none());
}

#[test]
fn text_that_was_cut_is_not_a_field() {
    assert_eq!(through(Echo::new("short")).1, "");
    let (error, missing) = through(Echo::new("x".repeat(2 << 20)));
    assert_eq!((&*error.text, &*missing), ("", "text"));
}
