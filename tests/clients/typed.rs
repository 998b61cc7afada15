//! A typed client of someone else's API: errors match by its codes, and have what was read.

use std::time::Duration;

use serde_json::json;
use status_core::errors::{BadRequest, NotFound, TooManyRequests, UnprocessableContent};
use status_core::prelude::*;
use status_core::{Code, Decodable, HttpError, RemoteError, Retry, envelopes};
use status_tests::body;

use crate::reading::{sample, samples};

status_core::define_custom_errors! {
    #[app_code = "NoSuchBucket"] 404 => NoSuchBucket { bucket_name: String },
    #[app_code = "ThrottlingException"] #[message = "ours"] 400 => Throttled,
    #[app_code = "card_error"] 402 => CardError,
    #[app_code = "card_declined"] 402 => Declined { decline_code: Option<String> },
    #[app_code = "insufficient_funds"] 402 => NoFunds,
    #[app_code = "PERMISSION_DENIED"] 403 => Denied,
    #[app_code = "invalid_token"] 401 => BadToken,
    #[app_code = "insufficient_quota"] #[retry = "always"] 429 => Quota,
    #[app_code = "TOO_MANY"] 400 => TooMany { max: u32 },
    #[type = "https://example.test/locked"] 403 => Locked { shelf: Option<u8> },
    #[message = "no user with id {id}"] 404 => UserNotFound { id: u64 },
}
status_core::define_error_set! {
    Theirs = NoSuchBucket | Throttled | CardError | Declined | Denied | BadToken | Quota | TooMany | Locked
        | UserNotFound | NotFound | UnprocessableContent;
    Finer = CardError | Declined | NoFunds;
}

fn decode<E: Decodable>(status: u16, headers: &[(&str, &str)], body: impl ToString) -> RemoteError<E> {
    RemoteError::decode(Code::new(status).unwrap(), headers.iter().copied(), body.to_string())
}

fn name<E: Decodable>(remote: RemoteError<E>) -> Option<String> {
    remote.error().map(|error| error.name().into())
}

#[test]
fn a_declared_error_matches_by_the_most_specific_of_the_codes() {
    let cases = [
        ("aws-throttle", Some("Throttled")),
        ("stripe-decline", Some("Declined")),
        ("google-errorinfo", Some("Denied")),
        ("www-authenticate", Some("BadToken")),
        ("problem-xml", Some("Locked")),
        ("azure-xml-bom", Some("NotFound")),
        ("aws-capital-message", None),
    ];
    for (file, expected) in cases {
        assert_eq!(name(sample(file).decode::<Theirs>()).as_deref(), expected, "{file}");
    }
    let stripe = sample("stripe-decline");
    assert_eq!(stripe.decode::<Finer>().error().unwrap().app_code(), Some("insufficient_funds"));
    assert_eq!(stripe.decode::<Finer>().app_code(), Some("card_declined"));
    assert!(stripe.decode::<CardError>().error().is_some());
}

#[test]
fn its_fields_are_found_beside_the_code_and_must_fit() {
    assert_eq!(sample("s3-xml").decode::<NoSuchBucket>().error().unwrap().bucket_name, "b");
    let declined = sample("stripe-decline").decode::<Declined>().into_error().unwrap();
    assert_eq!(
        (declined.decline_code.as_deref(), declined.extensions().count()),
        (Some("insufficient_funds"), 0)
    );

    let google = |max: &str| {
        let info = json!({ "@type": "type.googleapis.com/google.rpc.ErrorInfo", "reason": "TOO_MANY", "metadata": { "max": max } });
        decode::<TooMany>(400, &[], json!({ "error": { "details": [info] } })).error().map(|error| error.max)
    };
    assert_eq!([google("9"), google("many")], [Some(9), None]);
    let nested = json!({ "error": { "code": "TOO_MANY", "details": { "max": 5 } } });
    assert_eq!(decode::<TooMany>(400, &[], nested).error().map(|error| error.max), Some(5));
    assert_eq!(name(decode::<Theirs>(404, &[], "<Error><Code>NoSuchBucket</Code></Error>")), None);

    let xml = "<problem><type>https://example.test/locked</type><shelf>3</shelf></problem>";
    assert_eq!(decode::<Locked>(403, &[], xml).error().unwrap().shelf, Some(3));
    assert_eq!(
        decode::<HttpError>(403, &[], xml).error().unwrap().problem_type(),
        Some("https://example.test/locked")
    );
}

