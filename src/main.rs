//! The `ctgc` command.

mod cli;

/// The front end and the analysis make many small allocations, on all threads.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    cli::main()
}
