//! Ranks media types by an `Accept` header, as RFC 9110 describes in section 12.5.1.

use alloc::string::String;
use alloc::vec::Vec;

use crate::status::header_syntax::{is_token, unquote};

/// A longer header counts as malformed. A browser sends about 150 bytes.
const MAX_BYTES: usize = 4096;

/// Weights are counted in thousandths.
const FULL_WEIGHT: u16 = 1000;

const WHITESPACE: [char; 2] = [' ', '\t'];

pub(super) struct Accept<'a>(Vec<MediaRange<'a>>);

/// One item of the header, such as `text/*;q=0.5`.
#[derive(Clone)]
struct MediaRange<'a> {
    main_type: &'a str,
    subtype: &'a str,
    /// Every parameter except `q`.
    parameters: Vec<(&'a str, String)>,
    weight: u16,
}

impl<'a> Accept<'a> {
    /// Returns `None` if the header is malformed or too long.
    pub fn parse(header: &'a str) -> Option<Self> {
        let mut rest = Some(header).filter(|header| header.len() <= MAX_BYTES)?;
        let mut ranges = Vec::new();
        loop {
            // A list may have empty items.
            rest = rest.trim_start_matches([' ', '\t', ',']);
            if rest.is_empty() {
                return Some(Accept(ranges));
            }
            ranges.push(MediaRange::take(&mut rest)?);
        }
    }

    /// Returns the weight of the most specific range that matches `content_type`, or 0 if none matches.
    ///
    /// `application/json` matches a `+json` format too, and `application/xml` a `+xml` format, unless the plain type
    /// is itself among `all_offered`.
    pub fn weight(&self, mut content_type: &str, all_offered: &[&str]) -> u16 {
        let Some(offered) = MediaRange::take(&mut content_type) else { return 0 };
        let suffix = offered.subtype.rsplit_once('+').filter(|(_, suffix)| matches!(*suffix, "json" | "xml"));
        let plain =
            suffix.map(|(_, subtype)| MediaRange { main_type: "application", subtype, ..offered.clone() });
        let plain = plain.filter(|plain| {
            let is_plain =
                |mut other| MediaRange::take(&mut other).is_some_and(|other| other.subtype == plain.subtype);
            !all_offered.iter().copied().any(is_plain)
        });
        let rank = |range: &MediaRange<'_>| {
            let is_direct = range.matches(&offered);
            let is_by_suffix =
                range.subtype != "*" && plain.as_ref().is_some_and(|plain| range.matches(plain));
            let specificity =
                (range.main_type != "*", range.subtype != "*", is_direct, range.parameters.len());
            (is_direct || is_by_suffix).then_some((specificity, range.weight))
        };
        self.0.iter().filter_map(rank).max().map_or(0, |(_, weight)| weight)
    }
}

impl<'a> MediaRange<'a> {
    /// Parses the start of `rest`, up to a comma or the end.
    fn take(rest: &mut &'a str) -> Option<Self> {
        let main_type = take_token(rest)?;
        *rest = rest.strip_prefix('/')?;
        let subtype = take_token(rest).filter(|&subtype| main_type != "*" || subtype == "*")?;
        let mut range = MediaRange { main_type, subtype, parameters: Vec::new(), weight: FULL_WEIGHT };
        while let Some(parameter) = rest.trim_start_matches(WHITESPACE).strip_prefix(';') {
            *rest = parameter.trim_start_matches(WHITESPACE);
            // The grammar allows a `;` with no parameter after it.
            let Some(name) = take_token(rest) else { continue };
            *rest = rest.strip_prefix('=')?;
            if name.eq_ignore_ascii_case("q") {
                range.weight = parse_weight(take_token(rest)?)?;
            } else {
                range.parameters.push((name, take_value(rest)?));
            }
        }
        *rest = rest.trim_start_matches(WHITESPACE);
        (rest.is_empty() || rest.starts_with(',')).then_some(range)
    }

    fn matches(&self, offered: &MediaRange<'_>) -> bool {
        let covers = |range: &str, name: &str| range == "*" || range.eq_ignore_ascii_case(name);
        covers(self.main_type, offered.main_type)
            && covers(self.subtype, offered.subtype)
            && self.parameters.iter().all(|(name, value)| offered.has_parameter(name, value))
    }

    fn has_parameter(&self, name: &str, value: &str) -> bool {
        // Every body that this crate renders is UTF-8, whether or not its media type says so.
        if name.eq_ignore_ascii_case("charset") {
            return value.eq_ignore_ascii_case("utf-8");
        }
        self.parameters.iter().any(|own| own.0.eq_ignore_ascii_case(name) && own.1 == value)
    }
}

fn take_token<'a>(rest: &mut &'a str) -> Option<&'a str> {
    let end = rest.find([' ', '\t', ',', ';', '/', '=']).unwrap_or(rest.len());
    let token = Some(&rest[..end]).filter(|token| is_token(token))?;
    *rest = &rest[end..];
    Some(token)
}

/// Takes a token or a quoted string. Both forms of a value are equal.
fn take_value(rest: &mut &str) -> Option<String> {
    let Some(quoted) = rest.strip_prefix('"') else { return take_token(rest).map(String::from) };
    let (value, after) = unquote(quoted);
    *rest = after?;
    Some(value)
}

/// Parses a number from 0 to 1 with at most three decimals.
fn parse_weight(text: &str) -> Option<u16> {
    let (whole, decimals) = text.split_once('.').unwrap_or((text, ""));
    let is_valid = matches!(whole, "0" | "1") && decimals.len() <= 3;
    let weight = alloc::format!("{whole}{decimals:0<3}").parse().ok()?;
    (is_valid && weight <= FULL_WEIGHT).then_some(weight)
}
