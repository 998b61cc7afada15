//! The manual's TOML and links. Its Rust examples are the doctests of this package and of tests/frameworks.

use std::fs;
use std::path::{Path, PathBuf};

use status_registry::source::Source;
use status_registry::{ERROR_KEYS, FIELD_KEYS, STATUS_FACT_KEYS, check_source, lint};

fn checkout() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..")
}

fn read(path: impl AsRef<Path>) -> String {
    fs::read_to_string(checkout().join(path)).unwrap().replace("\r\n", "\n")
}

fn pages() -> Vec<PathBuf> {
    let docs = checkout().join("docs").read_dir().unwrap().map(|page| page.unwrap().path());
    docs.chain([checkout().join("README.md")]).collect()
}

fn toml_blocks(page: &str) -> Vec<&str> {
    page.split("```toml\n").skip(1).map(|rest| rest.split_once("```").unwrap().0).collect()
}

#[test]
fn every_toml_example_is_a_registry_without_a_mistake_or_a_warning() {
    let pages: Vec<String> = pages().iter().map(read).collect();
    let blocks: Vec<&str> = pages.iter().flat_map(|page| toml_blocks(page)).collect();
    assert!(blocks.len() > 5);
    for block in blocks {
        let checked = check_source(&Source::new("example", block));
        let remarks = [checked.diagnostics, lint::warnings(&checked.registry)].concat();
        assert!(remarks.is_empty(), "{block}\n{remarks:#?}");
    }
}

#[test]
fn the_rust_examples_compile_against_the_registry_that_the_readme_shows() {
    assert_eq!(toml_blocks(&read("README.md")), [read("tests/errors.toml")]);
    assert_eq!(toml_blocks(&read("docs/client.md")), [read("tests/acme.toml")]);
    assert_eq!(read("tests/frameworks/errors.toml"), read("tests/errors.toml"));
}

#[test]
fn every_page_is_listed_and_tested_and_its_links_lead_somewhere() {
    for page in pages() {
        let name = page.file_name().unwrap().to_str().unwrap();
        let doctests = read("tests/src/lib.rs") + &read("tests/frameworks/lib.rs");
        assert!(doctests.contains(name), "{name} has no doctests");
        assert!(
            name == "README.md" || read("README.md").contains(&format!("(docs/{name})")),
            "{name} is not listed"
        );
        for target in read(&page).split("](").skip(1).filter_map(|rest| rest.split([')', '#']).next()) {
            assert!(
                target.starts_with("https://") || page.parent().unwrap().join(target).exists(),
                "{name}: {target}"
            );
        }
    }
}

#[test]
fn every_key_of_the_registry_is_described() {
    let page = read("docs/registry.md");
    for key in [&ERROR_KEYS.concat(), FIELD_KEYS, STATUS_FACT_KEYS].concat() {
        assert!(page.contains(&format!("`{key}`")), "{key}");
    }
}
