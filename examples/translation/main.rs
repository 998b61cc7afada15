//! A library's API that translates its errors with Fluent: `cargo run --example translation`.

mod translate;

use axum::Router;
use axum::extract::Path;
use axum::routing::get;
use errors::{BookNotFound, BorrowError, CatalogueDown, TooManyLoans};
use status_core::middleware::ProblemLayer;
use translate::{Bundle, bundle, translate};

status_core::status_registry!("translation/errors.toml");

/// The English bundle has no texts, because the declared text is English.
fn bundles() -> [Bundle; 3] {
    [bundle("en", ""), bundle("de", include_str!("de.ftl")), bundle("fr", include_str!("fr.ftl"))]
}

async fn borrow(Path(book): Path<String>) -> Result<(), BorrowError> {
    match book.as_str() {
        "Emma" => Err(TooManyLoans::new(1))?,
        "Ulysses" => Err(TooManyLoans::new(3))?,
        "Dracula" => Err(CatalogueDown::new())?,
        _ => Err(BookNotFound::new(book))?,
    }
}

/// Starts the server on a free port, and returns its URL.
async fn serve() -> String {
    let bundles = bundles();
    let layer = ProblemLayer::new().map_errors(move |error, request| translate(&bundles, error, request));
    let app = Router::new().route("/borrow/{book}", get(borrow)).layer(layer);

    let listener = tokio::net::TcpListener::bind("127.0.0.1:0").await.expect("a free port");
    let url = format!("http://{}", listener.local_addr().expect("an address"));
    tokio::spawn(axum::serve(listener, app).into_future());
    url
}

async fn request(url: String, languages: &str) -> reqwest::Response {
    let client = reqwest::Client::builder().no_proxy().build().expect("a client");
    client.get(url).header("accept-language", languages).send().await.expect("a response")
}

#[tokio::main]
async fn main() {
    let url = serve().await;
    for (book, languages) in
        [("Ulysses", "de-AT"), ("Emma", "de"), ("Candide", "ja, fr;q=0.8"), ("Emma", "ja")]
    {
        let response = request(format!("{url}/borrow/{book}"), languages).await;
        println!("{languages}: {}", response.text().await.expect("a body"));
    }
}

#[cfg(test)]
mod tests {
    use serde_json::Value;
    use status_core::prelude::*;

    use super::*;

    #[test]
    fn every_error_of_the_registry_has_a_translation() {
        let file = toml::de::DeTable::parse(include_str!("errors.toml")).unwrap();
        let declared = file.get_ref()["error"].get_ref().as_array().unwrap();
        assert!(!declared.is_empty());
        for error in declared.iter().map(|error| error.get_ref()) {
            let name = error.get("name").unwrap().get_ref().as_str().unwrap();
            for bundle in &bundles()[1..] {
                let texts =
                    bundle.get_message(name).unwrap_or_else(|| panic!("{}: {name}", bundle.locales[0]));
                assert_eq!(
                    texts.get_attribute("message").is_some(),
                    error.get("message").is_some(),
                    "{name}"
                );
            }
        }
    }

    #[tokio::test]
    async fn a_response_is_in_the_preferred_language_or_in_the_declared_text() {
        let url = serve().await;
        let english = "return a book first; books on loan: 1";
        let cases = [
            (
                "/borrow/Emma",
                "de",
                "de",
                "Zu viele Ausleihen",
                Some("Sie haben bereits ein Buch ausgeliehen."),
            ),
            (
                "/borrow/Ulysses",
                "de-AT",
                "de",
                "Zu viele Ausleihen",
                Some("Sie haben bereits 3 Bücher ausgeliehen."),
            ),
            (
                "/borrow/X",
                "de;q=0.5, ja, fr;q=0.8",
                "fr",
                "Livre introuvable",
                Some("Aucun livre ne s’intitule « X »."),
            ),
            ("/borrow/Dracula", "fr", "fr", "Catalogue indisponible", None),
            ("/nowhere", "de", "de", "Nicht gefunden", None),
            ("/borrow/Emma", "en-GB, de;q=0.9", "en", "Too Many Loans", Some(english)),
            ("/borrow/Emma", "ja, de;q=0", "en", "Too Many Loans", Some(english)),
        ];
        for (path, accepted, language, title, detail) in cases {
            let response = request(format!("{url}{path}"), accepted).await;
            assert_eq!(response.headers()["content-language"], language, "{accepted}");
            assert_eq!(response.headers()["vary"], "Accept-Language");
            let body: Value = response.json().await.unwrap();
            assert_eq!((body["title"].as_str(), body["detail"].as_str()), (Some(title), detail));
        }
    }

    #[tokio::test]
    async fn an_error_without_a_translation_keeps_its_text() {
        let response = request(format!("{}/borrow/%FF", serve().await), "de").await;
        assert_eq!(response.headers()["content-language"], "en");
        assert_eq!(response.json::<Value>().await.unwrap()["title"], "Bad Request");
    }

    #[tokio::test]
    async fn a_typed_client_decodes_each_error_in_each_language() {
        let url = serve().await;
        for language in ["en", "de", "fr"] {
            let error_for = async |book| {
                let response = request(format!("{url}/borrow/{book}"), language).await;
                response.error_for_problem::<BorrowError>().await.unwrap_err().into_error().unwrap()
            };
            assert!(
                matches!(error_for("Ulysses").await, BorrowError::TooManyLoans(error) if error.count == 3)
            );
            assert!(matches!(error_for("X").await, BorrowError::BookNotFound(error) if error.book == "X"));
            assert!(matches!(error_for("Dracula").await, BorrowError::CatalogueDown(_)));
        }
    }
}
