//! How long each job takes. The contenders take turns, so that a change in the machine's pace hits all alike.
//!
//! An argument runs only the jobs that have it in their name.

use std::time::Instant;

use status_benches::{Contender, all_work};

const ROUNDS: usize = 101;
const REPETITIONS: usize = 1 << 16;

fn nanoseconds(contender: &Contender) -> f64 {
    let started = Instant::now();
    (contender.repeat)(REPETITIONS);
    started.elapsed().as_secs_f64() * 1e9 / REPETITIONS as f64
}

fn main() {
    println!("| Work | Who | Median time | Times ours |\n|---|---|--:|--:|");
    let wanted = std::env::args().skip(1).find(|argument| !argument.starts_with('-')).unwrap_or_default();
    for work in all_work().into_iter().filter(|work| work.name.contains(&wanted)) {
        let rounds: Vec<Vec<f64>> =
            (0..ROUNDS).map(|_| work.contenders.iter().map(nanoseconds).collect()).collect();
        let median = |index: usize| {
            let mut times: Vec<f64> = rounds.iter().map(|round| round[index]).collect();
            times.sort_by(f64::total_cmp);
            times[ROUNDS / 2]
        };
        for (index, contender) in work.contenders.iter().enumerate() {
            let (name, time) = (if index == 0 { work.name } else { "" }, median(index));
            println!("| {name} | {} | {time:.1} ns | {:.2} |", contender.name, time / median(0));
        }
    }
}
