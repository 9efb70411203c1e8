//! The `hyperdense` command.

/// The system's allocator gives large blocks back at once, and touching fresh pages is a fifth of a short run.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    hyperdense_cli::run(std::env::args_os()).into()
}
