//! tonic, with a real server and client.
