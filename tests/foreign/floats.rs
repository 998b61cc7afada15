//! Floats keep every bit. Built alone, this crate's `serde_json` does not have the feature `float_roundtrip`.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use web::{ErrorRecord, HttpError, RemoteError, StatusError};

web::define_custom_errors! {
    400 => pub(crate) Measured { wide: f64, narrow: f32, nested: BTreeMap<u8, Vec<Option<(f64, u128)>>> },
}

/// Returns finite floats with arbitrary bits, the same ones on every run.
fn floats() -> impl Iterator<Item = f64> {
    let bits = (1..500_u64).map(|index| index.wrapping_mul(0x9E37_79B9_7F4A_7C15));
    let usual = (1..500).map(|index| f64::from(index) / 7.0);
    bits.map(f64::from_bits).filter(|float| float.is_finite()).chain(usual).chain([f64::MAX, 5e-324])
}

#[test]
fn a_response_and_a_record_give_back_the_same_bits() {
    for float in floats() {
        // Through an `f64`, this `f32` would be rounded twice and change.
        let narrow = 7.038_531e-26_f32;
        let nested = BTreeMap::from([(1, alloc::vec![None, Some((float, u128::MAX))])]);
        let sent = Measured::new(float, narrow, nested.clone()).with_extension("extra", float);

        let remote =
            RemoteError::<Measured>::decode(sent.status(), sent.response_headers(), &*sent.problem_json());
        let stored = serde_json::to_string(&sent.to_record()).unwrap();
        let restored = HttpError::from(serde_json::from_str::<ErrorRecord>(&stored).unwrap());
        assert_eq!(restored.to_record(), sent.to_record());
        for error in [remote.into_error().unwrap(), restored.downcast().unwrap()] {
            assert_eq!((error.wide.to_bits(), error.narrow.to_bits()), (float.to_bits(), narrow.to_bits()));
            assert_eq!(error.nested, nested);
            assert_eq!(error.extension("extra").unwrap().as_f64(), Some(float));
            assert_eq!(error.sent().field("wide").unwrap().as_f64(), Some(float));
        }
    }
}
