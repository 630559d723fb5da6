fn main() -> std::process::ExitCode {
    ddn::main()
}
