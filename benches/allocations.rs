//! How often each job allocates. Growing a buffer counts as an allocation.

use status_benches::all_work;

const REPETITIONS: usize = 1024;

fn main() {
    println!("| Work | Who | Allocations |\n|---|---|--:|");
    for work in all_work() {
        for (index, contender) in work.contenders.iter().enumerate() {
            let total = allocation_counter::measure(|| (contender.repeat)(REPETITIONS)).count_total;
            let name = if index == 0 { work.name } else { "" };
            println!("| {name} | {} | {:.0} |", contender.name, total as f64 / REPETITIONS as f64);
        }
    }
}
