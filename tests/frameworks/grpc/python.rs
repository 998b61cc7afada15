//! Google's own client reads what we send.

use std::process::Command;
use std::time::Duration;

use serde_json::{Value, json};
use status_core::prelude::*;
use status_core::{HttpError, Issue};
use status_framework_tests::*;

use crate::sending::{out_of_stock, oversized};
use crate::service::start;

#[tokio::test(flavor = "multi_thread")]
#[ignore = "needs python3 with the packages of requirements.txt"]
async fn grpcio_status_reads_every_detail_and_refuses_no_trailers() {
    let full = out_of_stock("té 100%")
        .with_issue(Issue::new("is too many").at(["items", "0"]).with_code("range"))
        .with_retry_after(Duration::from_millis(1500))
        .with_error_id("1f");
    let mut errors: Vec<HttpError> = vec![full.into(), database_error().into()];
    errors.extend(oversized().into_iter().map(|(error, _)| error));
    let served = errors.clone();
    let server = start(move |index| served[index as usize].clone().into());

    let script = concat!(env!("CARGO_MANIFEST_DIR"), "/grpc/client.py");
    let output = Command::new("python3")
        .args([script, &server.0.to_string(), &errors.len().to_string()])
        .output()
        .unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let read: Vec<Value> =
        serde_json::Deserializer::from_slice(&output.stdout).into_iter().map(Result::unwrap).collect();

    assert_eq!(read.len(), errors.len());
    assert_eq!(
        read[0],
        json!({
            "code": "ABORTED",
            "message": "only 2 of té 100% are left",
            "ErrorInfo": {
                "reason": "OUT_OF_STOCK",
                "domain": "shop.example",
                "metadata": { "sku": "té 100%", "left": "2", "sizes": r#"["S","a, b"]"# },
            },
            "BadRequest": { "fieldViolations": [{ "field": "items[0]", "description": "is too many", "reason": "range" }] },
            "RetryInfo": { "retryDelay": "1.500s" },
            "RequestInfo": { "requestId": "1f" },
        }),
    );
    assert!(line_with(read[1]["RequestInfo"]["requestId"].as_str().unwrap()).contains(SECRET));
    for (status, error) in read.iter().zip(&errors).skip(2) {
        assert_eq!(status["code"], if error.status() == 409 { "ABORTED" } else { "INVALID_ARGUMENT" });
    }
}
