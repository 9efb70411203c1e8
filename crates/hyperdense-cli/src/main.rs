//! The `hyperdense` command.

fn main() -> std::process::ExitCode {
    hyperdense_cli::run(std::env::args_os()).into()
}
