use status_core::IntoHttpError;

#[derive(Debug, IntoHttpError)]
#[http(envelope = "open_a", title = "t")]
enum AppError {
    #[http(stauts = 404)]
    Misspelt,
    #[http(status = 204)]
    NoBody,
    #[http(app_code = "x")]
    NoStatus,
    #[http(status = 400, status = 401, retry = "often")]
    Twice,
    #[http(status = 404, message = "no {id} in {shard}")]
    Leaky {
        #[http(public)]
        id: u64,
        shard: String,
    },
    #[http(status = 409)]
    Fields(#[http(public)] u8, #[http(rename = "a")] u8, #[http(header = "Content-Type")] u8, #[http(pubic)] u8),
    #[http(transparent)]
    Pair(u8, u8),
    #[http(as = status_core::errors::Gone, status = 400, message = "{0}")]
    Both(u8),
    #[http]
    Empty,
}

#[derive(Debug, IntoHttpError)]
enum InProblem {
    #[http(status = 409)]
    Collides {
        #[http(public)]
        status: u8,
    },
    #[http(status = StatusCode::NOT_FOUND)]
    Pasted,
}

macro_rules! errors {
    ($($name:ident)*) => {$(
        impl std::fmt::Display for $name {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.write_str("failed")
            }
        }
        impl std::error::Error for $name {}
    )*};
}
errors!(AppError InProblem);

fn main() {
    // The impls are still there, so a use adds no error of its own.
    let _ = status_core::HttpError::from(AppError::Misspelt);
}
