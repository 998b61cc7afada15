//! An error, from its constructor to an axum response.

use std::io::Write;

use axum::Json;
use axum::body::Body;
use axum::response::{IntoResponse, Response};
use http::header::CONTENT_TYPE;
use http::{HeaderValue, StatusCode, Uri};
use http_api_problem::HttpApiProblem;
use problem_details::ProblemDetails;
use serde::Serialize;
use serde_json::Value;
use status_core::errors::NotFound;

use crate::{Contender, OURS, PROBLEM_JSON, TITLE, TYPE, UserNotFound, Work};

/// The same error through the renderer of envelopes, to show what the tuned one is kept for.
mod preset {
    status_core::define_custom_errors! {
        #![envelope = "problem"]
        #[message = "no user with id {id}"]
        404 => pub(crate) UserNotFound { id: u64 },
    }
}

#[derive(Debug, thiserror::Error)]
enum HandWritten {
    #[error("not found")]
    NotFound,
    #[error("no user with id {id}")]
    UserNotFound { id: u64 },
}

#[derive(Default, Serialize)]
struct HandWrittenBody {
    #[serde(skip_serializing_if = "Option::is_none")]
    r#type: Option<&'static str>,
    title: &'static str,
    status: u16,
    #[serde(skip_serializing_if = "Option::is_none")]
    detail: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    id: Option<u64>,
}

/// It leaves the type at `application/json`, as is usual, which spares it a little work.
impl IntoResponse for HandWritten {
    fn into_response(self) -> Response {
        let body = match self {
            Self::NotFound => HandWrittenBody { title: "Not Found", status: 404, ..Default::default() },
            Self::UserNotFound { id } => HandWrittenBody {
                r#type: Some(TYPE),
                title: TITLE,
                status: 404,
                detail: Some(self.to_string()),
                id: Some(id),
            },
        };
        (StatusCode::NOT_FOUND, Json(body)).into_response()
    }
}

#[derive(Serialize)]
struct Id {
    id: u64,
}

fn floor(body: impl Into<Body>) -> Response {
    let mut response = Response::new(body.into());
    *response.status_mut() = StatusCode::NOT_FOUND;
    response.headers_mut().insert(CONTENT_TYPE, const { HeaderValue::from_static(PROBLEM_JSON) });
    response
}

/// Gathers contenders, and checks that each sends the status and the JSON that the first does.
#[derive(Default)]
pub struct Lineup {
    pub contenders: Vec<Contender>,
    first: Option<(StatusCode, Value)>,
}

impl Lineup {
    pub fn with(mut self, name: &'static str, respond: impl Fn(u64) -> Response + 'static) -> Self {
        let (head, body) = respond(7).into_parts();
        let runtime = tokio::runtime::Builder::new_current_thread().build().expect("a runtime");
        let bytes = runtime.block_on(axum::body::to_bytes(body, usize::MAX)).expect("a whole body");
        let sent = (head.status, serde_json::from_slice(&bytes).expect("JSON"));
        assert_eq!(*self.first.get_or_insert(sent.clone()), sent, "{name} does other work");
        self.contenders.push(Contender::new(name, move |turn| respond(turn as u64 % 1024)));
        self
    }
}

pub fn bare() -> Work {
    let lineup = Lineup::default()
        .with(OURS, |_| NotFound::new().into_response())
        .with("floor", |_| floor(r#"{"title":"Not Found","status":404}"#))
        .with("hand-written", |_| HandWritten::NotFound.into_response())
        .with("http-api-problem", |_| HttpApiProblem::with_title(StatusCode::NOT_FOUND).into_response())
        .with("problem_details", |_| ProblemDetails::from_status_code(StatusCode::NOT_FOUND).into_response());
    Work { name: "bare 404 to an axum response", contenders: lineup.contenders }
}

pub fn by_http_api_problem(id: u64) -> Response {
    let problem = HttpApiProblem::new(StatusCode::NOT_FOUND).type_url(TYPE).title(TITLE);
    problem.detail(format!("no user with id {id}")).value("id", &id).into_response()
}

pub fn with_field() -> Work {
    let mut preformatted = Vec::new();
    let detail = r#""detail":"no user with id 7""#;
    _ = write!(preformatted, r#"{{"type":"{TYPE}","title":"{TITLE}","status":404,{detail},"id":7}}"#);
    let problem_type = Uri::from_static(TYPE);
    let lineup = Lineup::default()
        .with(OURS, |id| UserNotFound::new(id).into_response())
        .with("the preset `problem`", |id| preset::UserNotFound::new(id).into_response())
        .with("floor", move |_| floor(preformatted.clone()))
        .with("hand-written", |id| HandWritten::UserNotFound { id }.into_response())
        .with("http-api-problem", by_http_api_problem)
        .with("problem_details", move |id| {
            let problem = ProblemDetails::new().with_type(problem_type.clone()).with_title(TITLE);
            let problem =
                problem.with_status(StatusCode::NOT_FOUND).with_detail(format!("no user with id {id}"));
            problem.with_extensions(Id { id }).into_response()
        });
    Work { name: "message and one `u64` field to an axum response", contenders: lineup.contenders }
}
