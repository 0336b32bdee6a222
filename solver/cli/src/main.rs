//! The `setcert` program.

fn main() -> std::process::ExitCode {
    setcert::commands::main()
}
