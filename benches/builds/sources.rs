//! The same errors, as this library and its peers write them. Each has a message and one field.

use std::{fs, io};

use crate::project::{Crate, ours};

const THISERROR: &str = "thiserror = '2'\n";
const SERDE: &str = "serde = { version = '1', features = ['derive'] }\nserde_json = '1'\n";
/// With its default features, as a service has it.
const AXUM: &str = "axum = '0.8'\n";
const UTOIPA: &str = "utoipa = '6'\n";

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Frameworks {
    None,
    AxumAndUtoipa,
}

fn each(count: usize, item: impl Fn(usize) -> String) -> String {
    (0..count).map(item).collect()
}

pub fn in_macro(errors: usize) -> io::Result<Crate> {
    let error =
        |n| format!("#[message = \"no thing {n} with id {{id}}\"] 404 => Missing{n} {{ id: u64 }},\n");
    let source = format!("status_core::define_custom_errors! {{\n{}}}", each(errors, error));
    Crate::new(&format!("macro-{errors}"), &ours(""), "lib.rs", &source)
}

pub fn in_file(errors: usize, frameworks: Frameworks) -> io::Result<Crate> {
    let error = |n| {
        let message = format!("no thing {n} with id {{id}}");
        format!("[[error]]\nname = 'Missing{n}'\nstatus = 404\nmessage = '{message}'\nfields.id = 'u64'\n")
    };
    let dependencies = match frameworks {
        Frameworks::None => ours(""),
        Frameworks::AxumAndUtoipa => ours("'axum', 'utoipa'") + AXUM + UTOIPA,
    };
    let source = "status_core::status_registry!(\"errors.toml\");";
    let made = Crate::new(&format!("file-{errors}-{frameworks:?}"), &dependencies, "lib.rs", source)?;
    fs::write(made.0.join("errors.toml"), each(errors, error))?;
    Ok(made)
}

/// With the frameworks, each error has the shortest impl that sends it, and utoipa's derive that describes it.
pub fn by_hand(errors: usize, frameworks: Frameworks) -> io::Result<Crate> {
    let has_frameworks = frameworks == Frameworks::AxumAndUtoipa;
    let error = |n| {
        let derives = "#[derive(Debug, thiserror::Error, serde::Serialize, serde::Deserialize)]";
        let item =
            format!("#[error(\"no thing {n} with id {{id}}\")]\npub struct Missing{n} {{ pub id: u64 }}\n");
        if !has_frameworks {
            return format!("{derives}\n{item}");
        }
        format!(
            "{derives}\n#[derive(utoipa::IntoResponses)]\n#[response(status = 404)]\n{item}\
            impl axum::response::IntoResponse for Missing{n} {{\n\
                fn into_response(self) -> axum::response::Response {{\n\
                    (axum::http::StatusCode::NOT_FOUND, axum::Json(self)).into_response()\n\
                }}\n\
            }}\n"
        )
    };
    let dependencies = [THISERROR, SERDE, AXUM, UTOIPA][..if has_frameworks { 4 } else { 2 }].concat();
    Crate::new(&format!("peers-{errors}-{frameworks:?}"), &dependencies, "lib.rs", &each(errors, error))
}

/// A thiserror enum whose variants are units, tuples and structs in turn. Each sends its `Display` under a 404.
/// A function answers with it, since rustc generates less code for what nothing calls.
fn with_enum(name: &str, dependency: &str, derive: &str, attribute: &str) -> io::Result<Crate> {
    let variant = |n: usize| {
        let (placeholder, fields) = [("", ""), (" {0}", "(u64)"), (" {id}", " { id: u64 }")][n % 3];
        format!("#[error(\"no thing {n}{placeholder}\")] {attribute} Missing{n}{fields},\n")
    };
    let (import, sent) = match derive.rsplit_once("::") {
        Some((_, name)) => (format!("use {derive};\n#[derive({name})]"), "error"),
        None => (String::new(), "error.to_string()"),
    };
    let source = format!(
        "{import}\n#[derive(Debug, thiserror::Error)]\npub enum AppError {{\n{}}}\n\
        pub fn respond(error: AppError) -> axum::response::Response {{\n\
            axum::response::IntoResponse::into_response({sent})\n\
        }}",
        each(100, variant)
    );
    Crate::new(name, &[THISERROR, AXUM, dependency].concat(), "lib.rs", &source)
}

pub fn plain_enum() -> io::Result<Crate> {
    with_enum("enum", "", "", "")
}

pub fn derived_enum() -> io::Result<Crate> {
    with_enum("enum-ours", &ours("'axum'"), "status_core::IntoHttpError", "#[http(status = 404)]")
}

pub fn api_error_enum() -> io::Result<Crate> {
    let dependency = "api-error = { version = '0.1', features = ['axum'] }\n";
    with_enum(
        "enum-api-error",
        dependency,
        "api_error::ApiError",
        "#[api_error(status_code = 404, message(inherit))]",
    )
}

/// A small service on axum, tokio, serde and thiserror. Its error is sent by our derive, or by an impl of its own.
pub fn service(uses_us: bool) -> io::Result<Crate> {
    const SERVICE: &str = r#"
        #[derive(serde::Serialize)]
        struct User { id: u64 }

        async fn user(axum::extract::Path(id): axum::extract::Path<u64>) -> Result<axum::Json<User>, AppError> {
            if id == 1 { Ok(axum::Json(User { id })) } else { Err(AppError::NoUser(id)) }
        }

        #[tokio::main]
        async fn main() -> std::io::Result<()> {
            let app = axum::Router::new().route("/users/{id}", axum::routing::get(user));
            axum::serve(tokio::net::TcpListener::bind("127.0.0.1:0").await?, app).await
        }"#;
    const DERIVED: &str = r#"
        #[derive(Debug, thiserror::Error, status_core::IntoHttpError)]
        enum AppError { #[error("no user {0}")] #[http(status = 404)] NoUser(u64) }"#;
    const BY_HAND: &str = r#"
        #[derive(Debug, thiserror::Error)]
        enum AppError { #[error("no user {0}")] NoUser(u64) }

        impl axum::response::IntoResponse for AppError {
            fn into_response(self) -> axum::response::Response {
                (axum::http::StatusCode::NOT_FOUND, self.to_string()).into_response()
            }
        }"#;
    const OTHERS: &str = "serde = { version = '1', features = ['derive'] }\n\
        tokio = { version = '1', features = ['macros', 'rt-multi-thread'] }\n";
    let (dependency, error) = if uses_us { (ours("'axum'"), DERIVED) } else { (String::new(), BY_HAND) };
    let dependencies = [AXUM, THISERROR, OTHERS, &dependency].concat();
    Crate::new(&format!("service-{uses_us}"), &dependencies, "main.rs", &[SERVICE, error].concat())
}
