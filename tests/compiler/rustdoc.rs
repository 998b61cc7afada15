//! The generated documentation, as files and in a browser.

use std::fs;
use std::process::Command;

use crate::project::{Project, target};

const DESCRIPTION: &str = r#"Takes <script>alert(1)</script>, a Vec<T>, [brackets], a | pipe and *stars* at https://example.com/bare.

```
panic!("fenced");
```

    panic!("indented");

# Not a heading

- `inline code`
- a [link](https://example.com/linked)"#;

fn page(path: &str) -> String {
    fs::read_to_string(target().join("doc").join(path)).unwrap()
}

#[test]
fn descriptions_stay_text_and_make_no_doctest_and_no_warning() {
    let project = Project::new("described");
    let comment: String = DESCRIPTION.lines().map(|line| format!("/// {line}\n")).collect();
    let declared = format!("status_core::define_custom_errors! {{\n{comment}409 => InRust }}");
    project.write("app/src/lib.rs", &format!("status_core::status_registry!(\"errors.toml\");\n{declared}"));
    let prose = format!("description = '''\n{DESCRIPTION}'''\n");
    let entries = [
        format!("[[status]]\ncode = 420\nname = 'Calm'\nphrase = '<b> [c] | \"d'\n{prose}"),
        format!("[[error]]\nname = 'InFile'\nstatus = 409\ntitle = '<b> [c] | `d'\n{prose}"),
        format!("[error.fields.id]\ntype = 'u8'\n{prose}"),
        format!("[[header]]\nname = 'X-A'\n{prose}"),
        format!("[sets.All]\nmembers = ['InFile']\n{prose}"),
    ];
    project.write("app/errors.toml", &entries.concat());
    assert_eq!(project.cargo("doc --no-deps").success(), "");
    assert!(project.cargo("test --doc").success().contains("running 0 tests"));

    let pages =
        ["struct.InRust", "enum.Status", "errors/struct.InFile", "errors/enum.All", "headers/enum.Header"];
    for html in pages.map(|name| page(&format!("described/{name}.html"))) {
        let expected = [
            "&lt;script&gt;alert(1)&lt;/script&gt;, a Vec&lt;T&gt;, [brackets], a | pipe and *stars*",
            "<pre class=\"language-text\"><code>panic!(&quot;fenced&quot;);",
            "<pre class=\"language-text\"><code>panic!(&quot;indented&quot;);",
            "<p># Not a heading</p>",
            "<li><code>inline code</code></li>",
            "<a href=\"https://example.com/linked\">link</a>",
        ];
        expected.iter().for_each(|part| assert!(html.contains(part), "{part} is not in {html}"));
        assert!(!html.contains("<script>alert") && !html.contains("<b>"));
    }
}

/// The page once its scripts have run.
fn browse(project: &Project, page: &str) -> String {
    let mut browser = Command::new(std::env::var_os("CHROMIUM").unwrap_or("chromium".into()));
    browser.args(["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync"]);
    browser.args(["--disable-background-networking", "--disable-component-update"]);
    browser.args(["--virtual-time-budget=20000", "--dump-dom"]);
    // Chromium refuses to start as root with its sandbox on.
    if Command::new("id").arg("-u").output().is_ok_and(|id| id.stdout == b"0\n") {
        browser.arg("--no-sandbox");
    }
    browser.arg(format!("--user-data-dir={}", project.0.join("profile").display()));
    let output =
        browser.arg(format!("file://{}/doc/{page}", target().display())).output().expect("chromium starts");
    String::from_utf8_lossy(&output.stdout).into()
}

#[test]
#[ignore = "needs Chromium, on the PATH or named by CHROMIUM"]
fn the_search_finds_a_status_by_its_number_and_by_a_former_phrase() {
    let project = Project::new("searched");
    let source =
        "status_core::status_registry!(); status_core::define_custom_errors! { 420 => EnhanceYourCalm }";
    project.write("app/src/lib.rs", source);
    project.cargo("doc --no-deps").success();
    let cases = [
        ("404", "errors/struct.NotFound.html"),
        ("301", "enum.Status.html#variant.MovedPermanently"),
        ("420", "struct.EnhanceYourCalm.html"),
        ("Payload%20Too%20Large", "errors/struct.ContentTooLarge.html"),
    ];
    for (query, item) in cases {
        let dom = browse(&project, &format!("searched/index.html?search={query}"));
        let results = dom.split_once("search-results").map_or("", |(_, results)| results);
        assert!(results.contains(&format!("searched/{item}")), "{query} found {results}");
    }
}

#[test]
fn the_example_on_the_page_of_each_error_compiles_and_holds() {
    let project = Project::new("exemplified");
    let declarations = "status_core::status_registry!(\"errors.toml\");";
    project.write("app/src/lib.rs", declarations);
    let registry = "errors.Calm = 420
        [errors.Full]
        status = 409
        fields = { name = 'String', tags = 'Vec<Option<String>>', ratio = 'f64', url = 'Option<String>', mode.one_of = ['on'] }";
    project.write("app/errors.toml", registry);
    project.cargo("doc --no-deps").success();

    let example = |name: &str| {
        let html = page(&format!("exemplified/errors/struct.{name}.html"));
        let code = html.split_once("language-text\"><code>").unwrap().1.split_once("</code>").unwrap().0;
        assert!(code.contains(&format!("{name}::new(")), "{code}");
        format!("#[test] fn {}() {{ use errors::*; {} }}", name.to_lowercase(), code.replace("&quot;", "\""))
    };
    project.write("app/src/lib.rs", &[declarations, &example("Calm"), &example("Full")].concat());
    assert!(project.cargo("test --lib").success().contains("2 passed"));
}
