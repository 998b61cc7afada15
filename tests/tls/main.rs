//! The retrying client against real TLS servers on loopback.
