//! Runs work on a large stack of its own, because no panic handler catches a stack overflow.

#[cfg(windows)]
mod fiber;

#[cfg(windows)]
use fiber::switch;
use std::cell::Cell;

/// Address space only: pages are committed as they are touched.
const SIZE: usize = 256 << 20;
const NO_SPACE: &str =
    "the system has no 256 MB of address space for a stack; raise `ulimit -v` or lower JSDOC_DTS_THREADS";

thread_local! {
    /// Where the large stack that this thread is on begins, or 0 while it is on its own.
    static TOP: Cell<usize> = const { Cell::new(0) };
}

/// Runs `work` on the large stack. A call from there stays on it, and panics pass through.
pub fn on_large_stack<R>(work: impl FnOnce() -> R) -> R {
    struct Leave;
    impl Drop for Leave {
        fn drop(&mut self) {
            TOP.set(0);
        }
    }

    if TOP.get() != 0 {
        return work();
    }
    switch(|| {
        let _leave = Leave;
        TOP.set(position());
        work()
    })
}

/// The address of the caller's frame, near enough. It falls as the stack grows.
#[inline(always)]
pub fn position() -> usize {
    let marker = 0u8;
    std::ptr::addr_of!(marker) as usize
}

/// Keeps the stack between calls: mapping a new one costs more than declaring a small file.
#[cfg(unix)]
fn switch<R>(work: impl FnOnce() -> R) -> R {
    use corosensei::stack::DefaultStack;
    thread_local! {
        static STACK: Cell<Option<DefaultStack>> = const { Cell::new(None) };
    }
    let mut stack = STACK.take().unwrap_or_else(|| DefaultStack::new(SIZE).expect(NO_SPACE));
    let result = corosensei::on_stack(&mut stack, work);
    STACK.set(Some(stack));
    result
}
