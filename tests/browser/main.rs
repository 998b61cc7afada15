//! Opens index.html in Chromium. The page calls a server on another loopback port, and posts back what it has read.

use std::path::Path;
use std::process::{Command, Stdio};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use axum::http::HeaderName;
use axum::response::{Html, Response};
use axum::routing::{get, post};
use axum::{Router, middleware::map_response};
use serde_json::{Value, json};
use status_core::middleware::ProblemLayer;
use tower_http::cors::{Any, CorsLayer};

async fn serve(app: Router) -> String {
    let listener = tokio::net::TcpListener::bind("127.0.0.1:0").await.unwrap();
    let url = format!("http://{}", listener.local_addr().unwrap());
    tokio::spawn(axum::serve(listener, app).into_future());
    url
}

/// Returns the API, which adds the id of each 5xx to `ids`. Under `/hidden` it exposes no header.
fn api(ids: Arc<Mutex<Vec<String>>>) -> Router {
    let keep_id = move |response: Response| {
        let id = response.headers().get("x-error-id").map(|id| id.to_str().unwrap().to_owned());
        ids.lock().unwrap().extend(id);
        async { response }
    };
    let routes = page::routes().layer(ProblemLayer::new()).layer(map_response(keep_id));
    let cors = CorsLayer::new().allow_origin(Any);
    let exposed = ["retry-after", "x-error-id", "date"].map(HeaderName::from_static);
    let hidden = routes.clone().layer(cors.clone());
    routes.layer(cors.expose_headers(exposed)).nest("/hidden", hidden).route("/without-cors", get("hello"))
}

/// Returns the routes of the page's own files.
fn site(module: &Path, folder: &Path) -> Router {
    let mut bindgen = wasm_bindgen_cli_support::Bindgen::new();
    bindgen.input_path(module).web(true).unwrap().omit_default_module_path(false).generate(folder).unwrap();
    let file =
        |name, media_type| get(([("content-type", media_type)], std::fs::read(folder.join(name)).unwrap()));
    Router::new()
        .route("/", get(Html(include_str!("index.html"))))
        .route("/page.js", file("page.js", "text/javascript"))
        .route("/page_bg.wasm", file("page_bg.wasm", "application/wasm"))
}

async fn report_of_page(api: &str) -> Value {
    let module = std::env::var_os("PAGE_WASM").expect("PAGE_WASM is the path of page.wasm");
    let folder = tempfile::tempdir().unwrap();
    let (sender, mut reports) = tokio::sync::mpsc::unbounded_channel();
    let receive = post(async move |report: String| sender.send(report).unwrap());
    let site = serve(site(module.as_ref(), folder.path()).route("/report", receive)).await;

    let mut browser = Command::new(std::env::var_os("CHROMIUM").unwrap_or("chromium".into()));
    browser.args(["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync"]);
    browser.args(["--disable-background-networking", "--disable-component-update"]);
    // Chromium refuses to start as root with its sandbox on.
    if Command::new("id").arg("-u").output().is_ok_and(|id| id.stdout == b"0\n") {
        browser.arg("--no-sandbox");
    }
    browser.arg(format!("--user-data-dir={}", folder.path().join("profile").display()));
    let mut browser = browser.arg(format!("{site}/?api={api}")).stderr(Stdio::null()).spawn().unwrap();
    let report = tokio::time::timeout(Duration::from_secs(180), reports.recv()).await;
    browser.kill().unwrap();
    browser.wait().unwrap();
    serde_json::from_str(&report.expect("the page sends its report").unwrap()).unwrap()
}

#[tokio::test(flavor = "multi_thread")]
#[ignore = "needs Chromium and the page as WebAssembly: run .ci/targets"]
async fn a_page_reads_the_errors_of_another_origin_and_can_run_the_middleware() {
    let ids = Arc::default();
    let report = report_of_page(&serve(api(Arc::clone(&ids))).await).await;
    assert_eq!(report["exception"], Value::Null);

    for caller in ["reqwest", "gloo", "worker"] {
        let seats = json!({ "status": 409, "fields": ["Süd", 2], "wait": null, "id": null });
        assert_eq!(report[format!("{caller} seats")], seats, "{report:#}");
        let busy = json!({ "status": 429, "fields": null, "wait": 30, "id": null });
        assert_eq!(report[format!("{caller} busy")], busy, "{report:#}");
        assert_eq!(report[format!("{caller} broken")]["status"], 500);
    }
    let read_ids = json!([report["reqwest broken"]["id"], report["gloo broken"]["id"]]);
    assert_eq!(read_ids, json!(*ids.lock().unwrap()));
    assert_eq!(report["reqwest fine"], "hello");
    assert_eq!(report["reqwest without-cors"], "no response");
    assert_eq!(
        report["reqwest hidden/busy"],
        json!({ "status": 429, "fields": null, "wait": null, "id": null })
    );

    assert_eq!(report["worker nowhere"]["status"], 404);
    assert_ne!(report["worker broken"]["id"], report["worker again"]["id"]);
    assert_eq!(report["worker own id"]["id"], "ray-7");
    // docs/features.md states this limit.
    assert!(report["instance 1"]["id"].is_string());
    assert_eq!(report["instance 1"]["id"], report["instance 2"]["id"]);
}

#[test]
fn the_manual_shows_exactly_the_lines_for_gloo_net() {
    let lines = |text: &str| text.replace("\r\n", "\n");
    assert!(lines(include_str!("../../docs/client.md")).contains(&lines(include_str!("with_gloo.rs"))));
}
