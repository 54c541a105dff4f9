//! How the `mote` program is linked.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    let target = std::env::var("TARGET").unwrap_or_default();
    let is_static =
        std::env::var("CARGO_CFG_TARGET_FEATURE").is_ok_and(|it| it.contains("crt-static"));
    if target.ends_with("-linux-gnu") && !is_static {
        // At a fixed address it has no pointers to relocate, which is a large part of a short run.
        println!("cargo::rustc-link-arg-bins=-no-pie");
    }
}
