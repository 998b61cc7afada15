//! `explain`, given what curl prints.

use std::io::{Seek, Write};

use serde_json::{Value, json};
use status_core::{RemoteError, StatusError, codes};

use crate::{command, output, run};

#[track_caller]
fn explain(input: impl AsRef<[u8]>, options: &[&str], status: i32) -> String {
    let mut file = tempfile::tempfile().unwrap();
    file.write_all(input.as_ref()).and_then(|()| file.rewind()).unwrap();
    output(command(&["explain"]).args(options).stdin(file), status)
}

#[track_caller]
fn as_json(input: impl AsRef<[u8]>) -> Value {
    serde_json::from_str(&explain(input, &["--json"], 0)).unwrap()
}

const INVALID: &str = "HTTP/2 429 \r\ncontent-type: application/json\r\nretry-after-ms: 1500\r\nx-error-id: 1f\r\n\r\n\
    {\"error\":{\"code\":\"Busy\",\"message\":\"slow\\u001b[2J down\",\
    \"details\":[{\"code\":\"Max\",\"message\":\"too many\",\"target\":\"items[0]\"}]}}";

#[test]
fn it_shows_the_meaning_the_message_the_code_the_issues_and_the_advice() {
    let unassigned = "HTTP/1.1 471 Odd\n\n<Error><Code>A</Code></Error>";
    insta::assert_snapshot!([INVALID, unassigned].map(|input| explain(input, &[], 0)).join("\n"));
    assert!(!explain(INVALID, &[], 0).contains('\u{1b}'));

    let mut shown = as_json(INVALID);
    assert!(shown["meaning"].take().is_string());
    let issues = [json!({ "detail": "too many", "pointer": "#/items/0", "code": "Max" })];
    let expected = json!({
        "status": 429, "reason": "Too Many Requests", "meaning": null, "error": null, "message": "slow\u{1b}[2J down",
        "code": "Busy", "error_id": "1f", "issues": issues, "retry": "always", "retry_after": 1.5,
    });
    assert_eq!(shown, expected);
}

#[test]
fn it_explains_the_last_of_several_responses() {
    let last = "HTTP/1.1 404 Not Found\r\nContent-Type: text/plain;\r\n charset=utf-8\r\n\r\nthe last";
    let before = [
        "",
        "\r\n",
        "HTTP/1.1 100 Continue\r\n\r\n",
        "HTTP/1.1 200 Connection established\r\n\r\nHTTP/2 103 \r\nlink: </a>\r\n\r\n",
        "HTTP/1.1 301 Moved Permanently\r\nContent-Length: 162\r\n\r\nHTTP/3 302\r\nlocation: /b\r\n\r\n",
        "HTTP/1.0 401 Unauthorized\nContent-Length: 9\n\n",
        "HTTP/1.1 503 Service Unavailable\r\nContent-Length: 5\r\n\r\nearly",
    ];
    for before in before {
        let shown = as_json(format!("{before}{last}"));
        assert_eq!((&shown["status"], &shown["message"]), (&json!(404), &json!("the last")), "{before}");
    }
    let quoting = format!("HTTP/1.1 502 Bad Gateway\r\nContent-Length: {}\r\n\r\n{last}", last.len());
    assert_eq!(as_json(quoting)["status"], 502);
    assert_eq!(as_json("HTTP/2 204")["status"], 204);
    assert_eq!(
        as_json(b"HTTP/1.1 400 \xe9\ncontent-type: text/plain; charset=latin1\n\ncaf\xe9")["message"],
        "café"
    );
}

#[test]
fn it_reads_a_file_and_says_what_is_wrong_with_other_input() {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, INVALID).unwrap();
    assert_eq!(output(command(&["explain"]).arg(file.path()), 0), explain(INVALID, &["-"], 0));

    assert!(run(&["explain", "absent.txt"], 2).contains("cannot read absent.txt"));
    assert!(explain("", &[], 2).contains("it is empty"));
    for input in ["{\"message\":\"m\"}", "HTTP/1.1 99 Low", "HTTP/1.1"] {
        let said = explain(input, &[], 2);
        assert!(said.contains(input) && said.contains("curl -i"), "{said}");
    }
    assert!(explain(b"HTTP/2 500\ncontent-encoding: gzip\n\n\x1f\x8b\x08", &[], 0).contains("--compressed"));
}

