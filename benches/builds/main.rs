//! What the library costs to compile and to link, measured on small crates that cargo builds for real.
//!
//! An argument of `rebuild`, `scaling`, `frameworks`, `derive`, `service`, `cold` or `size` runs only that part.

mod project;
mod sources;

use std::{env, io};

use project::{Cost, Crate, ours};
use sources::Frameworks;
use status_benches::median;

/// The crates take turns, and a ratio is the median of each round's, so that a change in the machine's pace hits all alike.
fn compare(
    work: &str,
    rounds: usize,
    crates: &[(&str, Crate)],
    run: fn(&Crate) -> io::Result<Cost>,
) -> io::Result<()> {
    let mut costs = vec![Vec::new(); crates.len()];
    for _ in 0..rounds {
        for (costs, (_, measured)) in costs.iter_mut().zip(crates) {
            costs.push(run(measured)?);
        }
    }
    println!("\n| {work} | Median time | Times the first | Peak memory |\n|---|--:|--:|--:|");
    for ((name, _), own) in crates.iter().zip(&costs) {
        let seconds = median(own.iter().map(|cost| cost.seconds));
        let ratio = median(own.iter().zip(&costs[0]).map(|(own, first)| own.seconds / first.seconds));
        let megabytes = median(own.iter().map(|cost| cost.megabytes));
        println!("| {name} | {seconds:.3} s | {ratio:.2} | {megabytes:.0} MB |");
    }
    Ok(())
}

fn rebuilds() -> io::Result<()> {
    let crates = [
        ("100 errors in a registry file", sources::in_file(100, Frameworks::None)?),
        ("100 errors in `define_custom_errors!`", sources::in_macro(100)?),
        ("100 errors with thiserror and serde's derives", sources::by_hand(100, Frameworks::None)?),
    ];
    compare("Debug rebuild, not incremental", 21, &crates, Crate::rebuild)
}

fn scaling() -> io::Result<()> {
    let in_file = |errors| sources::in_file(errors, Frameworks::None);
    compare(
        "Debug rebuild of a file",
        5,
        &[("100 errors", in_file(100)?), ("1,000 errors", in_file(1000)?)],
        Crate::rebuild,
    )
}

fn frameworks() -> io::Result<()> {
    let crates = [
        ("100 errors in a registry file", sources::in_file(100, Frameworks::AxumAndUtoipa)?),
        ("100 errors with derives and impls by hand", sources::by_hand(100, Frameworks::AxumAndUtoipa)?),
    ];
    compare("Debug rebuild with axum and utoipa", 11, &crates, Crate::rebuild)
}

fn derives() -> io::Result<()> {
    let crates = [
        ("thiserror alone", sources::plain_enum()?),
        ("with `IntoHttpError`", sources::derived_enum()?),
        ("with api-error's derive", sources::api_error_enum()?),
    ];
    compare("Debug rebuild of an enum of 100 variants, for axum", 41, &crates, Crate::rebuild)
}

fn services() -> io::Result<()> {
    let crates = [
        ("without status-core", sources::service(false)?),
        ("with the feature `axum`", sources::service(true)?),
    ];
    compare(
        "Cold debug build of a service on axum, tokio, serde and thiserror",
        5,
        &crates,
        Crate::cold_build,
    )?;
    for (name, service) in &crates {
        println!("Crates {name}: {}", service.crate_count()?);
    }
    Ok(())
}

fn cold_builds() -> io::Result<()> {
    let crates = [
        ("thiserror, serde with derive, serde_json", sources::by_hand(1, Frameworks::None)?),
        ("status-core", sources::in_macro(1)?),
    ];
    compare("Cold debug build, one error", 7, &crates, Crate::cold_build)
}

fn sizes() -> io::Result<()> {
    let size = |name: &str, dependencies: &str, phrase: &str| {
        let number = "let number = std::env::args().count() as u16 + 403;";
        let source = format!("fn main() {{ {number} println!(\"{{}}\", {phrase}.unwrap_or_default()); }}");
        Crate::new(name, dependencies, "main.rs", &source)?.release_size()
    };
    let without = size("size-without", "", "(number == 404).then_some(\"Not Found\")")?;
    let with = size("size-with", &ours(""), "status_core::Code::new(number).and_then(|code| code.reason())")?;
    println!("\n| Stripped release binary | Bytes |\n|---|--:|\n| without the library | {without} |");
    println!("| calling `reason()` | {with} |\n| growth | {} |", with.saturating_sub(without));
    Ok(())
}

fn main() -> io::Result<()> {
    let wanted = env::args().skip(1).find(|argument| !argument.starts_with('-'));
    let parts: [(&str, fn() -> _); 7] = [
        ("rebuild", rebuilds),
        ("scaling", scaling),
        ("frameworks", frameworks),
        ("derive", derives),
        ("service", services),
        ("cold", cold_builds),
        ("size", sizes),
    ];
    let is_wanted = |name: &str| wanted.as_deref().is_none_or(|wanted| wanted == name);
    parts.into_iter().filter(|(name, _)| is_wanted(name)).try_for_each(|(_, run)| run())
}
