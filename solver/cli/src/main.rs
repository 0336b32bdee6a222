//! The `setcert` program.

use mimalloc::MiMalloc;
use setcert_allocator::Counting;

/// Most goals are so small that the system's allocator would take a third of their time.
#[global_allocator]
static ALLOCATOR: Counting<MiMalloc> = Counting(MiMalloc);

fn main() -> std::process::ExitCode {
    setcert::run_program()
}
