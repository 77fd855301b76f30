//! Where the time goes, for the speed benchmark. Silent unless `looprank::time` is logged.

use std::time::Instant;

const TARGET: &str = "looprank::time";

pub fn phase<T>(name: &str, work: impl FnOnce() -> T) -> T {
    timed(|| format!("phase {name}"), work)
}

pub fn timed<T>(label: impl FnOnce() -> String, work: impl FnOnce() -> T) -> T {
    if !log::log_enabled!(target: TARGET, log::Level::Info) {
        return work();
    }
    let start = Instant::now();
    let result = work();
    log::info!(target: TARGET, "{} {}", label(), start.elapsed().as_secs_f64());
    result
}
