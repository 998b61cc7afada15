//! The layers for tower services. Users find them in the module `middleware`.

mod body;
mod finish;
mod guard;
mod map_body;
mod problem;
mod success;
mod when;

use alloc::boxed::Box;
use core::pin::Pin;

pub use body::Body;
pub use finish::{Finished, OnFinish, OnFinishLayer, on_finish};
pub use guard::{Verdict, async_guard, guard};
pub use map_body::{AsyncMapBody, AsyncMapBodyLayer, MapBody, MapBodyLayer, async_map_body, map_body};
pub use problem::{ProblemLayer, ProblemService};
pub use success::{UnknownContentType, content_type, success_status};
pub use when::{When, WhenLayer, when};

pub use crate::server::{Customized, RequestHead};

type BoxFuture<T> = Pin<Box<dyn Future<Output = T> + Send>>;
