//! A report that can be read can be printed, and reads the same after it is written.
#![no_main]

use looprank_report::Report;

libfuzzer_sys::fuzz_target!(|json: &str| {
    if let Ok(report) = Report::from_json(json) {
        assert!(!report.to_text().contains('\x1b'));
        assert_eq!(Report::from_json(&report.to_json()).unwrap(), report);
    }
});
