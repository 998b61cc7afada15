status_core::define_custom_errors! {
    400 => BadFilter(String),
    500 => Database { #[from] cause: String },
    #[message = "no user {id:?}"]
    404 => UserNotFound { id: u64 },
}

status_core::define_error_set! {
    #![envelop = "openai"]
    Failure = #[deprecated] BadFilter;
}

fn main() {}
