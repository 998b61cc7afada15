//! How long each job takes. The contenders take turns, so that a change in the machine's pace hits all alike.
//!
//! An argument runs only the jobs that have it in their name.

use std::time::Instant;

use status_benches::{Contender, all_work, median};

const ROUNDS: usize = 101;
const REPETITIONS: usize = 1 << 16;
const REPETITIONS_OVER_A_MICROSECOND: usize = 1 << 12;

fn nanoseconds(contender: &Contender, repetitions: usize) -> f64 {
    let started = Instant::now();
    (contender.repeat)(repetitions);
    started.elapsed().as_secs_f64() * 1e9 / repetitions as f64
}

fn main() {
    println!("| Work | Who | Median time | Times ours |\n|---|---|--:|--:|");
    let wanted = std::env::args().skip(1).find(|argument| !argument.starts_with('-')).unwrap_or_default();
    for work in all_work().into_iter().filter(|work| work.name.contains(&wanted)) {
        let is_slow = |contender| nanoseconds(contender, REPETITIONS_OVER_A_MICROSECOND) > 1000.0;
        let repetitions =
            if work.contenders.iter().any(is_slow) { REPETITIONS_OVER_A_MICROSECOND } else { REPETITIONS };
        let round = |_| work.contenders.iter().map(|contender| nanoseconds(contender, repetitions)).collect();
        let rounds: Vec<Vec<f64>> = (0..ROUNDS).map(round).collect();
        for (index, contender) in work.contenders.iter().enumerate() {
            let name = if index == 0 { work.name } else { "" };
            let time = median(rounds.iter().map(|round| round[index]));
            let ratio = median(rounds.iter().map(|round| round[index] / round[0]));
            println!("| {name} | {} | {time:.1} ns | {ratio:.2} |", contender.name);
        }
    }
}
