use status_core::IntoHttpError;

status_core::define_custom_errors! { 404 => NoIndex { uid: String } }

#[derive(Debug)]
struct Opaque;

#[derive(Debug, IntoHttpError)]
enum Mapped {
    #[http(as = NoIndex)]
    Lacks(String),
    #[http(as = NoIndex)]
    Differs { uid: u64 },
    #[http(as = NoIndex)]
    Unsendable { uid: Opaque },
}

#[derive(Debug, IntoHttpError)]
enum Marked {
    #[http(status = 400)]
    Wait(#[http(retry_after)] String),
    #[http(transparent)]
    Foreign(std::io::Error),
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
errors!(Mapped Marked);

fn main() {}
