//! Where the time goes, for the speed benchmark. Silent unless `looprank::time` is logged.

use std::cell::Cell;
use std::time::{Duration, Instant};

const TARGET: &str = "looprank::time";

thread_local! {
    /// The time that phases have logged on this thread.
    static LOGGED: Cell<Duration> = const { Cell::new(Duration::ZERO) };
}

/// Logs the time of the work, less that of the phases inside it.
pub fn phase<T>(name: &str, work: impl FnOnce() -> T) -> T {
    if !log::log_enabled!(target: TARGET, log::Level::Info) {
        return work();
    }
    let (start, before) = (Instant::now(), LOGGED.get());
    let result = work();
    let own = start.elapsed().saturating_sub(LOGGED.get() - before);
    log::info!(target: TARGET, "phase {name} {}", own.as_secs_f64());
    LOGGED.set(before + start.elapsed());
    result
}

/// Logs the whole time of one loop's search. What no other phase claims of it is the phase `search`.
pub fn timed<T>(label: impl FnOnce() -> String, work: impl FnOnce() -> T) -> T {
    if !log::log_enabled!(target: TARGET, log::Level::Info) {
        return work();
    }
    let start = Instant::now();
    let result = phase("search", work);
    log::info!(target: TARGET, "{} {}", label(), start.elapsed().as_secs_f64());
    result
}
