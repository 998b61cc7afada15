//! Reading and retrying the errors of any API.

mod limits;
mod looping;
mod reading;
mod server;
mod typed;
mod unknown_apis;
mod upstream;
