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

#[tokio::test]
async fn a_5xx_under_a_success_is_logged() {
    for server in servers(201, &[], error(BadGateway::new().with_source("the queue is gone"))).await {
        let answer = server.get("/").await;
        let line = Log::global().line_of(&answer);
        assert!(
            answer.status == 201 && line.contains("status=201") && line.contains("the queue is gone"),
            "{line}"
        );
    }
}

#[derive(Debug, thiserror::Error, status_core::IntoHttpError)]
enum Failure {
    #[error("the database failed: {source}")]
    #[http(status = 500)]
    Database { source: std::io::Error, shard: u8 },
    #[error("upstream said {0}")]
    #[http(status = 502)]
    Upstream(String),
    #[error(transparent)]
    Other(anyhow::Error),
}

#[tokio::test]
async fn each_text_is_said_once() {
    const TEXT: &str = "the disk is on fire";
    let cause = || std::io::Error::other(TEXT);
    for (failure, also) in [
        (Failure::Database { source: cause(), shard: 17 }, "shard: 17"),
        (Failure::Upstream(TEXT.into()), "Upstream"),
        (Failure::Other(anyhow::Error::from(cause()).context("loading the cart")), "loading the cart"),
    ] {
        for server in servers(500, &[], error(failure)).await {
            let line = Log::global().line_of(&server.get("/").await);
            assert!(line.matches(TEXT).count() == 1 && line.contains(also), "{line}");
        }
    }
}

/// Backtraces are turned on for a whole process, so the test runs itself again with that setting.
#[tokio::test]
async fn the_backtrace_is_anyhows() {
    #[inline(never)]
    fn where_it_broke() -> anyhow::Error {
        anyhow::anyhow!("broken")
    }
    if std::env::var("RUST_LIB_BACKTRACE").as_deref() != Ok("1") {
        let mut child = std::process::Command::new(std::env::current_exe().unwrap());
        let output = child.arg("the_backtrace_is_anyhows").env("RUST_LIB_BACKTRACE", "1").output().unwrap();
        return assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stdout));
    }
    for (index, failure) in
        [error(where_it_broke()), error(Failure::Other(where_it_broke()))].into_iter().enumerate()
    {
        let [server, _] = servers(500, &[], failure).await;
        server.get("/").await;
        assert_eq!(Log::global().lines_with("where_it_broke").len(), index + 1);
    }
}
