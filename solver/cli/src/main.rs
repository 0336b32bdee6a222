//! The `setcert` program.

/// Most goals are so small that the system's allocator would take a third of their time.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    setcert::run_program()
}
