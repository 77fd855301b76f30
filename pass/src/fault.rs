//! A panic on demand, to test that one stays inside the plugin. Release builds lack this file.

use log::{LevelFilter, Log, Metadata, Record};

const VARIABLE: &str = "LOOPRANK_PANIC_AT";

/// Panics at each log message that holds this text, so the code under test needs no hooks.
struct Tripwire(String);

impl Log for Tripwire {
    fn enabled(&self, _: &Metadata) -> bool {
        true
    }

    fn log(&self, record: &Record) {
        // The panic hook logs too, and a second panic there would abort.
        if !std::thread::panicking() && record.args().to_string().contains(&self.0) {
            panic!("{VARIABLE} is set");
        }
    }

    fn flush(&self) {}
}

pub fn arm() {
    if let Ok(text) = std::env::var(VARIABLE)
        && log::set_logger(Box::leak(Box::new(Tripwire(text)))).is_ok()
    {
        log::set_max_level(LevelFilter::Trace);
    }
}
