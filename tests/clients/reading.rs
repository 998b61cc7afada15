//! The responses of other APIs, in `tests/responses/`.
//!
//! Each has `status`, `headers`, `body` or `body_base64`, and `want`. Of that, `code`, `issues` and
//! `retry_after_s` are none unless given. `message`, `retry` (of a POST) and `retry_get` are checked if given.

use std::time::Duration;

use base64::prelude::*;
use serde_json::{Value, json};
use status_core::retry::{Failure, RetryPolicy};
use status_core::{Code, Decodable, HttpError, Issue, RemoteError, codes};

pub struct Sample {
    pub name: String,
    pub status: Code,
    pub headers: Vec<(String, String)>,
    pub body: Vec<u8>,
    want: Value,
}

pub fn samples() -> Vec<Sample> {
    let files = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/responses")).unwrap();
    let mut names: Vec<String> =
        files.map(|file| file.unwrap().path().file_stem().unwrap().to_str().unwrap().into()).collect();
    names.sort();
    assert!(names.len() > 80);
    names.iter().map(|name| sample(name)).collect()
}

pub fn sample(name: &str) -> Sample {
    let path = format!("{}/responses/{name}.json", env!("CARGO_MANIFEST_DIR"));
    let mut file: Value = serde_json::from_slice(&std::fs::read(path).unwrap()).unwrap();
    let body = match file["body"].as_str() {
        Some(text) => text.into(),
        None => BASE64_STANDARD.decode(file["body_base64"].as_str().unwrap()).unwrap(),
    };
    let status = serde_json::from_value(file["status"].take()).unwrap();
    let headers = serde_json::from_value(file["headers"].take()).unwrap();
    Sample { name: name.into(), status, headers, body, want: file["want"].take() }
}

impl Sample {
    pub fn decode<E: Decodable>(&self) -> RemoteError<E> {
        RemoteError::decode(self.status, self.headers.iter().map(|(name, value)| (name, value)), &self.body)
    }

    fn check(&self, remote: &RemoteError) {
        let Sample { name, want, .. } = self;
        if let Some(message) = want.get("message") {
            assert_eq!(remote.message(), message.as_str(), "{name}");
        }
        assert_eq!(remote.app_code(), want["code"].as_str(), "{name}");

        let shown = |issue: &Issue| json!({ "pointer": issue.pointer(), "detail": issue.detail() });
        let mut issues: Vec<Value> = remote.issues().iter().map(shown).collect();
        let mut wanted = want["issues"].as_array().cloned().unwrap_or_default();
        [&mut issues, &mut wanted]
            .into_iter()
            .for_each(|list| list.sort_by_key(|issue| issue["detail"].to_string()));
        assert_eq!(issues, wanted, "{name}");

        let wait = want["retry_after_s"].as_f64().map(|seconds| Duration::from_secs_f64(seconds).as_millis());
        assert_eq!(remote.retry_after().map(|wait| wait.as_millis()), wait, "{name}");
        for (key, method) in [("retry", "POST"), ("retry_get", "GET")] {
            let is_repeated =
                RetryPolicy::new().next_delay(Failure::from(remote).with_method(method), 1).is_some();
            assert!(want[key].as_bool().is_none_or(|wanted| wanted == is_repeated), "{name}: {method}");
        }
    }
}

#[test]
fn each_response_is_read_as_its_api_means_it() {
    for sample in samples() {
        sample.check(&sample.decode());
    }
}

#[test]
fn the_case_of_a_headers_name_does_not_matter() {
    for mut sample in samples() {
        sample.headers.iter_mut().for_each(|(name, _)| name.make_ascii_uppercase());
        sample.check(&sample.decode());
    }
}

#[test]
fn any_http_response_of_bytes_converts() {
    for sample in samples() {
        let builder = http::Response::builder().status(sample.status);
        let builder =
            sample.headers.iter().fold(builder, |builder, (name, value)| builder.header(name, value));
        sample.check(&builder.body(bytes::Bytes::from(sample.body.clone())).unwrap().into());
    }
}

#[test]
fn every_throttling_code_of_aws_is_repeated_under_any_status() {
    let throttling = "Throttling ThrottlingException ThrottledException RequestThrottledException \
        TooManyRequestsException ProvisionedThroughputExceededException TransactionInProgressException \
        RequestLimitExceeded BandwidthLimitExceeded LimitExceededException RequestThrottled SlowDown \
        PriorRequestNotComplete EC2ThrottledException";
    for code in throttling.split(' ').chain(["ValidationException"]) {
        for status in [codes::BAD_REQUEST, codes::FORBIDDEN, codes::SERVICE_UNAVAILABLE] {
            let remote: RemoteError = RemoteError::decode(status, [("x-amzn-errortype", code)], "");
            assert_eq!(
                RetryPolicy::new().next_delay(&remote, 1).is_some(),
                code != "ValidationException",
                "{code}"
            );
        }
    }
}

#[test]
fn a_problem_in_xml_is_a_problem() {
    let remote = sample("problem-xml-issues").decode::<HttpError>();
    let problem = remote.problem().unwrap();
    assert_eq!((problem.title(), problem.status()), (Some("Not valid"), Code::new(422)));
    assert!(sample("s3-xml").decode::<HttpError>().problem().is_none());
}

#[test]
fn a_date_of_rfc_3339_agrees_with_the_http_date_of_the_same_moment() {
    let moments = [
        ("Thu, 01 Jan 1970 00:00:00 GMT", "1970-01-01T00:00:09Z"),
        ("Tue, 29 Feb 2028 23:59:59 GMT", "2028-03-01T00:00:08.000z"),
        ("Sun, 28 Feb 2100 23:59:59 GMT", "2100-02-28T18:30:08-05:30"),
    ];
    for (date, reset) in moments {
        let headers = [("date", date), ("x-ratelimit-reset", reset)];
        let remote: RemoteError = RemoteError::decode(codes::TOO_MANY_REQUESTS, headers, "");
        assert_eq!(remote.retry_after(), Some(Duration::from_secs(9)), "{reset}");
    }
}
