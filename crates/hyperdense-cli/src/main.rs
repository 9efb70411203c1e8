//! The `hyperdense` command.

/// The system's allocator gives large blocks back at once, and touching fresh pages is a fifth of a short run.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    #[cfg(target_os = "linux")]
    choose_page_size();
    hyperdense_cli::run(std::env::args_os()).into()
}

/// The allocator asks for huge pages, which speed up a large input. A small one uses a little of some thirty of them,
/// and in a virtual machine clearing those can take longer than the whole solve.
#[cfg(target_os = "linux")]
fn choose_page_size() {
    const SMALL_BYTES: u64 = 8 << 20;
    // Reading the arguments allocates already. A refusal costs only time.
    let _ = rustix::thread::disable_transparent_huge_pages(true);
    let may_be_large = |argument: std::ffi::OsString| {
        argument == "-"
            || std::fs::metadata(argument)
                .is_ok_and(|own| !own.is_file() || own.len() > SMALL_BYTES)
    };
    if std::env::args_os().skip(1).any(may_be_large) {
        let _ = rustix::thread::disable_transparent_huge_pages(false);
    }
}
