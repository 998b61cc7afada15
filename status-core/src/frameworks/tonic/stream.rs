//! The body of a call that has begun well, and may yet end with a failure in its trailers.

use core::pin::Pin;
use core::task::{Context, Poll};

use bytes::Bytes;
use http::HeaderMap;
use http_body::{Frame, SizeHint};
use tonic::Status;
use tonic::body::Body;

use super::carried::{Carried, DROPPED};
use super::log::settled;
use crate::frameworks::handover;
use crate::server::{Asked, catching};

pub(super) struct Watched {
    pub body: Body,
    pub asked: Asked,
}

impl Watched {
    /// Returns what goes with the trailers from here on.
    fn settle(&self, trailers: &mut HeaderMap, dropped: Option<Carried>) -> Option<Carried> {
        trailers.get(Status::GRPC_STATUS).filter(|&code| code != "0")?;
        // tonic panics on details that are not base64, and a proxy's trailers are anyone's.
        let status = catching(|| Status::from_header_map(trailers)).ok()??;
        let carried = dropped.filter(|carried| carried.belongs_to(&status));
        let Some(settled) = settled(&status, carried.as_ref(), &self.asked) else { return carried };
        _ = settled.add_header(trailers);
        Carried::of(&settled).cloned()
    }
}

impl http_body::Body for Watched {
    type Data = Bytes;
    type Error = Status;

    fn poll_frame(
        mut self: Pin<&mut Self>,
        context: &mut Context<'_>,
    ) -> Poll<Option<Result<Frame<Bytes>, Status>>> {
        let (polled, dropped) = handover::collect(&DROPPED, || Pin::new(&mut self.body).poll_frame(context));
        let (mut trailers, carried) = match polled {
            Ok(Poll::Ready(Some(Ok(frame)))) => match frame.into_trailers() {
                Ok(trailers) => (trailers, dropped),
                Err(data) => return Poll::Ready(Some(Ok(data))),
            },
            Ok(polled) => return polled,
            Err(panic) => {
                self.body = Body::empty();
                let (status, mut trailers) = (Status::from(panic), HeaderMap::new());
                status.add_header(&mut trailers)?;
                (trailers, Carried::of(&status).cloned())
            }
        };
        // For a layer outside this one, which must not log it again.
        if let Some(carried) = self.settle(&mut trailers, carried) {
            handover::offer(&DROPPED, || carried);
        }
        Poll::Ready(Some(Ok(Frame::trailers(trailers))))
    }

    fn is_end_stream(&self) -> bool {
        self.body.is_end_stream()
    }

    fn size_hint(&self) -> SizeHint {
        self.body.size_hint()
    }
}
