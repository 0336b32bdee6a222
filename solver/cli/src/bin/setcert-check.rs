//! The independent checker as a program. It links no solver code.

use setcert_allocator::Counting;
use std::alloc::System;

#[global_allocator]
static ALLOCATOR: Counting<System> = Counting(System);

fn main() -> std::process::ExitCode {
    setcert_check::internal::main()
}
