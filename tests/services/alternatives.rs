//! `with_alternative`: how `Accept` is read, the preset `html`, and a team's own envelopes.

use axum::Router;
use axum::routing::get;
use status_core::envelopes::{HTML, JSONAPI, OPENAI, TEXT};
use status_core::errors::{BadGateway, NotFound};
use status_core::middleware::ProblemLayer;
use status_core::prelude::*;
use status_core::{HttpError, Issue};

use crate::harness::{self, Answer, Server, send};

mod page {
    status_core::status_registry!("services/page.toml");
}

mod xml {
    status_core::status_registry!("services/xml.toml");
}

const MARKUP: &str = r#"<script>alert("a" & 'b')</script>"#;

async fn accepting(server: &Server, path: &str, lines: &[&str]) -> Answer {
    send(
        lines
            .iter()
            .fold(server.request("GET", path), |request, line| request.header("accept", line.as_bytes())),
    )
    .await
}

#[tokio::test]
async fn the_alternative_is_sent_only_if_accept_ranks_it_strictly_higher() {
    let layer = ProblemLayer::new().with_alternative(HTML).with_alternative(TEXT).with_alternative(JSONAPI);
    let server = harness::axum(Router::new().layer(layer)).await;
    let [usual, html, text] = ["application/problem+json", HTML.content_type(), TEXT.content_type()];
    let huge = format!("text/html{}", ", a/b".repeat(10_000));
    let cases: &[(&[&str], &str)] = &[
        (&["*/*"], usual),
        (&[""], usual),
        (&["image/png"], usual),
        (&["text/html, application/problem+json"], usual),
        (&["text/html, */*"], usual),
        (&["text/html;q=0"], usual),
        (&["text/html;q=0.5, application/*;q=0.500"], usual),
        (&["text/html"], html),
        (&["TEXT/HTML ; Q=0.001"], html),
        (&[", ,text/html;,"], html),
        (&["text/*"], html),
        (&["*/*, application/problem+json;q=0.9"], html),
        (&["application/problem+json;q=0.2", "text/html;q=0.3"], html),
        (&["text/*, text/html;q=0.9"], text),
        (&["application/vnd.api+json, text/html;q=0.9"], JSONAPI.content_type()),
        // A range with parameters matches only a media type that has them, and outranks a range without.
        (&["text/html;level=1"], usual),
        (&["text/html;charset=latin1"], usual),
        (&[r#"text/html;q=0.9;charset="UTF-8""#], html),
        (&["text/html, text/html;charset=utf-8;q=0"], usual),
        (&["application/problem+json;charset=utf-8, text/html;q=0.9"], usual),
        (&[r#"a/b;c="\", text/html, ""#], usual),
        (&[r#"a/b;c="\",;", text/html"#], html),
        // These are malformed.
        (&["text/html, nonsense"], usual),
        (&["text/html;q=1.001"], usual),
        (&["text/html;q=0.0001"], usual),
        (&["text/html;q=-1"], usual),
        (&["text/html;q=NaN"], usual),
        (&["text/html;q"], usual),
        (&["text/html text/plain"], usual),
        (&["*/html"], usual),
        (&[r#"text/html, a/b;c="open"#], usual),
        (&["text/html, é/é"], usual),
        (&[&huge], usual),
    ];
    for &(lines, expected) in cases {
        let answer = accepting(&server, "/", lines).await;
        assert_eq!(answer.header("content-type"), Some(expected), "{lines:.80?}");
        assert_eq!((answer.status, answer.header("vary")), (404, Some("Accept")));
    }
}

#[tokio::test]
async fn accept_is_added_to_the_vary_that_the_response_has() {
    let router = Router::new()
        .route("/origin", get(async || ([("vary", "Origin")], NotFound::new())))
        .route("/accept", get(async || NotFound::new().with_header("Vary", "accept")))
        .route("/any", get(async || ([("vary", "*")], NotFound::new())));
    let server = harness::axum(router.layer(ProblemLayer::new().with_alternative(HTML))).await;
    for (path, vary) in [("/origin", "Origin, Accept"), ("/accept", "accept"), ("/any", "*")] {
        assert_eq!(server.get(path).await.headers.get_all("vary").iter().collect::<Vec<_>>(), [vary]);
    }
}

#[tokio::test]
async fn the_headers_of_the_replaced_envelope_go_and_the_errors_own_stay() {
    let failing = async || BadGateway::new().with_error_id("e-7").with_header("X-Own", 1).in_envelope(OPENAI);
    let router = Router::new().route("/", get(failing)).layer(ProblemLayer::new().with_alternative(HTML));
    let answer = accepting(&harness::axum(router).await, "/", &["text/html"]).await;
    let headers = ["x-own", "x-error-id", "x-request-id"].map(|name| answer.header(name));
    assert_eq!(headers, [Some("1"), Some("e-7"), None]);
}

#[test]
fn the_page_escapes_every_value_and_loads_nothing() {
    let error =
        HttpError::from(NotFound::new()).with_title(MARKUP).with_message(MARKUP).with_error_id(MARKUP);
    let page = error.in_envelope(HTML).response_body();
    let escaped = "&lt;script&gt;alert(&quot;a&quot; &amp; &#39;b&#39;)&lt;/script&gt;";
    assert_eq!(page.matches(escaped).count(), 4, "{page}");
    assert!(
        ["<script", "src=", "href=", "url(", "@import"].iter().all(|part| !page.contains(part)),
        "{page}"
    );
}

#[tokio::test]
async fn a_teams_own_page_and_problem_xml_are_envelopes() {
    let failing = async || NotFound::new().with_message(MARKUP).with_issue(Issue::new("is odd"));
    let layer = ProblemLayer::new().with_alternative(page::ENVELOPE).with_alternative(xml::ENVELOPE);
    let server = harness::axum(Router::new().route("/", get(failing)).layer(layer)).await;

    let page = accepting(&server, "/", &["text/html"]).await;
    assert!(page.text.starts_with("<h1>Sorry: Not Found</h1><p>&lt;script&gt;"), "{page:?}");

    let answer = accepting(&server, "/", &["application/problem+xml"]).await;
    assert_eq!(answer.header("content-type"), Some("application/problem+xml"));
    let document = roxmltree::Document::parse(&answer.text).unwrap();
    let texts: Vec<_> = document.root_element().children().map(|node| node.text().unwrap()).collect();
    assert_eq!(texts, ["Not Found", "404", MARKUP]);
}
