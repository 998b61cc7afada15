//! Errors through a real tonic server, to tonic's client and to Python's.

mod hooks;
mod layers;
mod logging;
mod one_port;
mod proxies;
mod python;
mod receiving;
mod sending;
mod service;

status_core::status_registry!("grpc/errors.toml");
