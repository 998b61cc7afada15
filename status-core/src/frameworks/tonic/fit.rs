//! How much of an error fits into trailers. A client that gets 8 KiB of them may fail the call with another code.

use alloc::string::String;
use alloc::vec::Vec;

use http::HeaderMap;
use tonic::Status;

/// The other KiB is for `:status`, `content-type`, `date` and whatever other layers add.
const MAX_BYTES: usize = 7 << 10;

/// What HTTP/2 counts for each header besides its name and its value.
const HEADER_OVERHEAD: usize = 32;

/// So much of the message outranks the fields.
const SURE_MESSAGE_BYTES: usize = 256;

/// How many of each are sent, from the start. The message is in bytes.
#[derive(Clone, Copy, Default)]
pub(super) struct Amounts {
    pub fields: usize,
    pub extensions: usize,
    pub message: usize,
    pub issues: usize,
}

type Part = fn(&mut Amounts) -> &mut usize;

/// Each gets what room those before it leave. A typed error needs its fields, so they come first.
const BY_RANK: [Part; 4] = [
    |amounts| &mut amounts.fields,
    |amounts| &mut amounts.extensions,
    |amounts| &mut amounts.message,
    |amounts| &mut amounts.issues,
];

impl Amounts {
    /// The names of the parts that are not whole, if any is not.
    pub fn short_of(self, all: Amounts) -> Option<String> {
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

/// It measures what tonic would write, so it knows nothing of protobuf, base64 or percent-encoding.
pub(super) fn largest(mut all: Amounts, status_with: &dyn Fn(Amounts) -> Status) -> Status {
    let whole = status_with(all);
    if fits(&whole) {
        return whole;
    }
    let mut amounts = Amounts { message: all.message.min(SURE_MESSAGE_BYTES), ..Amounts::default() };
    for part in BY_RANK {
        // Each item takes a byte at least.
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
