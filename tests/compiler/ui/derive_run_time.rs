use status_core::{HttpError, IntoHttpError};

#[derive(Debug, IntoHttpError)]
#[http(error = false, exhaustive, status = 400, inspect = |_| ())]
enum Marks {
    Forgotten(std::io::Error),
    #[http(status = 400)]
    Fixed(#[http(status)] u16),
    #[http(status_with = status)]
    Twice(#[http(status)] u16),
    #[http(title = "Late")]
    Titled(#[http(status)] u16),
    #[http(transparent)]
    Wrapper(#[http(source)] HttpError, #[http(status)] u16, #[http(source)] HttpError),
    #[http(transparent, headers = { Content-Length = 1 })]
    Framed(HttpError),
    #[http(status = 400, message = "{1:?}")]
    Unknown(u8),
    #[http(status = 400, message = "{}")]
    Unnamed { id: u8 },
}

#[derive(Debug, IntoHttpError)]
#[http(error = false)]
enum Types {
    Status(#[http(status)] String),
    #[http(status = 400)]
    Code(#[http(app_code)] Vec<u8>),
    #[http(status = 400, message = "{0}")]
    Message(Vec<u8>),
}

impl std::fmt::Display for Marks {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        Types::Message(Vec::new()).fmt(f)
    }
}

impl std::fmt::Display for Types {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("failed")
    }
}

#[derive(Debug, status_core::IntoHttpError)]
#[http(error = false, expose)]
struct UnmarkedStatus {
    status: u16,
}

impl std::fmt::Display for UnmarkedStatus {
    fn fmt(&self, _: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        Ok(())
    }
}

fn main() {}
