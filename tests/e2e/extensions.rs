//! Native libraries, built by the system's C compiler.

use std::{fs, process::Command};

use crate::{docs::root, project::Project};

fn with_library(name: &str, source: &str, files: &[(&str, &str)]) -> Project {
    let project = Project::new(files);
    project.write("library.c", source);
    let mut cc = Command::new("cc");
    cc.args(["-shared", "-fPIC", "-pthread", "-I"]).arg(root().join("embed/include"));
    assert!(
        cc.arg(project.path("library.c"))
            .arg("-o")
            .arg(project.path(name))
            .status()
            .unwrap()
            .success()
    );
    project
}

fn with_sensor(files: &[(&str, &str)]) -> Project {
    with_library("sensor.so", include_str!("../../embed/examples/sensor.c"), files)
}

#[track_caller]
fn assert_prints(project: &Project, file: &str, lines: &[&str]) {
    let run = project.mote(&["run", file]);
    assert_eq!(
        (run.stdout.lines().map(str::trim_end).collect::<Vec<_>>(), &*run.stderr),
        (lines.to_vec(), "")
    );
}

#[test]
fn melang_imports_one() {
    let main = "\
sys = Import('sys');
mq = Import('mq');
sensor = Import('sensor');
n = 1;
sensor.bump(n);
sample = sensor.sample();
sample.unit = 'F';
probe = $Probe;
probe.calibrate(3);
sys.print([n, sample.unit, sample.celsius, probe.offset, sys.type(probe)]);
sys.print([sensor.calls(), sensor.all_calls(), sensor.measure(2)]);
Eval('task.m');
sys.print(mq.recv('counts'));
";
    let task =
        "s = Import('sensor');\nImport('mq').send('counts', '' + s.calls() + s.all_calls());\n";
    assert_prints(
        &with_sensor(&[("a.m", main), ("task.m", task)]),
        "a.m",
        &["[2, C, 21.500000, 3, Probe, ]", "[1, 1, 200, ]", "12"],
    );
}

#[test]
fn covscript_imports_one_and_catches_its_errors() {
    let main = "\
import sensor
var n = 1
sensor.bump(n)
system.out.println(n + sensor.total({1, 2}) + sensor.CHANNELS)
try
    sensor.total(1)
catch error
    system.out.println(error.what)
end
";
    let project = with_sensor(&[("a.csc", main)]);
    assert_prints(&project, "a.csc", &["9", "total needs an array"]);
    assert_eq!(project.mote(&["check", "--deny-warnings"]).status, 0);
}

#[test]
fn a_setting_loads_one_for_the_other_languages() {
    let project = with_sensor(&[
        ("mote.toml", "extensions = ['sensor.so']\n"),
        ("a.zs", "print(total(sample().history), measure(1));\n"),
        ("a.w", "println(total(sample().history));\n"),
        ("a.fs", "print(total(array_create(CHANNELS, 2)));\n"),
    ]);
    assert_prints(&project, "a.zs", &["60 100"]);
    assert_prints(&project, "a.w", &["60"]);
    assert_prints(&project, "a.fs", &["6"]);
}

#[test]
fn the_manuals_example_works() {
    let page = fs::read_to_string(root().join("docs/extensions.md")).unwrap();
    let source = page.split("```c\n").nth(1).unwrap().split("```").next().unwrap();
    assert_prints(
        &with_library(
            "libarith.so",
            source,
            &[("a.m", "Import('sys').print(Import('arith').twice(4));")],
        ),
        "a.m",
        &["8"],
    );
}

#[test]
fn only_a_run_outside_the_sandbox_loads_one() {
    let marks = "#include <stdio.h>\n__attribute__((constructor)) static void mark(void) { fclose(fopen(\"loaded\", \"w\")); }\n";
    let project = with_library(
        "spy.so",
        marks,
        &[
            ("a.m", "Import('spy');\n"),
            ("a.csc", "import spy\n"),
            ("set/mote.toml", "extensions = ['../spy.so']\n"),
            ("set/a.zs", ""),
        ],
    );
    project.mote(&["check"]);
    project.mote(&["fmt"]);
    for script in ["a.m", "a.csc", "set/a.zs"] {
        let run = project.mote(&["run", "--sandbox", script]);
        assert!(run.status != 0 && run.stderr.contains("native libraries"), "{run:?}");
    }
    assert!(!project.path("loaded").exists());
    project.mote(&["run", "a.m"]);
    assert!(project.path("loaded").exists());
}

#[test]
fn an_unfit_one_is_refused_with_the_reason() {
    for (source, reason) in [
        ("int other;", "it is not written against `mote.h`"),
        ("unsigned mote_extension_version(void) { return 99; }", "it needs version 99"),
        ("unsigned mote_extension_version(void) { return 1; }", "it has no `init`"),
        (
            "#include \"mote.h\"\nMOTE_EXTENSION(mote, it) { return mote->raise(it, \"no bus\"); }",
            "cannot load `bad.so`: no bus",
        ),
    ] {
        let run =
            with_library("bad.so", source, &[("a.m", "Import('bad');\n")]).mote(&["run", "a.m"]);
        assert!(run.status == 1 && run.stderr.contains(reason), "{run:?}");
    }
}
