//! A body back to the typed error, and its field read.
//!
//! The peers get text, which spares them the check for UTF-8 that this library makes.

use std::hint::black_box;

use http_api_problem::HttpApiProblem;
use problem_details::ProblemDetails;
use serde::Deserialize;
use status_core::{RemoteError, StatusError, codes};

use crate::{Contender, OURS, PROBLEM_JSON, TYPE, UserNotFound, Work};

#[derive(Deserialize)]
struct Id {
    id: u64,
}

fn ours(body: &str) -> Option<u64> {
    let headers = black_box([("content-type", PROBLEM_JSON)]);
    Some(RemoteError::<UserNotFound>::decode(codes::NOT_FOUND, headers, body).error()?.id)
}

fn http_api_problem(body: &str) -> Option<u64> {
    let problem: HttpApiProblem = serde_json::from_str(body).ok()?;
    problem.json_value("id").filter(|_| problem.type_url.as_deref() == Some(TYPE))?.as_u64()
}

fn problem_details(body: &str) -> Option<u64> {
    let problem: ProblemDetails<Id> = serde_json::from_str(body).ok()?;
    (problem.r#type?.path() == TYPE).then_some(problem.extensions.id)
}

pub fn work() -> Work {
    let contender = |name, decode: fn(&str) -> Option<u64>| {
        let body = UserNotFound::new(7).problem_json();
        assert_eq!(decode(&body), Some(7), "{name} does other work");
        Contender::new(name, move |_| decode(black_box(&body)))
    };
    Work {
        name: "that body back to the typed error",
        contenders: vec![
            contender(OURS, ours),
            contender("http-api-problem", http_api_problem),
            contender("problem_details", problem_details),
        ],
    }
}