#[test]
fn the_typed_error_has_what_was_read() {
    for sample in samples() {
        let remote = sample.decode::<HttpError>();
        let (typed, name) = (remote.error().unwrap(), &sample.name);
        assert_eq!(typed.message(), remote.message().unwrap_or(typed.title()), "{name}");
        assert_eq!((typed.app_code(), typed.issues()), (remote.app_code(), remote.issues()), "{name}");
        assert_eq!((typed.retry(), typed.retry_after()), (remote.retry(), remote.retry_after()), "{name}");
    }
    let laravel = sample("laravel").decode::<Theirs>().into_error().unwrap();
    assert_eq!((&*laravel.message(), laravel.issues().len()), ("the data is not valid", 2));
    let throttled = sample("aws-throttle").decode::<Throttled>().into_error().unwrap();
    assert_eq!((&*throttled.message(), throttled.retry()), ("calls are too frequent", Retry::Always));
}

#[test]
fn a_declaration_outranks_a_known_code_and_the_servers_verdict_outranks_both() {
    let body = json!({ "error": { "code": "insufficient_quota" } });
    let advice = |remote: RemoteError<Quota>| (remote.retry(), remote.error().unwrap().retry());
    assert_eq!(advice(decode(429, &[], &body)), (Retry::Always, Retry::Always));
    assert_eq!(advice(decode(429, &[("x-should-retry", "false")], &body)), (Retry::Never, Retry::Never));
    assert_eq!(decode::<TooManyRequests>(429, &[], &body).error().unwrap().retry(), Retry::Never);
}

