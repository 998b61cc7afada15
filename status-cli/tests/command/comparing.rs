//! `http-status diff`.

mod envelopes;

use crate::{command, output, run};

#[test]
fn each_change_is_judged() {
    insta::assert_snapshot!(run(&["diff", "old.toml", "new.toml"], 1));
}

#[test]
fn the_exit_status_says_whether_a_client_breaks() {
    const OLD: &str = "[[error]]\nname = 'Late'\nstatus = 409\ndescription = 'Old words.'\n\
        fields.id = { rust = 'a::Id', json = 'string' }\n[sets]\nAll = ['Late', 'Gone']";
    let cases = [
        ("Old words", "Old words", 0),
        ("Old words", "New words", 0),
        ("409", "409\napp_code = 'L1'\nfields.by = 'u8'", 0),
        (", 'Gone'", "", 0),
        ("'Gone'", "'Gone', 'Locked'", 1),
        ("[[error]]", "registry.type_base = '/other/'\n[[error]]", 1),
        ("a::Id", "b::Id", 0),
        ("'string'", "'integer'", 1),
        ("All", "Every", 1),
    ];
    let folder = tempfile::tempdir().unwrap();
    let [old, new] = ["old.toml", "new.toml"].map(|name| folder.path().join(name));
    std::fs::write(&old, OLD).unwrap();
    for (from, to, status) in cases {
        std::fs::write(&new, OLD.replace(from, to)).unwrap();
        assert!(output(command(&["diff"]).args([&old, &new]), status).contains("breaking change"));
    }
}
