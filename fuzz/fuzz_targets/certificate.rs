//! The checker gives an answer for any certificate, and the same one for its rewritten form.
#![no_main]

use looprank_checker::{Certificate, Proof};

libfuzzer_sys::fuzz_target!(|json: &str| {
    if let Ok(certificate) = Certificate::from_json(json) {
        let answers = |c: &Certificate| c.proofs.iter().map(Proof::check).collect::<Vec<_>>();
        let again = Certificate::from_json(&certificate.to_json()).unwrap();
        assert_eq!(answers(&again), answers(&certificate));
    }
});