#[test]
fn with_a_registry_it_names_the_error_or_exits_with_1() {
    let errors = "[[error]]\nname = 'UserGone'\nstatus = 410\napp_code = 'user_gone'\nretry = 'always'\n\
        fields = { id = 'u64' }\n[sets]\nAny = ['UserGone', 'NotFound']\n";
    let folder = tempfile::tempdir().unwrap();
    let [plain, matrix] =
        [("", "plain"), ("[registry]\nenvelope = 'matrix'\n", "matrix")].map(|(settings, name)| {
            let path = folder.path().join(name);
            std::fs::write(&path, format!("{settings}{errors}")).unwrap();
            path.to_str().unwrap().to_owned()
        });
    let named = [
        (&plain, 410, r#"{"type":"/problems/user-gone","id":7}"#, "UserGone", "always"),
        (&plain, 400, "<Error><Code>user_gone</Code><Id>7</Id></Error>", "UserGone", "always"),
        (&plain, 404, "", "NotFound", "never"),
        (&matrix, 410, r#"{"errcode":"user_gone","id":7,"error":"gone"}"#, "UserGone", "always"),
        (&matrix, 404, r#"{"errcode":"M_NOT_FOUND","error":"no"}"#, "NotFound", "never"),
    ];
    for (registry, status, body, name, retry) in named {
        let input = format!("HTTP/2 {status}\n\n{body}");
        let shown: Value = serde_json::from_str(&explain(&input, &["--json", "-r", registry], 0)).unwrap();
        assert_eq!((&shown["error"], &shown["retry"]), (&json!(name), &json!(retry)), "{body}");
        assert!(explain(&input, &["-r", registry], 0).contains(name));
    }

    let other = explain("HTTP/2 410\n\n{\"message\":\"still shown\"}", &["-r", &plain], 1);
    assert!(other.contains("still shown") && other.contains("none of the declared errors"), "{other}");
    for id in ["", r#","id":"seven""#, r#","id":-1"#] {
        let misfit =
            explain(format!("HTTP/2 410\n\n{{\"type\":\"/problems/user-gone\"{id}}}"), &["-r", &plain], 1);
        assert!(misfit.contains("looks like `UserGone`, but has no `id`"), "{misfit}");
    }
}

mod field_types {
    status_core::status_registry!("tests/registries/field_types.toml");
}

/// The app code of an error of `field_types.toml`, JSON that fits its field, and JSON that does not.
const VALUES: [(&str, &[&str], &[&str]); 11] = [
    ("byte", &["255"], &["300", "-1", "1.0", "\"7\"", "\"300\""]),
    ("signed", &["-128"], &["128"]),
    ("long", &["-9223372036854775808"], &["9223372036854775808"]),
    ("wide", &["18446744073709551616"], &["340282366920938463463374607431768211456"]),
    ("float", &["7", "1.5e300"], &["1e999"]),
    ("flag", &["true"], &["1", "\"true\""]),
    ("text", &["\"7\""], &["7", "null"]),
    ("maybe", &["null", "65535"], &["65536"]),
    ("bytes", &["[]", "[ 1, 255 ]"], &["[1,256]", "1"]),
    ("nested", &["[[null,-18446744073709551616]]"], &["[null]", "[[1.5]]"]),
    ("choice", &["\"re\\u0061d\""], &["\"write\"", "7"]),
];

/// Returns whether a compiled client decodes the body, after checking that `explain` names the same error.
#[track_caller]
fn client_and_command_agree(body: &str) -> bool {
    let no_headers: [(&str, &str); 0] = [];
    let remote = RemoteError::<field_types::errors::Any>::decode(codes::BAD_REQUEST, no_headers, body);
    let name = remote.error().map(StatusError::name);
    let shown = explain(
        format!("HTTP/2 400\n\n{body}"),
        &["--json", "-r", "field_types.toml"],
        name.is_none().into(),
    );
    let shown: Value = serde_json::Deserializer::from_str(&shown).into_iter().next().unwrap().unwrap();
    assert_eq!(shown["error"], json!(name), "{body}");
    name.is_some()
}

#[test]
fn a_field_fits_exactly_if_it_fits_in_a_client() {
    for (code, fitting, others) in VALUES {
        for value in fitting.iter().chain(others) {
            let body = format!(r#"{{"type":"/problems/{code}","value":{value}}}"#);
            assert_eq!(client_and_command_agree(&body), fitting.contains(value), "{body}");
        }
    }
}

#[test]
fn a_value_that_another_api_sends_as_text_fits_exactly_if_it_fits_in_a_client() {
    for (code, fitting, others) in VALUES {
        for value in fitting.iter().chain(others) {
            let text = value.trim_matches('"');
            client_and_command_agree(&format!("<Error><Code>{code}</Code><Value>{text}</Value></Error>"));
        }
    }
    let quoted = |value| format!(r#"{{"error":{{"code":"byte","message":"Too large.","value":"{value}"}}}}"#);
    assert!(client_and_command_agree(&quoted(255)));
    assert!(!client_and_command_agree(&quoted(300)));
}
