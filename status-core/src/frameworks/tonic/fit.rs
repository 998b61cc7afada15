//! Finds how much of an error fits into trailers.
//!
//! A client that receives 8 KiB of trailers may fail the call with another code.

use alloc::string::String;
use alloc::vec::Vec;

use http::{HeaderMap, HeaderName, HeaderValue};
use tonic::Status;

/// Leaves 1 KiB for `:status`, `content-type`, `date` and whatever other layers add.
const MAX_BYTES: usize = 7 << 10;

/// The bytes that HTTP/2 counts for each header, besides its name and its value.
const HEADER_OVERHEAD: usize = 32;

/// This much of the message is kept even if fields must be cut for it.
const MIN_MESSAGE_BYTES: usize = 256;

/// How many fields, extensions, bytes of the message and issues are sent, counted from the start of each.
///
/// Each part gets the room that the earlier parts leave. A typed error needs its fields, so they come first.
pub(super) type Amounts = [usize; 4];

/// Returns the names of the parts that were cut, or an empty string if nothing was cut.
pub(super) fn cut_parts(amounts: Amounts, all: Amounts) -> String {
    let [fields, extensions, message, issues] = core::array::from_fn(|part| amounts[part] < all[part]);
    let parts = [("fields", fields || extensions), ("message", message), ("issues", issues)];
    let names: Vec<&str> = parts.iter().filter(|(_, is_cut)| *is_cut).map(|(name, _)| *name).collect();
    names.join(", ")
}

/// Returns the largest status that fits, by a binary search over each part.
///
/// The search measures what tonic would write, so it needs no knowledge of protobuf or base64.
pub(super) fn largest(all @ [_, _, message, _]: Amounts, status_with: &dyn Fn(Amounts) -> Status) -> Status {
    let whole = status_with(all);
    if fits(&whole) {
        return whole;
    }
    let mut amounts = [0, 0, message.min(MIN_MESSAGE_BYTES), 0];
    for part in 0..all.len() {
        // Each item takes at least one byte, so more than `MAX_BYTES` items never fit.
        let (mut fitting, mut too_many) = (amounts[part], MAX_BYTES.min(all[part]) + 1);
        while fitting + 1 < too_many {
            let middle = fitting.midpoint(too_many);
            amounts[part] = middle;
            if fits(&status_with(amounts)) {
                fitting = middle;
            } else {
                too_many = middle;
            }
        }
        amounts[part] = fitting;
    }
    status_with(amounts)
}

fn fits(status: &Status) -> bool {
    let mut trailers = HeaderMap::new();
    let size =
        |(name, value): (&HeaderName, &HeaderValue)| name.as_str().len() + value.len() + HEADER_OVERHEAD;
    status.message().len() + status.details().len() <= MAX_BYTES
        && status.add_header(&mut trailers).is_ok()
        && trailers.iter().map(size).sum::<usize>() <= MAX_BYTES
}
