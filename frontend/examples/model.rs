//! Prints the program model of IR files: `cargo run -p looprank-frontend --example model a.ll`.

use looprank_frontend::{Input, Settings, read};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    for name in std::env::args().skip(1) {
        let bytes = std::fs::read(&name)?;
        let translation = read(
            &[Input {
                name: &name,
                bytes: &bytes,
            }],
            &Settings::default(),
        )?;
        print!("{}", translation.program);
        eprintln!("{name}: {:?}", translation.times);
    }
    Ok(())
}
