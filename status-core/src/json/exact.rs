//! Parses JSON with exact floats.
//!
//! serde_json may get the last bit of a long float wrong, unless its feature `float_roundtrip` is on. That
//! feature would slow down the user's whole program. So JSON with a long float is split here and core
//! parses the floats. All other JSON goes to serde_json.

use alloc::borrow::Cow;

use serde_core::de::value::{MapAccessDeserializer, MapDeserializer, SeqDeserializer};
use serde_core::de::{DeserializeOwned, Deserializer, Error as _, IntoDeserializer, Visitor};
use serde_core::forward_to_deserialize_any;
use serde_json::{Error, Result};

use super::members::{self, items};

/// The deepest nesting that is parsed. serde_json has the same limit.
const MAX_DEPTH: usize = 128;

/// Parses JSON like `serde_json::from_str`, but each float is the nearest one to its digits.
pub(crate) fn from_str<T: DeserializeOwned>(json: &str) -> Result<T> {
    if !has_long_float(json) {
        return serde_json::from_str(json);
    }
    serde_json::from_str::<serde_core::de::IgnoredAny>(json)?;
    // Some types, such as `RawValue`, work only with serde_json's own deserializer.
    T::deserialize(Exact { json: json.trim(), depth: 0 }).or_else(|_| serde_json::from_str(json))
}

/// Returns whether the JSON may have a float with an exponent or with over 15 digits.
///
/// A shorter float is exact in any parser: its digits and its power of ten both fit an `f64`, so one
/// division gives the nearest value. Digits inside strings count too, which costs only time.
pub(crate) fn has_long_float(json: &str) -> bool {
    let (mut digits, mut has_point) = (0, false);
    for byte in json.bytes() {
        match byte {
            b'0'..=b'9' => digits += 1,
            b'.' => has_point = true,
            b'e' | b'E' if digits > 0 => return true,
            _ => (digits, has_point) = (0, false),
        }
        // An integer of 20 digits may not fit 64 bits, and is then read as a float.
        if digits > if has_point { 15 } else { 19 } {
            return true;
        }
    }
    false
}

/// A deserializer of one JSON value.
#[derive(Clone, Copy)]
struct Exact<'de> {
    json: &'de str,
    depth: usize,
}

/// A deserializer of an object's key, which may stand for a number or a boolean.
struct Key<'de>(Cow<'de, str>);

impl<'de> Exact<'de> {
    fn nested(self, json: &'de str) -> Self {
        Exact { json, depth: self.depth + 1 }
    }

    fn map(self) -> MapDeserializer<'de, impl Iterator<Item = (Key<'de>, Exact<'de>)>, Error> {
        let members = members::parse(self.json).unwrap_or_default().into_iter();
        MapDeserializer::new(members.map(move |member| (Key(member.key), self.nested(member.json))))
    }

    fn parser(self) -> serde_json::Deserializer<serde_json::de::StrRead<'de>> {
        serde_json::Deserializer::from_str(self.json)
    }

    fn is_64_bit_integer(self) -> bool {
        self.json.parse::<i64>().is_ok() || self.json.parse::<u64>().is_ok()
    }
}

/// Implements each method by parsing the text in `self.$text`.
macro_rules! parse {
    ($text:tt: $($method:ident $visit:ident)*) => {$(
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
            visitor.$visit(self.$text.parse().map_err(Error::custom)?)
        }
    )*};
}

impl<'de> Deserializer<'de> for Exact<'de> {
    type Error = Error;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        match (self.json.bytes().next(), self.json.parse::<f64>()) {
            _ if self.depth >= MAX_DEPTH => Err(Error::custom("recursion limit exceeded")),
            (Some(b'{'), _) => self.map().deserialize_any(visitor),
            (Some(b'['), _) => {
                let items = items(self.json).unwrap_or_default().into_iter();
                SeqDeserializer::new(items.map(|item| self.nested(item))).deserialize_any(visitor)
            }
            (_, Ok(float)) if float.is_finite() && !self.is_64_bit_integer() => visitor.visit_f64(float),
            _ => self.parser().deserialize_any(visitor),
        }
    }

    /// Parses the digits as an `f32`. Parsing an `f64` and converting that would round twice.
    fn deserialize_f32<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        match self.json.parse::<f32>() {
            Ok(float) if float.is_finite() => visitor.visit_f32(float),
            _ => self.deserialize_any(visitor),
        }
    }

    parse! { json: deserialize_i128 visit_i128 deserialize_u128 visit_u128 }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        if self.json == "null" { visitor.visit_none() } else { visitor.visit_some(self) }
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(self, _: &'static str, visitor: V) -> Result<V::Value> {
        visitor.visit_newtype_struct(self)
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        name: &'static str,
        variants: Names,
        visitor: V,
    ) -> Result<V::Value> {
        if self.depth < MAX_DEPTH && members::parse(self.json).is_some_and(|members| members.len() == 1) {
            visitor.visit_enum(MapAccessDeserializer::new(self.map()))
        } else {
            self.parser().deserialize_enum(name, variants, visitor)
        }
    }

    fn deserialize_ignored_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        visitor.visit_unit()
    }

    forward_to_deserialize_any! {
        bool i8 i16 i32 i64 u8 u16 u32 u64 f64 char str string bytes byte_buf unit unit_struct seq tuple
        tuple_struct map struct identifier
    }
}

type Names = &'static [&'static str];

impl<'de> Deserializer<'de> for Key<'de> {
    type Error = Error;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        visitor.visit_str(&self.0)
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(self, _: &'static str, visitor: V) -> Result<V::Value> {
        visitor.visit_newtype_struct(self)
    }

    fn deserialize_enum<V: Visitor<'de>>(self, _: &'static str, _: Names, visitor: V) -> Result<V::Value> {
        visitor.visit_enum(self.0.into_deserializer())
    }

    parse! { 0:
        deserialize_bool visit_bool deserialize_i8 visit_i8 deserialize_i16 visit_i16 deserialize_i32 visit_i32
        deserialize_i64 visit_i64 deserialize_i128 visit_i128 deserialize_u8 visit_u8 deserialize_u16 visit_u16
        deserialize_u32 visit_u32 deserialize_u64 visit_u64 deserialize_u128 visit_u128
    }

    forward_to_deserialize_any! {
        f32 f64 char str string bytes byte_buf option unit unit_struct seq tuple tuple_struct map struct
        identifier ignored_any
    }
}

impl<'de> IntoDeserializer<'de, Error> for Exact<'de> {
    type Deserializer = Self;

    fn into_deserializer(self) -> Self {
        self
    }
}

impl<'de> IntoDeserializer<'de, Error> for Key<'de> {
    type Deserializer = Self;

    fn into_deserializer(self) -> Self {
        self
    }
}
