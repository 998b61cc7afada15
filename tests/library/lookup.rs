//! Finding statuses by code, pattern and words.

use status_core::{Code, StatusInfo, code, lookup};

fn standard(found: Vec<&StatusInfo>) -> Vec<u16> {
    found.iter().filter(|info| info.vendor().is_none()).map(|info| info.code().as_u16()).collect()
}

#[test]
fn a_code_gives_every_meaning_with_the_standard_one_first() {
    let vendors = |code| lookup::by_code(code).iter().map(|info| info.vendor()).collect::<Vec<_>>();
    assert_eq!(vendors(code!(Code, 451)), [None, Some("Microsoft")]);
    assert!([Some("nginx"), Some("Esri")].iter().all(|vendor| vendors(code!(Code, 499)).contains(vendor)));
    assert_eq!(vendors(code!(Code, 471)), []);
}

#[test]
fn patterns_select_codes() {
    let matching = |pattern| standard(lookup::matching(pattern).unwrap());
    assert_eq!(matching("30[12]"), [301, 302]);
    assert_eq!(matching("400-409"), Vec::from_iter(400..=409));
    assert_eq!(matching("1XX"), [100, 101, 102, 103, 104]);
    assert_eq!(matching("[45]0[0-1]"), [400, 401, 500, 501]);
    assert!(lookup::matching("8xx").unwrap().is_empty());
}

#[test]
fn a_malformed_pattern_shows_the_accepted_forms() {
    for pattern in ["", "4x", "4xxx", "30[", "30[]", "30[2-1]", "409-400", "400-", "099", "1000", "4é", "[[["]
    {
        let message = lookup::matching(pattern).unwrap_err().to_string();
        assert!(message.contains("`4xx`, `30[12]` or `400-409`"), "{message}");
    }
}

#[test]
fn search_ranks_names_above_prose_and_may_be_empty() {
    let found = standard(lookup::search("too large"));
    assert_eq!(found[..2], [413, 414]);
    assert!(found.len() > 3, "descriptions match too");
    assert_eq!(lookup::search("TEAPOT")[0].code(), 418);
    assert!(lookup::search("zxqv").is_empty() && lookup::search(" ").is_empty());
}

#[test]
fn a_cache_miss_is_found_as_a_gateway_timeout() {
    assert_eq!(standard(lookup::search("only-if-cached")), [504]);
}

/// `include` takes every entry of a name, so a second number under one would change what a file expands to.
#[test]
fn a_name_stands_for_one_number_and_for_no_vendor() {
    let entries = lookup::matching("xxx").unwrap();
    for one in &entries {
        let is_called = |name: &str| name.replace([' ', '-'], "").eq_ignore_ascii_case(one.name());
        for other in &entries {
            let is_shared = is_called(other.name()) || other.aliases().iter().any(|alias| is_called(alias));
            assert!(!is_shared || one.code() == other.code(), "{}", one.name());
            assert!(!other.vendor().is_some_and(is_called), "{}", one.name());
        }
    }
}

#[test]
fn search_falls_back_to_near_matches() {
    let typos = [
        ("unathorized", 401),
        ("forbiden", 403),
        ("not fuond", 404),
        ("notfuond", 404),
        ("gatewy timout", 504),
    ];
    for (query, code) in typos {
        assert_eq!(lookup::search(query)[0].code(), code, "{query}");
    }
    assert!(lookup::search("4044").is_empty());
    assert!(!standard(lookup::search("teapot")).contains(&404), "an exact match has no near ones beside it");
}

#[test]
fn exactly_the_standard_codes_have_a_frequency() {
    for info in lookup::matching("xxx").unwrap() {
        assert_eq!(info.frequency().is_some(), info.vendor().is_none(), "{}", info.name());
    }
}
