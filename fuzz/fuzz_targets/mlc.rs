//! A loop that can be read comes back from its own printed form.
#![no_main]

use looprank_linear::Domain;
use looprank_ranking::mlc;

libfuzzer_sys::fuzz_target!(|text: &str| {
    for domain in [Domain::Integers, Domain::Rationals] {
        match mlc::read(text, domain) {
            Ok((the_loop, names)) => {
                let printed = mlc::write(&the_loop, &names);
                match mlc::read(&printed, domain) {
                    Ok((again, _)) => assert_eq!(mlc::write(&again, &names), printed),
                    // Multiplying out can take a number past the limit.
                    Err(error) => assert!(error.cause.contains("digits"), "{error}: {printed}"),
                }
            }
            Err(error) => assert!(error.line >= 1 && error.column >= 1),
        }
    }
});
