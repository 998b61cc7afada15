//! Real servers and clients on loopback.

mod actix_errors;
mod body_mappers;
mod client;
mod envelopes;
mod failures;
mod full_stack;
mod harness;
mod layer_cost;
mod log_line;
mod openapi;
mod problem_layer;
mod readiness;
mod rejections;
mod route_helpers;
mod same_responses;
mod same_routes;
