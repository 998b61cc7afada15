//! What other people's clients and validators make of our output.

mod clients;
mod file_schema;
