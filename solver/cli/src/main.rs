//! The `setcert` program.

fn main() -> std::process::ExitCode {
    setcert::run_program()
}
