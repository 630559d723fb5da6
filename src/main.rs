/// glibc's allocator grows its heaps a page at a time, which is a fifth of the work of opening a large part.
#[cfg(all(target_os = "linux", target_env = "gnu"))]
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    ddn::main()
}
