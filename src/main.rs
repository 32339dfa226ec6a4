fn main() -> std::process::ExitCode {
    bosquet::run_command_line()
}
