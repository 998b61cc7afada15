//! Each limit admits its own value, and refuses one more.

use crate::{assert_only_mistake, mistakes};

const ERROR: &str = "[[error]]\nname = 'Late'\nstatus = 409\n";

#[track_caller]
fn assert_limit(limit: usize, file: impl Fn(usize) -> String, refusal: &str) {
    assert_eq!(mistakes(file(limit)), [""; 0]);
    assert_only_mistake(file(limit + 1), refusal);
}

#[test]
fn a_file_has_at_most_8_mib() {
    assert_limit(8 << 20, |size| ERROR.to_owned() + &"#".repeat(size - ERROR.len()), "larger than 8 MiB");
}

#[test]
fn a_registry_has_at_most_10_000_entries() {
    let file = |count| (0..count).map(|index| format!("[[header]]\nname = 'X{index}'\n")).collect();
    assert_limit(10_000, file, "limit of 10,000 entries");
}

#[test]
fn an_error_has_at_most_64_fields_with_the_common_ones() {
    let fields = |count| (0..count).map(|index| format!("fields.f{index} = 'u8'\n")).collect::<String>();
    assert_limit(64, |count| ERROR.to_owned() + &fields(count), "limit of 64 fields");
    let common = "registry.common_fields.tenant = 'String'\n";
    assert_limit(63, |count| format!("{common}{ERROR}{}", fields(count)), "limit of 64 fields");
}

#[test]
fn types_nest_at_most_8_deep() {
    let file = |depth| format!("{ERROR}fields.a = '{}u8{}'", "Vec<".repeat(depth), ">".repeat(depth));
    assert_limit(8, file, "nested more than 8 deep");
    assert_only_mistake(file(100_000), "nested more than 8 deep");
}

#[test]
fn sets_nest_at_most_32_deep() {
    let sets =
        |depth| (1..=depth).map(|index| format!("S{index} = ['S{}']\n", index - 1)).collect::<String>();
    assert_limit(32, |depth| format!("[sets]\nS0 = ['Gone']\n{}", sets(depth)), "nested more than 32 deep");
}

#[test]
fn templates_nest_at_most_16_deep() {
    for (open, close) in [("[", "]"), ("{ a = ", " }")] {
        let file =
            |depth| format!("envelopes.api.body = {}'{{code}}'{}", open.repeat(depth), close.repeat(depth));
        assert_limit(16, file, "nested more than 16 deep");
    }
}

#[test]
fn deep_toml_is_refused_without_overflowing_the_stack() {
    for opening in ["[", "{ a = "] {
        assert!(!mistakes(format!("{ERROR}causes = {}", opening.repeat(100_000))).is_empty());
    }
    assert!(!mistakes(format!("{ERROR}{}a = 1", "a.".repeat(100_000))).is_empty());
}
