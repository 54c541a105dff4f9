//! The example host and the example extension, built by the system's C compiler.
#![cfg(unix)]

use std::{
    env,
    path::{Path, PathBuf},
    process::Command,
};

fn source(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(name)
}

fn compile(example: &str, output: &Path, flags: &[&str]) {
    let mut cc = Command::new("cc");
    cc.args(["-std=c99", "-g", "-Wall", "-Werror", "-pthread", "-I"]).arg(source("include"));
    assert!(cc.arg(source(example)).args(flags).arg("-o").arg(output).status().unwrap().success());
}

/// Under valgrind where it is installed, as `.ci/run` sees to.
fn watched(program: &Path) -> Command {
    if Command::new("valgrind").arg("--version").output().is_err() {
        return Command::new(program);
    }
    let mut command = Command::new("valgrind");
    command.args(["--quiet", "--error-exitcode=99", "--leak-check=full"]);
    command.args(["--show-leak-kinds=definite", "--errors-for-leak-kinds=definite"]).arg(program);
    command
}

fn blinks(language: &str, script: &str) {
    let (folder, tests) = (tempfile::tempdir().unwrap(), env::current_exe().unwrap());
    let (host, sensor) = (folder.path().join("host"), folder.path().join("sensor.so"));
    let built = tests.parent().unwrap().to_str().unwrap();
    compile("examples/sensor.c", &sensor, &["-shared", "-fPIC"]);
    compile("examples/host.c", &host, &["-L", built, "-lmote", &format!("-Wl,-rpath,{built}")]);

    let script = source("examples/scripts").join(script);
    let mut command = watched(&host);
    command.env_remove("LD_LIBRARY_PATH").arg(language).arg(script).arg(sensor);
    let run = command.output().unwrap();
    assert_eq!((String::from_utf8_lossy(&run.stderr), run.status.code()), ("".into(), Some(0)));
    // fscript prints its sums as floats.
    let output = String::from_utf8(run.stdout).unwrap().replace(".000000", "");
    assert_eq!(
        output.lines().map(str::trim_end).collect::<Vec<_>>(),
        ["60", "8", "303", "led 1", "tick 1 gives 100", "led 0", "tick 2 gives 200", "2 changes"]
    );
}

#[test]
fn zslip() {
    blinks("zslip", "blink.zs");
}

#[test]
fn wrench() {
    blinks("wrench", "blink.w");
}

#[test]
fn fscript() {
    blinks("fscript", "blink.fs");
}

#[test]
fn covscript() {
    blinks("covscript", "blink.csc");
}

#[test]
fn melang() {
    blinks("melang", "blink.m");
}
