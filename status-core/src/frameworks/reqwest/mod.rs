//! Decodes reqwest's error responses into `RemoteError`.

mod errors;
#[cfg(all(feature = "reqwest-middleware", not(target_arch = "wasm32")))]
pub(crate) mod retry;

use alloc::boxed::Box;
use alloc::vec::Vec;
// A browser's response cannot leave its thread. `Sized` stands for no bound.
#[cfg(not(target_arch = "wasm32"))]
use core::marker::Send as SendIfNative;
#[cfg(target_arch = "wasm32")]
use core::marker::Sized as SendIfNative;

use reqwest::Response;
use reqwest::header::CONTENT_TYPE;

use super::secrets::urls::public_part;
use super::secrets::without_secrets;
use crate::client::{Transport, response};
use crate::status::header_syntax::is_problem_json;
use crate::{Code, Decodable, RemoteError, codes};

/// Like reqwest's `error_for_status`, but also reads and decodes the body. This trait is in the prelude.
///
/// ```no_run
/// use status_core::{errors::NotFound, prelude::*};
///
/// # async fn get(url: &str) -> reqwest::Result<()> {
/// match reqwest::get(url).await?.error_for_problem::<NotFound>().await {
///     Ok(response) => println!("{}", response.text().await?),
///     Err(remote) if remote.error().is_some() => println!("there is no such page"),
///     Err(remote) => println!("{remote}"),
/// }
/// # Ok(()) }
/// ```
pub trait ErrorForProblem: Sized + sealed::Sealed {
    /// Returns a 2xx response with its body unread, and decodes any other response as an error.
    ///
    /// Unlike `error_for_status`, this treats a 3xx as an error. If you sent a conditional request,
    /// check for a 304 first.
    ///
    /// At most 1 MiB is read. If the body breaks off, the status and the bytes that arrived are kept.
    /// A problem document with a 2xx that is not standard, such as 299, is an error too.
    ///
    /// In WebAssembly the future is not `Send`, and reqwest gives the body whole or not at all.
    ///
    /// ```
    /// use status_core::{errors::NotFound, prelude::*};
    ///
    /// # #[tokio::main(flavor = "current_thread")] async fn main() {
    /// let head = http::Response::builder().status(404).header("content-type", "text/plain");
    /// let response = reqwest::Response::from(head.body("no such page").unwrap());
    ///
    /// let remote = response.error_for_problem::<NotFound>().await.unwrap_err();
    /// assert_eq!(remote.error().unwrap().message(), "no such page");
    /// # }
    /// ```
    fn error_for_problem<E: Decodable>(
        self,
    ) -> impl Future<Output = Result<Self, RemoteError<E>>> + SendIfNative;
}

impl ErrorForProblem for Response {
    async fn error_for_problem<E: Decodable>(mut self) -> Result<Self, RemoteError<E>> {
        let code = code_of(&self);
        let content_type = self.headers().get(CONTENT_TYPE).and_then(|value| value.to_str().ok());
        if code.is_success() && (code.is_standard() || !content_type.is_some_and(is_problem_json)) {
            return Ok(self);
        }
        let (headers, url) = (core::mem::take(self.headers_mut()), public_part(self.url()));
        let (body, error) = read_body(self).await;
        let mut raw = response::Response::new(code, headers.iter(), &body);
        raw.is_cut |= error.is_some();
        let cause = error.map(|error| without_secrets(Box::new(error)).into());
        Err(RemoteError::from_response(raw).with_transport(Transport { url, cause, ..Transport::default() }))
    }
}

fn code_of(response: &Response) -> Code {
    Code::new(response.status().as_u16()).unwrap_or(codes::BAD_GATEWAY)
}

/// Returns the body, and the error if it broke off. One byte over the limit is kept, to show that there was more.
#[cfg(not(target_arch = "wasm32"))]
async fn read_body(mut response: Response) -> (Vec<u8>, Option<reqwest::Error>) {
    use crate::client::MAX_BODY_BYTES;

    let mut body = Vec::new();
    while body.len() <= MAX_BODY_BYTES {
        match response.chunk().await {
            Ok(Some(chunk)) => body.extend(&chunk[..chunk.len().min(MAX_BODY_BYTES + 1 - body.len())]),
            Ok(None) => break,
            Err(error) => return (body, Some(error)),
        }
    }
    (body, None)
}

/// Returns the whole body, or the error. Reading in parts would need reqwest's feature `stream`, which adds crates
/// and JavaScript to every page.
#[cfg(target_arch = "wasm32")]
async fn read_body(response: Response) -> (Vec<u8>, Option<reqwest::Error>) {
    response.bytes().await.map_or_else(|error| (Vec::new(), Some(error)), |body| (body.into(), None))
}

mod sealed {
    pub trait Sealed {}
    impl Sealed for reqwest::Response {}
}
