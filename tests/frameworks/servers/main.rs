//! The same application under five frameworks, on loopback.

mod cases;
mod derived;
mod finishing;
mod harness;
mod own_page;
mod same_responses;
mod under_actix;
mod under_axum;
mod under_poem;
mod under_rocket;
mod under_salvo;
