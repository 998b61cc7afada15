//! Generated code in someone else's crate: the dependency renamed, no `std`, every lint on, and the
//! usual names taken. Two packages compile this file, one for each edition.
//!
//! A doctest finds the registry as the crate does, and puts the call inside a function:
//!
//! ```
//! type Address = std::net::Ipv6Addr;
//!
//! fn main() {
//!     web::status_registry!("../errors.toml");
//!     assert_eq!(errors::Clash::new("a", vec![]).r#match, "a");
//! }
//! ```
#![no_std]
#![deny(warnings, missing_docs, unreachable_pub, unused_qualifications, clippy::pedantic)]

extern crate alloc;

/// Takes every name that generated code might be tempted to use bare.
macro_rules! take_the_usual_names {
    () => {
        take_the_usual_names! {
            Result Ok Err Option Some None String Vec Box Clone Copy Debug Default From Into TryFrom Error Code Send
        }
        #[allow(dead_code)]
        mod core {}
        #[allow(dead_code)]
        mod std {}
        #[allow(dead_code)]
        mod status_core {}
    };
    ($($name:ident)+) => { $(#[allow(dead_code)] struct $name;)+ };
}

/// The standard codes.
pub mod standard {
    take_the_usual_names!();
    web::status_registry!();
}

/// A second registry, from a file.
pub mod own {
    take_the_usual_names!();
    web::status_registry!("../errors.toml");

    /// A type of a field.
    pub type Address = ::core::net::Ipv4Addr;
}

/// Errors declared in Rust.
pub mod declared {
    take_the_usual_names!();

    web::define_custom_errors! {
        420 => EnhanceYourCalm,
        #[message = "{match} is taken"]
        409 => Taken {
            r#match: alloc::string::String,
            value: ::core::option::Option<u8>,
            #[one_of = ["ok", "none"]] index: Outcome,
            #[private] reader: ::core::net::Ipv4Addr,
        },
        #[deprecated = "use `Taken`"]
        409 => Duplicate,
    }

    web::define_error_set! {
        /// Why it failed.
        pub Failure = EnhanceYourCalm | Taken | Duplicate | web::errors::Gone;
    }
}

/// Envelopes, and a derived type.
pub mod derived {
    take_the_usual_names!();

    web::define_custom_errors! {
        #![envelope = "google"]
        404 => NoIndex { uid: u8 },
    }

    web::define_error_set! {
        #![envelope = "google"]
        /// Why it failed.
        pub Lookup = NoIndex | web::errors::Gone | #[cfg(any())] Absent;
    }

    /// Every kind of variant.
    #[derive(::core::fmt::Debug, web::IntoHttpError)]
    #[http(crate = web, envelope = "matrix")]
    pub enum Own<T = u8> {
        /// Declared here.
        #[http(status = 429, message = "{type} is spent")]
        Spent {
            /// Public.
            #[http(public)]
            r#type: T,
            /// A wait.
            #[http(retry_after, header = "X-Wait")]
            index: u8,
            /// Issues.
            #[http(issues)]
            then: alloc::vec::Vec<web::Issue>,
        },
        /// Declared above.
        #[http(as = NoIndex)]
        Mapped(#[http(rename = "uid")] u8),
        /// Another's.
        #[http(transparent)]
        Inner(alloc::boxed::Box<Lookup>),
        /// A plain 500.
        #[deprecated = "use `Spent`"]
        Unmarked,
    }

    impl<T> ::core::fmt::Display for Own<T> {
        fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
            f.write_str("own")
        }
    }

    impl<T: ::core::fmt::Debug> ::core::error::Error for Own<T> {}

    /// Every key that works at run time.
    #[derive(::core::fmt::Debug, web::IntoHttpError)]
    #[http(crate = web, error = false, exhaustive, inspect = Self::log, map = Self::keep)]
    pub enum Late {
        /// From fields.
        #[http(message = "{0:>4} {2:?}", retry = "always")]
        Fields(#[http(status)] u16, #[http(app_code)] u8, #[http(header = "X-All")] [u8; 2]),
        /// With a private field in a hidden message.
        #[http(status = 500, message = "{0}")]
        Hidden(::core::fmt::Error),
        /// A wrapper.
        #[http(transparent, envelope = "text")]
        Wrapper(#[http(source)] Own, #[http(public, rename = "at", header = "X-At")] u8),
    }

    impl Late {
        fn log(_: &Self, _: web::Code) {}

        fn keep(_: &Self, error: web::HttpError) -> web::HttpError {
            error
        }
    }

    impl ::core::fmt::Display for Late {
        fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
            f.write_str("late")
        }
    }
}

/// A re-export of the dependency serves as well.
pub use web as reexported;

/// Calls each macro inside a function, and uses little of what it gives.
#[must_use]
pub fn inside_a_function() -> [web::HttpError; 2] {
    reexported::status_registry!(include = [404, "nginx"]);
    web::define_custom_errors! { 471 => Local { id: u8 } }
    web::define_error_set! { Either = Local | errors::NotFound; }
    [web::HttpError::new(ClientError::ClientClosedRequest), Either::from(Local::new(7)).into()]
}

#[cfg(test)]
mod floats;

#[cfg(test)]
mod tests {
    use web::{RemoteError, StatusError};

    use crate::own::errors::{Clash, Everything};

    #[test]
    fn errors_are_sent_and_read_back() {
        let sent = Clash::new("a", alloc::vec![1]).with_type(crate::own::Address::LOCALHOST);
        let remote =
            RemoteError::<Everything>::decode(sent.status(), sent.response_headers(), &*sent.problem_json());
        assert_eq!(remote.message(), Some("a at 127.0.0.1"));
        assert!(matches!(remote.error(), Some(Everything::Clash(clash)) if clash.r#match == "a"));
    }

    #[test]
    fn a_derived_error_is_sent_in_its_envelope() {
        use crate::derived::{Lookup, Own};

        let spent = web::HttpError::from(Own::Spent { r#type: 7, index: 2, then: alloc::vec![] });
        assert_eq!(
            spent.response_body(),
            r#"{"errcode":"M_LIMIT_EXCEEDED","retry_after_ms":2000,"type":7,"error":"7 is spent"}"#
        );
        let mapped = web::HttpError::from(Own::<u8>::Mapped(3));
        let remote =
            RemoteError::decode(mapped.status(), mapped.response_headers(), &*mapped.response_body());
        assert!(matches!(remote.error(), Some(Lookup::NoIndex(error)) if error.uid == 3));
    }

    #[test]
    fn macros_work_inside_a_function() {
        assert_eq!(crate::inside_a_function().map(|error| error.status().as_u16()), [499, 471]);
        assert_eq!(web::code!(web::Code2xx, 299).as_u16(), 299);
    }
}
