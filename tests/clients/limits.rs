//! No response makes the decoder panic, or read much more than it was sent.

use proptest::prelude::*;
use proptest::sample::Index;
use status_core::prelude::*;
use status_core::{Code, Issue, RemoteError, codes};
use status_tests::seeded;

use crate::reading::samples;

const LIMIT: usize = 4 << 20;

fn text_bytes(message: &str, issues: &[Issue]) -> usize {
    let size = |issue: &Issue| issue.detail().len() + issue.pointer().map_or(0, str::len);
    message.len() + issues.iter().map(size).sum::<usize>()
}

/// Asks for everything, and gives the most text that the response or its typed error has.
fn read_all(remote: &RemoteError) -> usize {
    _ = (remote.retry(), remote.retry_after(), remote.problem(), remote.app_code());
    assert!(!remote.to_string().contains('\n') && remote.to_string().len() < 8192);
    let typed = remote.error().map_or(0, |error| text_bytes(&error.message(), error.issues()));
    typed.max(text_bytes(remote.message().unwrap_or_default(), remote.issues()))
}

/// Shapes whose reading could cost the square of their size. `size` is about that of the body.
fn hostile(size: usize) -> Vec<(&'static str, Vec<u8>)> {
    let (key, dots) = ("k".repeat(size / 2), ".".repeat(size / 2));
    let texts = format!("[{}\"a\"]", "\"a\",".repeat(size / 9));
    let deep = format!("{}{}", "[".repeat(101), "]".repeat(101));
    let numbered = |count: usize, item: &dyn Fn(usize) -> String| (0..count).map(item).collect::<String>();
    let json = [
        format!(r#"{{"errors":{{"{key}":{texts}}}}}"#),
        format!(r#"{{"title":"t","errors":{{"{key}":{texts}}}}}"#),
        format!(r#"{{"errors":{{"a{dots}":{texts}}}}}"#),
        format!(r#"{{"{key}":{texts}}}"#),
        format!(r#"{{"{key}":{{{}"z":["a"]}}}}"#, numbered(size / 30, &|n| format!(r#""{n}":["a"],"#))),
        format!("{}{texts}{}", r#"{"a":"#.repeat(100), "}".repeat(100)),
        format!("[{}{{}}]", r#"{"error":{"details":[{}]}},"#.repeat(size / 30)),
        format!(r#"{{{}"title":"t"}}"#, numbered(size / 220, &|n| format!(r#""{n}":{deep},"#))),
        "[".repeat(size),
    ];
    let markup = [
        "<a>".repeat(size / 3),
        format!("<Error>{}</Error>", "<Code>a</Code>".repeat(size / 15)),
        format!(
            "<problem><errors><{0}>{1}</{0}></errors></problem>",
            &key[..size / 4],
            "<i>a</i>".repeat(size / 17)
        ),
        format!("<html><title>{}</title>", "&".repeat(size - 30)),
        format!("<html>{}", "<title".repeat(size / 7)),
    ];
    let mut bodies: Vec<_> = json.map(|body| ("application/json", body.into_bytes())).into();
    bodies.extend(markup.map(|body| ("text/xml", body.into_bytes())));
    // Each of these bytes becomes three, in an issue that is the message too.
    let wide = [br#"{"errors":[""#, &vec![0x80; size - 20][..], br#""]}"#].concat();
    bodies.push(("application/json; charset=latin1", wide));
    bodies
}

#[test]
fn at_most_4_mib_of_text_is_read_from_any_shape_and_the_body_is_kept() {
    for (index, (content_type, body)) in hostile(1 << 20).into_iter().enumerate() {
        let remote = RemoteError::decode(codes::BAD_REQUEST, [("content-type", content_type)], &body);
        assert!(read_all(&remote) <= LIMIT, "shape {index}");
        assert!(remote.body() == body, "shape {index}");
    }
}

#[test]
fn the_limit_holds_where_an_envelope_and_the_table_both_read() {
    status_core::define_custom_errors! { #![envelope = "azure"] 400 => BadOrder }
    let (wide, key, texts) = ("\u{80}".repeat(200_000), "k".repeat(100_000), "\"a\",".repeat(20_000));
    let empty = r#"{"message":""},"#.repeat(20_000);
    for details in ["", &empty] {
        let error = format!(r#"{{"code":"BadOrder","message":"{wide}","details":[{details}0]}}"#);
        let body = format!(r#"{{"error":{error},"message":"m","errors":{{"{key}":[{texts}"a"]}}}}"#);
        let remote = RemoteError::<BadOrder>::decode(codes::BAD_REQUEST, [("server", "a")], body);
        assert!(remote.message() == Some(&wide) && !remote.issues().is_empty());
        assert!(
            text_bytes(&wide, remote.issues()).max(text_bytes(&wide, remote.error().unwrap().issues()))
                <= LIMIT
        );
    }
}

#[test]
fn the_issues_that_fit_are_kept() {
    let (_, body) = hostile(100_000).swap_remove(0);
    let remote: RemoteError = RemoteError::decode(codes::BAD_REQUEST, [("server", "a")], body);
    assert_eq!(remote.issues().len(), LIMIT / "a#/".len().saturating_add(50_000));
}

proptest! {
    #![proptest_config(seeded(64))]

    #[test]
    fn a_damaged_response_of_any_api_is_read_without_a_panic(
        damage in prop::collection::vec((any::<Index>(), r#"[\[\]{}<>&;:,"\\=#/.0-9é\x00 -]{0,3}"#, 0..4_usize), 1..4),
        status in 100..1000_u16,
    ) {
        let damaged = |bytes: &[u8]| {
            damage.iter().fold(bytes.to_vec(), |mut bytes, (at, new, removed)| {
                let at = at.index(bytes.len() + 1);
                bytes.splice(at..(at + removed).min(bytes.len()), new.bytes());
                bytes
            })
        };
        for sample in samples() {
            let headers = sample.headers.iter().map(|(name, value)| (name, damaged(value.as_bytes())));
            read_all(&RemoteError::decode(Code::new(status).unwrap(), headers, &sample.body));
            let headers = sample.headers.iter().map(|(name, value)| (name, value));
            read_all(&RemoteError::decode(sample.status, headers, damaged(&sample.body)));
        }
    }
}

proptest! {
    #![proptest_config(seeded(2048))]

    #[test]
    fn any_bytes_under_any_label_and_any_header_values_are_read_without_a_panic(
        body in prop::collection::vec(any::<u8>(), 0..12),
        label in "text/(html|plain); charset=(utf-16(le|be)?|latin1|\"|)",
        value in r#"[0-9]{0,22}(\.[0-9]{0,3})?(ms|s|h)?|[0-9é]{4}-[01][0-9]-[0-9]{2}T[0-9]{2}:[0-9é]{2}:[0-9.é]{0,4}(Z|[+-][0-9é]{2}:00)?|([rt"\\=;,é0 ]|error){0,12}"#,
    ) {
        for name in ["retry-after", "retry-after-ms", "ratelimit", "ratelimit-reset", "www-authenticate", "date"] {
            let headers = [("content-type", &label), (name, &value), ("x-ratelimit-reset", &value)];
            let remote = RemoteError::decode(codes::TOO_MANY_REQUESTS, headers, &body);
            prop_assert!(read_all(&remote) < 100);
        }
    }
}

proptest! {
    #![proptest_config(seeded(4096))]

    /// The decoder looks for the end of a string eight bytes at a time.
    #[test]
    fn a_string_ends_where_serde_json_ends_it(inside in r#"([ !#\[\]a\x7fé¢ܜ]{0,11}(\\\\|\\"|\\n|["\\\x00\x1f])?){0,3}"#) {
        let body = format!(r#"{{"title":"t","{inside}":1,"detail":"{inside}"}}"#);
        let remote: RemoteError = RemoteError::decode(codes::GONE, [("server", "a")], &body);
        let expected = serde_json::from_str::<serde_json::Value>(&body).ok();
        prop_assert_eq!(remote.problem().map(|problem| serde_json::json!(problem)), expected.clone());
        let message = expected.as_ref().and_then(|body| body["detail"].as_str()).unwrap_or("Gone");
        prop_assert_eq!(remote.error().unwrap().message(), message);
    }
}
