//! A body that was rendered at compile time, but for its holes, has the bytes that its template gives.

use proptest::prelude::*;
use status_core::HttpError;
use status_core::prelude::*;
use status_tests::seeded;

use crate::restored;

macro_rules! under {
    ($($module:ident $envelope:literal)*) => {$(
        mod $module {
            use super::*;

            status_core::define_custom_errors! {
                #![registry = "formats/prepared.toml"]
                #![envelope = $envelope]
                #[app_code = "many"] #[message = "at most {max} of \"{name}\""]
                400 => TooMany { #[private] token: u8, max: u64, name: String, param: bool },
                #[message = "{name} is down"]
                503 => Down { name: String },
                409 => Silent { #[one_of = ["read", "write"]] name: Access },
                #[message = "slow down"]
                429 => Slow { #[header = "Retry-After"] max: u64 },
            }

            proptest! {
                #![proptest_config(seeded(32))]

                #[test]
                fn it_has_the_bytes_of_the_template(max: u64, name in "(?s).{0,12}|[0-9]{1,3}|[\\x00!0\"]{0,4}") {
                    let errors: [HttpError; 5] = [
                        TooMany::new(1, max, &name, true).into(),
                        TooMany::new(1, max, &name, false).with_header("Retry-After", "3").into(),
                        Down::new(&name).into(),
                        Silent::new(Access::Write).into(),
                        Slow::new(max % 100).into(),
                    ];
                    for error in errors {
                        // A record has only the template.
                        prop_assert_eq!(error.response_body(), restored(&error).response_body());
                    }
                }
            }
        }
    )*};
}

under! {
    nested "nested" in_text "in_text" cast "cast" number "number" waiting "waiting" zero "zero"
    problem "problem" text "text" oauth2 "oauth2" google "google" jsonapi "jsonapi" openai "openai"
    anthropic "anthropic" stripe "stripe" matrix "matrix" oci "oci" scim "scim" kubernetes "kubernetes" azure "azure"
}
