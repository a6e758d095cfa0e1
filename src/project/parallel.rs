//! Spreads one phase of a build over the cores.

use super::pool::{self, Team};
use crate::base::ColdSort;
use std::collections::VecDeque;
use std::sync::{Condvar, Mutex, PoisonError};
use std::time::{Duration, Instant};

/// Waking a thread costs about as much as a small file does, so each must find this many jobs.
const JOBS_FOR_A_THREAD: usize = 2;

/// A new thread also has a heap to set up, and works out again the types that the others know. So after the second, each
/// must find this many jobs, or else the phase must have shown by its length that its jobs are large.
const JOBS_FOR_A_NEW_THREAD: usize = 32;
const TIME_FOR_A_NEW_THREAD: Duration = Duration::from_millis(16);

/// Jobs that may find more jobs.
pub struct Queue<T> {
    state: Mutex<State<T>>,
    changed: Condvar,
    most_threads: usize,
    started: Instant,
}

struct State<T> {
    jobs: VecDeque<T>,
    hired: usize,
    joined: usize,
    running: usize,
    waiting: usize,
}

/// One thread's hold on a queue. It counts as running until it asks for the next job, or is dropped by a panic.
pub struct Worker<'q, T> {
    queue: &'q Queue<T>,
    team: &'q Team<'q>,
    /// Neighbours in the list import the same files and write to the same folder, so threads start from both ends.
    from_back: bool,
    is_running: bool,
}

/// Calls `work` once on each thread, this one included, and joins what the calls return. Threads come as jobs pile up.
pub fn drain<T: Send, R: Send>(jobs: Vec<T>, work: impl Fn(Worker<T>) -> Vec<R> + Sync) -> Vec<R> {
    drain_on(pool::cores(), jobs, work)
}

fn drain_on<T: Send, R: Send>(most_threads: usize, jobs: Vec<T>, work: impl Fn(Worker<T>) -> Vec<R> + Sync) -> Vec<R> {
    let results = Mutex::new(Vec::new());
    Queue { most_threads, ..Queue::new(jobs) }.join(|worker| {
        let own = work(worker);
        results.lock().unwrap().extend(own);
    });
    results.into_inner().unwrap()
}

impl<T: Send> Queue<T> {
    pub fn new(jobs: Vec<T>) -> Self {
        let state = Mutex::new(State { jobs: jobs.into(), hired: 0, joined: 0, running: 0, waiting: 0 });
        Queue { state, changed: Condvar::new(), most_threads: pool::cores(), started: Instant::now() }
    }

    /// As [`drain`]. Any number of threads may call it, each when it comes to need the jobs done.
    pub fn join(&self, work: impl Fn(Worker<T>) + Sync) {
        self.state.lock().unwrap().hired += 1;
        pool::together(|team| {
            let mut state = self.state.lock().unwrap();
            state.joined += 1;
            let from_back = state.joined.is_multiple_of(2);
            drop(state);
            work(Worker { queue: self, team, from_back, is_running: false });
        });
    }
}

impl<T> Queue<T> {
    fn missing_threads(&self, state: &State<T>) -> usize {
        let useful = (state.running + state.jobs.len() / JOBS_FOR_A_THREAD).min(self.most_threads);
        let missing = useful.saturating_sub(state.hired).min(self.most_threads.saturating_sub(pool::busy()));
        if missing == 0 {
            return 0;
        }
        let worth_starting = threads_worth_starting(state.jobs.len(), self.started.elapsed());
        missing.min(worth_starting.saturating_sub(state.hired).max(pool::idle()))
    }
}

fn threads_worth_starting(jobs_left: usize, time_so_far: Duration) -> usize {
    2 + jobs_left / JOBS_FOR_A_NEW_THREAD + time_so_far.div_duration_f32(TIME_FOR_A_NEW_THREAD) as usize
}

/// Keeps the order of `items`.
pub fn map<T: Send, R: Send>(items: Vec<T>, work: impl Fn(T) -> R + Sync) -> Vec<R> {
    let jobs = items.into_iter().enumerate().collect();
    let mut results = drain(jobs, |worker| worker.map(|(index, item)| (index, work(item))).collect());
    results.cold_sort_by_key(|(index, _)| *index);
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

        // Each hires two at most, so that no thread has to start all the others before it can work.
        let missing = self.queue.missing_threads(&state).min(2);
        state.hired += missing;
        drop(state);
        (0..missing).for_each(|_| self.team.hire());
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
    use super::{Duration, drain_on, threads_worth_starting};

    #[test]
    fn many_jobs_or_slow_ones_get_more_threads() {
        assert_eq!(threads_worth_starting(20, Duration::ZERO), 2);
        assert!(threads_worth_starting(500, Duration::ZERO) >= 16);
        assert!(threads_worth_starting(20, Duration::from_millis(100)) >= 8);
    }

    #[test]
    fn jobs_that_jobs_add_are_all_done_once() {
        let mut done = drain_on(4, vec![1], |mut worker| {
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
            || drain_on(4, (0..9).collect(), |worker| worker.inspect(|job| assert_ne!(*job, 5)).collect::<Vec<i32>>());
        assert!(std::panic::catch_unwind(run).is_err());
    }
}
