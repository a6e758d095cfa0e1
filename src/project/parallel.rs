//! Spreads work over the cores, on threads that live for one phase of one build.

use std::collections::VecDeque;
use std::panic::resume_unwind;
use std::sync::{Condvar, Mutex, OnceLock, PoisonError};

/// A thread costs more to start than a few small files cost to declare.
pub fn threads_for(items: usize) -> usize {
    static CORES: OnceLock<usize> = OnceLock::new();
    let cores = CORES.get_or_init(|| {
        let asked = std::env::var("JSDOC_DTS_THREADS").ok().and_then(|count| count.parse().ok());
        asked.unwrap_or_else(|| std::thread::available_parallelism().map_or(1, usize::from).min(16))
    });
    (items / 2).min(*cores).max(1)
}

/// Jobs that may find more jobs.
pub struct Queue<T> {
    state: Mutex<State<T>>,
    changed: Condvar,
}

struct State<T> {
    jobs: VecDeque<T>,
    running: usize,
    waiting: usize,
}

/// One thread's hold on a queue. It counts as running until it asks for the next job, or is dropped by a panic.
pub struct Worker<'q, T> {
    queue: &'q Queue<T>,
    /// Neighbours in the list import the same files and write to the same folder, so threads start from both ends.
    from_back: bool,
    is_running: bool,
}

/// Calls `work` once on each thread, this one included, and joins what the calls return.
pub fn drain<T: Send, R: Send>(jobs: Vec<T>, threads: usize, work: impl Fn(Worker<T>) -> Vec<R> + Sync) -> Vec<R> {
    let queue =
        Queue { state: Mutex::new(State { jobs: jobs.into(), running: 0, waiting: 0 }), changed: Condvar::new() };
    let run = &|index: usize| work(Worker { queue: &queue, from_back: index % 2 == 1, is_running: false });
    std::thread::scope(|scope| {
        // Where the system grants no more threads, fewer do the work.
        let spawn = |index| std::thread::Builder::new().spawn_scoped(scope, move || run(index)).ok();
        let others: Vec<_> = (1..threads).map_while(spawn).collect();
        let mut results = run(0);
        for other in others {
            results.extend(other.join().unwrap_or_else(|panic| resume_unwind(panic)));
        }
        results
    })
}

/// Keeps the order of `items`.
pub fn map<T: Send, R: Send>(items: Vec<T>, work: impl Fn(T) -> R + Sync) -> Vec<R> {
    let threads = threads_for(items.len());
    let jobs = items.into_iter().enumerate().collect();
    let mut results = drain(jobs, threads, |worker| worker.map(|(index, item)| (index, work(item))).collect());
    results.sort_unstable_by_key(|(index, _)| *index);
    results.into_iter().map(|(_, result)| result).collect()
}

impl<T> Worker<'_, T> {
    pub fn add(&self, job: T) {
        let mut state = self.queue.state.lock().unwrap();
        state.jobs.push_back(job);
        if state.waiting > 0 {
            self.queue.changed.notify_one();
        }
    }
}

impl<T> Iterator for Worker<'_, T> {
    type Item = T;

    fn next(&mut self) -> Option<T> {
        let mut state = self.queue.state.lock().unwrap();
        state.running -= usize::from(std::mem::take(&mut self.is_running));
        while state.jobs.is_empty() && state.running > 0 {
            state.waiting += 1;
            state = self.queue.changed.wait(state).unwrap();
            state.waiting -= 1;
        }
        let job = if self.from_back { state.jobs.pop_back() } else { state.jobs.pop_front() };
        self.is_running = job.is_some();
        state.running += usize::from(self.is_running);
        job
    }
}

impl<T> Drop for Worker<'_, T> {
    fn drop(&mut self) {
        self.queue.state.lock().unwrap_or_else(PoisonError::into_inner).running -= usize::from(self.is_running);
        self.queue.changed.notify_all();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn jobs_that_jobs_add_are_all_done_once() {
        let mut done = drain(vec![1], 4, |mut worker| {
            let mut done = Vec::new();
            while let Some(job) = worker.next() {
                [2 * job, 2 * job + 1].into_iter().filter(|next| *next < 1000).for_each(|next| worker.add(next));
                done.push(job);
            }
            done
        });
        done.sort_unstable();
        assert_eq!(done, (1..1000).collect::<Vec<_>>());
    }

    #[test]
    fn a_panic_reaches_the_caller_and_leaves_no_thread_waiting() {
        let run =
            || drain((0..9).collect(), 4, |worker| worker.inspect(|job| assert_ne!(*job, 5)).collect::<Vec<i32>>());
        assert!(std::panic::catch_unwind(run).is_err());
    }
}
