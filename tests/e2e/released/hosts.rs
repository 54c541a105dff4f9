//! The keys of a host description, each with its effect.

use super::{configuration::configured, expect_status, findings};
use crate::project::Project;

/// The rules that report something in `script`, however gravely.
fn broken_rules(name: &str, script: &str) -> Vec<String> {
    let found = findings(&configured(&[(name, script)]), name);
    found.iter().map(|it| it.rsplit(' ').next().unwrap().to_owned()).collect()
}

#[test]
fn check_holds_scripts_to_the_description() {
    for (name, fine, faulty, rule) in [
        ("a.w", "beep(math::sin(1));", "beep(str::strlen(\"a\"));", "unknown-function"),
        ("clock/a.w", "str::strlen(\"a\");", "math::sin(1);", "unknown-function"),
        ("a.w", "function setup() {}", "function draw() {}", "unused-function"),
        ("clock/a.w", "function draw() {}", "function setup() {}", "unused-function"),
        ("a.w", "led::set(1); led::set(1, 2);", "led::set(1, 2, 3);", "argument-count"),
        ("a.zs", "log(1); log(1, 2, 3.5);", "log();", "argument-count"),
        ("a.zs", "gpio.read(gpio.COUNT);", "gpio.read('a');", "type-mismatch"),
        ("a.zs", "print(label().upper());", "gpio.read(label());", "type-mismatch"),
        ("a.zs", "print(NAME.upper());", "gpio.read(NAME);", "type-mismatch"),
        ("a.zs", "gain = 2.5;", "NAME = 'a';", "assign-to-constant"),
        ("a.zs", "let a = [1]; a.shuffle();", "const a = [1]; a.shuffle();", "assign-to-constant"),
        (
            "a.w",
            "function setup() { var a; fill(a); beep(a + 1); }",
            "function setup() { var a; led::set(a); beep(a + 1); }",
            "uninitialized-variable",
        ),
    ] {
        assert_eq!(broken_rules(name, fine), [""; 0], "{fine}");
        assert_eq!(broken_rules(name, faulty), [rule], "{faulty}");
    }
}

#[test]
fn a_stubbed_host_gives_the_described_values() {
    for (name, values, printed) in [
        ("a.zs", "gpio.read(1), label(), [1].shuffle(), gpio.COUNT, gain", "true hall 3 16 1.5\n"),
        ("legacy/a.txt", "BOARD", "legacy\n"),
        ("clock/a.zs", "lcd.width(), 'a'.flip(), ZONE, hour", "128 flipped UTC 12\n"),
    ] {
        let project = configured(&[(name, &format!("print({values});"))]);
        assert_eq!(expect_status(&project, &format!("run --stub-host {name}"), 0), printed);
    }
}

#[test]
fn the_top_level_may_name_a_file() {
    let project = configured(&[("a.zs", "print(ZONE);")]);
    project.write("mote.toml", "host = 'host.toml'");
    assert_eq!(expect_status(&project, "run --stub-host a.zs", 0), "UTC\n");
}

#[test]
fn every_type_and_library_has_its_name() {
    let types = "any null bool int float number string array map struct object function type";
    let libraries = "app_conf array array.iterator bits boolean buffer char context crc date_time \
                     debug endian exception fastled fiber float fs hash hash_map hash_set integer \
                     io iostream iostream.char_buff iostream.istream iostream.openmode \
                     iostream.ostream iostream.seekdir json lcd list list.iterator math \
                     math.constants module msg mvvm number pair pointer queue runtime \
                     runtime.time_type serial stack std str stream string sys system \
                     system.console system.file system.path system.path.info system.path.type tcp \
                     time typed_array widget wire";
    let mut settings = format!("[host]\nlibraries = {:?}\n", Vec::from_iter(libraries.split(' ')));
    for name in types.split(' ') {
        settings += &format!(
            "functions.f_{name} = {{ params = ['a: {name}'], returns = '{name} | null' }}\n\
             methods.'{name}.m_{name}' = {{}}\n"
        );
    }
    let project = Project::new(&[("mote.toml", &settings), ("a.zs", "f_any(1);\nf_int('a');")]);
    assert_eq!(expect_status(&project, "check a.zs --output-format short", 1).lines().count(), 1);
}
