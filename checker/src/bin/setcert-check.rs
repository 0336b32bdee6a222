//! The independent checker as a program. It links no solver code.

fn main() -> std::process::ExitCode {
    setcert_check::internal::main()
}
