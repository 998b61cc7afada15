#[derive(Debug, status_core::IntoHttpError)]
#[http(status = 404)]
struct NoError;

impl std::fmt::Display for NoError {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("failed")
    }
}

fn main() {
    // The impls are still there, so a use adds no error of its own.
    let _ = status_core::HttpError::from(NoError);
}
