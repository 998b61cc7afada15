//! The work that the benchmarks measure, as this library and each of its peers does it.

mod decode;
mod envelope;
#[cfg(feature = "middleware")]
mod layer;
mod phrase;
mod respond;

use std::hint::black_box;

/// The name of this library among the contenders.
pub const OURS: &str = "status-core";

const TYPE: &str = "/problems/user-not-found";
const TITLE: &str = "User Not Found";
const PROBLEM_JSON: &str = "application/problem+json";

status_core::define_custom_errors! {
    #[message = "no user with id {id}"]
    404 => pub(crate) UserNotFound { id: u64 },
}

/// One job, and those who do it. This library comes first.
pub struct Work {
    /// What is done.
    pub name: &'static str,
    /// Who does it.
    pub contenders: Vec<Contender>,
}

/// One way to do a job.
pub struct Contender {
    /// A crate, or a way to write it by hand.
    pub name: &'static str,
    /// Does the job this many times.
    pub repeat: Box<dyn Fn(usize)>,
}

impl Contender {
    /// The job gets the number of the repetition. What it returns is dropped, and that is timed too.
    fn new<T>(name: &'static str, job: impl Fn(usize) -> T + 'static) -> Self {
        let repeat = move |times| (0..times).for_each(|turn| drop(black_box(job(black_box(turn)))));
        Contender { name, repeat: Box::new(repeat) }
    }
}

/// Every job. It panics if the contenders of one do not give the same result.
pub fn all_work() -> Vec<Work> {
    let mut work = vec![phrase::work(), respond::bare(), respond::with_field(), decode::work()];
    work.extend(envelope::work());
    #[cfg(feature = "middleware")]
    work.extend(layer::work());
    work
}

/// Of an even number of values, the greater of the middle two.
pub fn median(values: impl Iterator<Item = f64>) -> f64 {
    let mut values: Vec<f64> = values.collect();
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}
