//! Real servers and clients on loopback.

mod actix_errors;
mod alternatives;
mod body_mappers;
mod client;
mod envelopes;
mod failures;
mod full_stack;
mod grpc_calls;
mod harness;
mod hooks;
mod layer_cost;
mod log_line;
mod openapi;
mod problem_layer;
mod readiness;
mod rejections;
mod relayed;
mod route_helpers;
mod same_responses;
mod same_routes;
mod tower_errors;
