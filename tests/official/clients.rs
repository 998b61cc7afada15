//! The official Python client of each preset reads our responses. clients.py has what it must find in them.

use std::process::Command;

use axum::Router;
use tokio::net::TcpListener;

/// A service in one preset. Whatever the client asks for, the first segment of the path picks the error.
macro_rules! service {
    ($module:ident, $preset:tt, $envelope:ident) => {
        mod $module {
            use std::time::Duration;

            use axum::{Router, http::Uri};
            use status_core::errors::{NotFound, TooManyRequests};
            use status_core::middleware::ProblemLayer;
            use status_core::prelude::*;
            use status_core::{Issue, envelopes};

            status_core::define_custom_errors! {
                #![envelope = $preset]
                #[app_code = "bad_quantity"]
                #[message = "{param} must be \"1\" to {most} ☕"]
                400 => BadQuantity { param: String, most: u32 },
                #[message = "the ledger at db.internal is down"]
                503 => LedgerDown,
            }
            status_core::define_error_set! {
                #![envelope = $preset]
                pub Failure = BadQuantity | LedgerDown | TooManyRequests;
            }

            async fn fail(uri: Uri) -> axum::response::Result<()> {
                let failure: Failure = match uri.path().split('/').nth(1) {
                    Some("declared") => {
                        BadQuantity::new("qty", 9).with_issue(Issue::new("too many").at(["qty"])).into()
                    }
                    Some("hidden") => LedgerDown::new().with_error_id("id-1").into(),
                    Some("limited") => TooManyRequests::new()
                        .with_message("slow down")
                        .with_retry_after(Duration::from_secs(3))
                        .into(),
                    Some("foreign") => {
                        return Err((axum::http::StatusCode::INTERNAL_SERVER_ERROR, "db.internal").into())
                    }
                    // In no set, so the layer gives it the envelope.
                    _ => return Err(NotFound::new().into()),
                };
                Err(failure.into())
            }

            pub fn router() -> Router {
                Router::new().fallback(fail).layer(ProblemLayer::new().with_envelope(envelopes::$envelope))
            }
        }
    };
}

service!(openai, "openai", OPENAI);
service!(anthropic, "anthropic", ANTHROPIC);
service!(stripe, "stripe", STRIPE);
service!(google, "google", GOOGLE);
service!(azure, "azure", AZURE);
service!(oauth2, "oauth2", OAUTH2);

#[tokio::test(flavor = "multi_thread")]
#[ignore = "needs python3 on the PATH, with the packages of requirements.txt"]
async fn each_exception_has_our_code_and_our_message() {
    let router = Router::new()
        .nest_service("/openai", openai::router())
        .nest_service("/anthropic", anthropic::router())
        .nest_service("/stripe", stripe::router())
        .nest_service("/google", google::router())
        .nest_service("/azure", azure::router())
        .nest_service("/oauth2", oauth2::router());
    let listener = TcpListener::bind("127.0.0.1:0").await.unwrap();
    let port = listener.local_addr().unwrap().port();
    tokio::spawn(axum::serve(listener, router).into_future());

    // The clients would take keys, addresses and proxies from the environment and the home folder.
    let kept = ["PATH", "SYSTEMROOT"].into_iter().filter_map(|name| Some((name, std::env::var_os(name)?)));
    let mut python = Command::new("python3");
    python.env_clear().envs(kept).env("NO_PROXY", "*").env("HOME", env!("CARGO_TARGET_TMPDIR"));
    python.arg(concat!(env!("CARGO_MANIFEST_DIR"), "/official/clients.py")).arg(port.to_string());
    let output = tokio::task::spawn_blocking(move || python.output()).await.unwrap().expect("python3 starts");
    let [printed, complaints] = [&output.stdout, &output.stderr].map(|bytes| String::from_utf8_lossy(bytes));
    assert!(output.status.success(), "{printed}{complaints}");
    assert_eq!(printed.lines().filter(|line| line.starts_with("ok ")).count(), 30, "{printed}");
}
