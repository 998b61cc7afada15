//! Finds how much of an error fits into trailers.
//!
//! A client that receives 8 KiB of trailers may fail the call with another code.

use alloc::string::String;
use alloc::vec::Vec;

use http::HeaderMap;
use tonic::Status;

/// Leaves 1 KiB for `:status`, `content-type`, `date` and whatever other layers add.
const MAX_BYTES: usize = 7 << 10;

/// The bytes that HTTP/2 counts for each header, besides its name and its value.
const HEADER_OVERHEAD: usize = 32;

/// This much of the message is kept even if fields must be cut for it.
const MIN_MESSAGE_BYTES: usize = 256;

/// How many fields, extensions, bytes of the message and issues are sent, counted from the start of each.
#[derive(Clone, Copy, Default)]
pub(super) struct Amounts {
    pub fields: usize,
    pub extensions: usize,
    pub message: usize,
    pub issues: usize,
}

type Part = fn(&mut Amounts) -> &mut usize;

/// Each part gets the room that the earlier parts leave. A typed error needs its fields, so they come first.
const BY_PRIORITY: [Part; 4] = [
    |amounts| &mut amounts.fields,
    |amounts| &mut amounts.extensions,
    |amounts| &mut amounts.message,
    |amounts| &mut amounts.issues,
];

impl Amounts {
    /// Returns the names of the parts that were cut, or `None` if nothing was cut.
    pub fn cut_parts(self, all: Amounts) -> Option<String> {
        let parts = [
            ("fields", self.fields < all.fields || self.extensions < all.extensions),
            ("message", self.message < all.message),
            ("issues", self.issues < all.issues),
        ];
        let names: Vec<&str> =
            parts.iter().filter(|(_, is_short)| *is_short).map(|(name, _)| *name).collect();
        (!names.is_empty()).then(|| names.join(", "))
    }
}

/// Returns the largest status that fits, by a binary search over each part.
///
/// The search measures what tonic would write, so it needs no knowledge of protobuf or base64.
pub(super) fn largest(mut all: Amounts, status_with: &dyn Fn(Amounts) -> Status) -> Status {
    let whole = status_with(all);
    if fits(&whole) {
        return whole;
    }
    let mut amounts = Amounts { message: all.message.min(MIN_MESSAGE_BYTES), ..Amounts::default() };
    for part in BY_PRIORITY {
        // Each item takes at least one byte, so more than `MAX_BYTES` items never fit.
        let (mut fitting, mut too_many) = (*part(&mut amounts), MAX_BYTES.min(*part(&mut all)) + 1);
        while fitting + 1 < too_many {
            let middle = fitting.midpoint(too_many);
            *part(&mut amounts) = middle;
            if fits(&status_with(amounts)) {
                fitting = middle;
            } else {
                too_many = middle;
            }
        }
        *part(&mut amounts) = fitting;
    }
    status_with(amounts)
}

fn fits(status: &Status) -> bool {
    let mut trailers = HeaderMap::new();
    status.message().len() + status.details().len() <= MAX_BYTES
        && status.add_header(&mut trailers).is_ok()
        && trailers
            .iter()
            .map(|(name, value)| name.as_str().len() + value.len() + HEADER_OVERHEAD)
            .sum::<usize>()
            <= MAX_BYTES
}
