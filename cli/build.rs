//! Links libLLVM, which the frontend leaves to the final program.

fn main() {
    let arguments = std::env::var("DEP_LOOPRANK_FRONTEND_LINK_ARGS").expect("set by the frontend");
    for argument in arguments.split_whitespace() {
        println!("cargo:rustc-link-arg={argument}");
    }
}
