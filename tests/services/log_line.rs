//! The one line that a 5xx is logged as.

use status_core::errors::BadGateway;
use status_core::prelude::*;

use crate::harness::{Log, send};
use crate::same_routes::{error, servers};

status_core::define_custom_errors! {
    503 => ShardDown { region: String, #[private] shard: u32 },
}

#[tokio::test]
async fn it_has_all_that_the_error_knows_but_the_secrets_of_urls() {
    let failure = ShardDown::new("eu", 17)
        .with_extension("attempt", 3)
        .with_url("https://app:hunter2@db.internal/rows/7?api_key=hunter2#hunter2");
    for path in ["/short".into(), "/long".repeat(50)] {
        for server in servers(503, &[], error(failure.clone())).await {
            let request =
                server.request("PUT", &format!("{path}?token=hunter2")).header("x-request-id", "r-1");
            let line = Log::global().line_of(&send(request).await);
            let expected = [
                &format!(r#"status=503 method="PUT" path="{path}" request_id="r-1""#),
                r#"fields=["region=\"eu\"", "shard=17"] extensions=["attempt=3"]"#,
                r#"url="https://db.internal/rows/7""#,
            ];
            assert!(expected.iter().all(|part| line.contains(part)) && !line.contains("hunter2"), "{line}");
        }
    }
}

#[tokio::test]
async fn it_is_bounded_and_still_has_the_root_cause() {
    let long = "\u{1}é\n".repeat(20_000);
    let root = BadGateway::new().with_source("the root cause");
    let chain = (0..40).fold(root, |cause, _| BadGateway::new().with_message(&long).with_source(cause));
    let failure = ShardDown::new(&long, 17).with_message(&long).with_url(&long).with_source(chain);
    let failure =
        (0..200).fold(failure, |failure, key| failure.with_extension(key.to_string(), &long[..400]));
    for server in servers(503, &[], error(failure)).await {
        let request = server.request("GET", &"/p".repeat(4000)).header("x-request-id", "r".repeat(8000));
        let line = Log::global().line_of(&send(request).await);
        assert!(line.len() < 16 << 10 && line.contains("the root cause"), "{} bytes", line.len());
    }
}
