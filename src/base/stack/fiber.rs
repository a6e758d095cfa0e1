//! The large stack on Windows: a fiber that each thread keeps. corosensei does not run on Windows on Arm.

use std::cell::Cell;
use std::ffi::c_void;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::ptr::null;
use windows_sys::Win32::System::Threading::{
    ConvertFiberToThread, ConvertThreadToFiber, CreateFiberEx, DeleteFiber, SwitchToFiber,
};

/// What the fiber is to run, and where it goes back to.
struct Call<'c> {
    work: &'c mut dyn FnMut(),
    caller: *mut c_void,
}

struct Fiber(*mut c_void);

thread_local! {
    // SAFETY: `serve` has the signature of a fiber's routine, and never returns.
    static FIBER: Fiber = Fiber(unsafe { CreateFiberEx(0, super::SIZE, 0, Some(serve), null()) });
    /// The address of the [`Call`] that is being made.
    static CALL: Cell<*mut c_void> = const { Cell::new(std::ptr::null_mut()) };
}

pub fn switch<R>(work: impl FnOnce() -> R) -> R {
    let (mut work, mut outcome) = (Some(work), None);
    // A panic cannot unwind from one fiber into another.
    let work = &mut || outcome = work.take().map(|work| catch_unwind(AssertUnwindSafe(work)));
    let fiber = FIBER.with(|fiber| fiber.0);
    assert!(!fiber.is_null(), "{}", super::NO_SPACE);
    // SAFETY: the fiber is this thread's own and is idle, since a nested call stays on it. It switches back before
    // `call` goes out of scope.
    unsafe {
        let mut call = Call { work, caller: ConvertThreadToFiber(null()) };
        assert!(!call.caller.is_null(), "cannot switch stacks: {}", std::io::Error::last_os_error());
        CALL.set((&raw mut call).cast());
        SwitchToFiber(fiber);
        ConvertFiberToThread();
    }
    outcome.expect("the fiber ran the work").unwrap_or_else(|panic| resume_unwind(panic))
}

unsafe extern "system" fn serve(_: *mut c_void) {
    loop {
        // SAFETY: `switch` sets `CALL` before each switch to this fiber, and waits for the switch back.
        unsafe {
            let call = &mut *CALL.get().cast::<Call>();
            (call.work)();
            SwitchToFiber(call.caller);
        }
    }
}

impl Drop for Fiber {
    fn drop(&mut self) {
        // A thread that ends in the middle of a call is on this very stack.
        if !self.0.is_null() && super::TOP.get() == 0 {
            // SAFETY: the fiber is idle, and has nothing on its stack to drop.
            unsafe { DeleteFiber(self.0) }
        }
    }
}