#[test]
fn an_error_never_shows_a_code_or_a_message_that_was_not_sent() {
    mod replaced {
        status_core::define_custom_errors! { #[app_code = "bad"] #[message = "ours"] 400 => BadRequest }
    }
    for body in [
        json!({ "code": "invalid_filter", "message": "m" }),
        json!({ "code": "invalid_filter", "detail": "m" }),
    ] {
        let error = decode::<BadRequest>(400, &[], &body).into_error().unwrap();
        assert_eq!((error.app_code(), &*error.message()), (Some("invalid_filter"), "m"));
        let replaced = decode::<replaced::BadRequest>(400, &[], &body).into_error().unwrap();
        assert_eq!((replaced.app_code(), &*replaced.message()), (Some("invalid_filter"), "m"));
    }
    let silent = decode::<replaced::BadRequest>(400, &[], "").into_error().unwrap();
    assert_eq!((silent.app_code(), &*silent.message()), (None, "Bad Request"));

    for problem in
        [json!({ "title": "t", "code": "card_error" }), json!({ "type": "/newer", "code": "card_error" })]
    {
        assert_eq!(name(decode::<Theirs>(402, &[], problem)).as_deref(), Some("CardError"));
    }
}

#[test]
fn what_the_errors_own_envelope_reads_comes_first() {
    status_core::define_custom_errors! { #![envelope = "matrix"] #[app_code = "M_SLOW"] 429 => Slow }
    let body = json!({ "errcode": "M_SLOW", "error": "own", "message": "other", "errorCode": "a", "__type": "b", "retry_after_ms": 200 });
    let (own, any) = (
        decode::<Slow>(429, &[("retry-after", "1")], &body),
        decode::<HttpError>(429, &[("retry-after", "1")], &body),
    );
    assert_eq!((own.message(), own.app_code()), (Some("own"), Some("M_SLOW")));
    assert_eq!((any.message(), any.app_code()), (Some("other"), Some("b")));
    assert_eq!(
        [own.retry_after(), own.error().unwrap().retry_after()],
        [Some(Duration::from_millis(200)); 2]
    );
    assert_eq!(
        decode::<Slow>(429, &[("retry-after", "30")], &body).retry_after(),
        Some(Duration::from_secs(30))
    );
}

#[test]
fn the_table_of_apis_reads_what_each_preset_sends() {
    use envelopes::*;
    for envelope in [ANTHROPIC, AZURE, GOOGLE, JSONAPI, KUBERNETES, MATRIX, OAUTH2, OCI, OPENAI, SCIM, STRIPE]
    {
        let sent = BadRequest::new().with_message("not that").with_app_code("no_good").in_envelope(envelope);
        let remote: RemoteError =
            RemoteError::decode(sent.status(), sent.response_headers(), &*sent.response_body());
        assert_eq!(
            (remote.message(), remote.app_code()),
            (Some("not that"), Some("no_good")),
            "{envelope:?}"
        );
    }
}

#[test]
fn a_client_that_matches_its_own_errors_pays_nothing_for_other_formats() {
    let allocations = |sent: HttpError, asks: bool| {
        let (headers, body) = (sent.response_headers(), sent.response_body());
        let read = || {
            let remote =
                RemoteError::<Theirs>::decode(sent.status(), headers.iter().map(|(a, b)| (a, b)), &*body);
            assert!(remote.error().is_some() && (!asks || remote.message().is_some()));
        };
        read();
        allocation_counter::measure(read).count_total
    };
    for sent in [HttpError::from(UserNotFound::new(7)), NotFound::new().into()] {
        // Were the body searched while it is decoded, asking for the message would add nothing.
        assert!(allocations(sent.clone(), true) > allocations(sent, false));
    }
    assert!(allocations(UserNotFound::new(7).into(), false) <= 3);
}

#[test]
fn a_forwarded_5xx_sends_nothing_that_the_upstream_added() {
    status_core::define_custom_errors! { 500 => Broken }
    let added = json!({ "type": "/problems/broken", "exception": "java.sql.SQLException", "errors": ["at db.internal"], "error_id": "1f" });
    let own = HttpError::from(decode::<Broken>(500, &[], &added).into_error().unwrap());
    let foreign = decode::<HttpError>(
        500,
        &[],
        json!({ "message": "db.internal is down", "errors": ["at db.internal"] }),
    );
    assert_eq!(
        (own.extension("exception").is_some(), own.issues().len(), &body(&own)["error_id"]),
        (true, 1, &json!("1f"))
    );
    for error in [own, decode(500, &[], &added).into_error().unwrap(), foreign.into_error().unwrap()] {
        assert!(
            !error.response_body().contains("java") && !error.response_body().contains("db.internal"),
            "{error:?}"
        );
    }
}

#[test]
fn a_forwarded_error_keeps_the_header_that_its_status_requires() {
    for (status, name, value) in [(426, "Upgrade", "HTTP/3"), (416, "Content-Range", "bytes */7")] {
        let error =
            decode::<HttpError>(status, &[(name, value), ("Set-Cookie", "a=b")], "").into_error().unwrap();
        assert_eq!(error.response_headers()[1..], [(name.to_owned(), value.to_owned())]);
    }
}

#[test]
fn an_error_matches_by_each_code_that_its_api_sends() {
    status_core::define_custom_errors! {
        #[app_code = "OAuthException"] 403 => MetaType,
        #[app_code = "4"] 403 => MetaNumber,
        #[app_code = "-32004"] 404 => TrpcNumber,
        #[app_code = "NOT_FOUND"] 404 => TrpcName,
        #[app_code = "not_found"] 409 => DropboxReason,
        #[app_code = "INSTRUMENT_DECLINED"] 422 => PaypalIssue,
    }
    let (meta, trpc) = (sample("meta-code"), sample("trpc-code"));
    assert!(meta.decode::<MetaType>().error().is_some() && meta.decode::<MetaNumber>().error().is_some());
    assert!(trpc.decode::<TrpcNumber>().error().is_some() && trpc.decode::<TrpcName>().error().is_some());
    assert!(sample("dropbox-summary").decode::<DropboxReason>().error().is_some());
    assert!(sample("paypal-name").decode::<PaypalIssue>().error().is_some());
}

#[test]
fn a_declared_error_of_another_api_has_that_apis_advice() {
    status_core::define_custom_errors! { #[type = "https://api.twitter.com/2/problems/usage-capped"] 429 => Capped }
    assert_eq!(sample("x-usage-cap").decode::<Capped>().error().unwrap().retry(), Retry::Never);
}

#[test]
fn the_typed_error_has_an_id_that_came_only_in_the_header() {
    status_core::define_custom_errors! {
        #![envelope = "matrix"]
        #[app_code = "M_STORE"]
        500 => StoreFailed,
    }
    let headers = [("content-type", "application/json"), ("x-error-id", "1f")];
    let body = StoreFailed::new().response_body().into_owned();
    let remote = RemoteError::<StoreFailed>::decode(status_core::codes::INTERNAL_SERVER_ERROR, headers, body);
    assert_eq!((remote.error_id(), remote.error().unwrap().error_id()), (Some("1f"), Some("1f")));
}
