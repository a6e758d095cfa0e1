//! The threads that all builds and asynchronous calls share. One starts only when work finds none idle, and it keeps its
//! large stack and its heap for the next phase.

use std::any::Any;
use std::collections::VecDeque;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::mpsc::{Sender, channel};
use std::sync::{Condvar, Mutex, OnceLock};
use std::time::Duration;

/// After this long without work, a thread ends and gives its memory back.
const PATIENCE: Duration = Duration::from_secs(30);

type Panic = Box<dyn Any + Send>;

/// What it returns is dropped once its thread counts as idle, so whoever waits for that finds the thread free.
type Task = Box<dyn FnOnce() -> Option<Sender<Panic>> + Send>;

struct Pool {
    /// Each has an idle thread on its way.
    tasks: VecDeque<Task>,
    idle: usize,
    calls: VecDeque<Box<dyn FnOnce() + Send>>,
    /// How many threads are working through `calls`.
    callers: usize,
}

static POOL: Mutex<Pool> = Mutex::new(Pool { tasks: VecDeque::new(), idle: 0, calls: VecDeque::new(), callers: 0 });
static HAS_TASK: Condvar = Condvar::new();
static BUSY: AtomicUsize = AtomicUsize::new(0);

/// How many threads have a task. More than [`cores`] would only take turns, each with a heap of its own.
pub fn busy() -> usize {
    BUSY.load(Relaxed)
}

/// How many threads wait for a task.
pub fn idle() -> usize {
    let pool = POOL.lock().unwrap();
    pool.idle.saturating_sub(pool.tasks.len())
}

pub fn cores() -> usize {
    static CORES: OnceLock<usize> = OnceLock::new();
    *CORES.get_or_init(|| {
        let asked = std::env::var("JSDOC_DTS_THREADS").ok().and_then(|count| count.parse().ok());
        asked.unwrap_or_else(|| std::thread::available_parallelism().map_or(1, usize::from).min(16)).max(1)
    })
}

/// Runs `call` on another thread, once fewer than [`cores`] calls are running. It must catch its own panics.
pub fn spawn(call: impl FnOnce() + Send + 'static) {
    let mut pool = POOL.lock().unwrap();
    pool.calls.push_back(Box::new(call));
    if pool.callers == cores() {
        return;
    }
    pool.callers += 1;
    drop(pool);
    // Where the system grants no thread, the caller's own does the work.
    if !start(Box::new(run_calls)) {
        run_calls();
    }
}

fn run_calls() -> Option<Sender<Panic>> {
    loop {
        let mut pool = POOL.lock().unwrap();
        let Some(call) = pool.calls.pop_front() else {
            pool.callers -= 1;
            return None;
        };
        drop(pool);
        call();
    }
}

/// The threads that are in one call of [`together`].
#[derive(Clone)]
pub struct Team<'w> {
    work: &'w (dyn Fn(&Team) + Sync),
    panics: Sender<Panic>,
}

/// Calls `work` on this thread and on each that is hired, and waits for all.
pub fn together(work: impl Fn(&Team) + Sync) {
    let (sender, panics) = channel();
    drop(Team { work: &work, panics: sender }.join());
    let all: Vec<Panic> = panics.iter().collect();
    if let Some(panic) = all.into_iter().next() {
        resume_unwind(panic);
    }
}

impl Team<'_> {
    /// Has one more thread call the work, if the system grants one.
    pub fn hire(&self) {
        // SAFETY: `together` keeps the work alive until every sender is gone, and each copy of the team has one.
        let team = unsafe { std::mem::transmute::<Team<'_>, Team<'static>>(self.clone()) };
        start(Box::new(move || Some(team.join())));
    }

    fn join(self) -> Sender<Panic> {
        if let Err(panic) = catch_unwind(AssertUnwindSafe(|| (self.work)(&self))) {
            let _ = self.panics.send(panic);
        }
        self.panics
    }
}

/// Never makes a task wait for a busy thread: that one may be waiting for the task.
fn start(task: Task) -> bool {
    BUSY.fetch_add(1, Relaxed);
    let mut pool = POOL.lock().unwrap();
    if pool.idle > pool.tasks.len() {
        pool.tasks.push_back(task);
        drop(pool);
        HAS_TASK.notify_one();
        return true;
    }
    drop(pool);
    std::thread::Builder::new().spawn(move || serve(task)).inspect_err(|_| _ = BUSY.fetch_sub(1, Relaxed)).is_ok()
}

fn serve(mut task: Task) {
    loop {
        let held = task();
        POOL.lock().unwrap().idle += 1;
        BUSY.fetch_sub(1, Relaxed);
        drop(held);
        let (mut pool, _) =
            HAS_TASK.wait_timeout_while(POOL.lock().unwrap(), PATIENCE, |pool| pool.tasks.is_empty()).unwrap();
        pool.idle -= 1;
        let Some(next) = pool.tasks.pop_front() else { return };
        task = next;
    }
}
