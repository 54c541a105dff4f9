//! What `run` says where the real implementation would go otherwise.

use mote_analyzer::rules::{Category, Rule};

use crate::project::Project;

#[test]
fn the_example_of_each_rule_for_runs_shows_that_rule() {
    let project = Project::new(&[]);
    for rule in Rule::all().filter(|it| it.category == Category::Run) {
        let run = |code| project.mote(&["run", "--lang", rule.example.language.id(), "-e", code]);
        let (bad, good) = (run(rule.example.bad), run(rule.example.good));
        assert!(bad.stderr.contains(&format!("warning[{}]", rule.name)), "{rule:?}: {bad:?}");
        assert_eq!((good.status, good.stderr.as_str()), (0, ""), "{rule:?}");
    }
}

/// The line and the rule of each warning that a run of the wrench `script` gives, and its output.
fn run_wrench(settings: &str, script: &str) -> (Vec<String>, String) {
    let run = Project::new(&[("mote.toml", settings), ("a.w", script)]).mote(&["run", "a.w"]);
    assert_eq!(run.status, 0, "{run:?}");
    let line_and_rule = |warning: &str| {
        let line = warning.split(':').nth(1).unwrap();
        format!("{line} {}", warning.split(['[', ']']).nth(1).unwrap())
    };
    (run.stderr.lines().map(line_and_rule).collect(), run.stdout)
}

#[test]
fn a_place_is_warned_about_once_and_the_script_goes_on() {
    let script = "var mixed = {1, 1.5};\nfor (var i = 0; i < 6; i++) print(mixed[i % 2] << 1);\n";
    let run = Project::new(&[("a.w", script)]).mote(&["run", "a.w"]);
    let warning = "a.w:2:35: warning[float-as-integer]: a float gives garbage on the device with `%` or a bit operator\n";
    assert_eq!((run.status, run.stdout.as_str(), run.stderr.as_str()), (0, "222222", warning));
}

#[test]
fn a_warning_is_turned_off_as_any_rule_is() {
    let script = "println(\"ab\"[2]);\nprintln(\"ab\"[2]); // mote: ignore[past-the-end]\n";
    assert_eq!(run_wrench("", script).0, ["1 past-the-end"]);
    assert_eq!(run_wrench("rules.past-the-end = 'off'", script).0, [""; 0]);
}

#[test]
fn a_run_finds_what_only_its_values_show() {
    let script = r#"var any = {3, 2.5, "text", {1}, {1: 1, 2: 2, 3: 3}};
var n = any[0]; var x = any[1]; var s = any[2]; var list = any[3]; var table = any[4];
if (n > x) println(n);
var joined = s + x;
joined = any[2] + n;
any[2] += "s";
function join(text) { return text + s; } join(s);
for (var item : any) { if (item == 3) x += item; }
joined = list[x];
joined = list.size;
println(list);
joined = table._count;
table._remove(n); joined = table[n];
list._remove(99);
if (x > n) println(s + n, any[0] + n);
"#;
    let expected = [
        "3 int-float-order",
        "4 string-plus-float",
        "5 string-element",
        "6 string-element",
        "7 reversed-join",
        "8 int-float-update",
        "9 float-as-integer",
        "10 member-wipes-value",
        "11 garbled-text",
        "12 hash-count",
        "13 removed-key",
        "14 past-the-end",
    ];
    let mut found = run_wrench("", script).0;
    found.dedup();
    assert_eq!(found, expected);
}

#[test]
fn recursion_is_measured_against_the_firmwares_stack() {
    let script = |depth| {
        format!(
            "function sum(n) {{\nif (!n) return 0;\nreturn n + sum(n - 1);\n}}\nprint(sum({depth}));"
        )
    };
    assert_eq!(run_wrench("", &script(29)).0, [""; 0]);
    assert_eq!(run_wrench("", &script(30)), (vec!["3 stack-overflow".into()], "465".into()));
    assert_eq!(run_wrench("host.build.stack-size = 128", &script(30)).0, [""; 0]);
}

#[test]
fn a_run_follows_the_firmwares_build() {
    let script = r#"print(str::format("%.2f V", 3.25));"#;
    assert_eq!(run_wrench("", script).1, "2f V");
    assert_eq!(run_wrench("host.build.float-formats = true", script).1, "3.25  V");

    let files =
        [("mote.toml", "host.build.traps-division = true"), ("a.w", "var n; n++; print(1 / --n);")];
    let run = Project::new(&files).mote(&["run", "a.w"]);
    assert!(run.status == 1 && run.stderr.contains("division by zero"), "{run:?}");
}

#[test]
fn the_build_is_read_from_the_firmware() {
    let header = "#define WRENCH_VERSION_MAJOR 6\n#define WRENCH_VERSION_MINOR 0\n#define WRENCH_VERSION_BUILD 16\n\
        #define WRENCH_DEFAULT_STACK_SIZE 64\n//#define WRENCH_TRAP_DIVISION_BY_ZERO\n";
    let main = "#define SLOTS 200\nvoid setup() { w = wr_newState(SLOTS); wr_registerFunction(w, \"beep\", beep); }\n";
    let flags = "[env]\nbuild_flags = -DWRENCH_FLOAT_SPRINTF\n; -DWRENCH_TRAP_DIVISION_BY_ZERO\n";
    for command in [&["init"][..], &["host", "import", "."]] {
        let project = Project::new(&[
            ("lib/wrench/wrench.h", header),
            ("src/main.cpp", main),
            ("platformio.ini", flags),
            ("a.w", "enum Mode { OFF }\nbeep(Mode::OFF);\n"),
        ]);
        assert!(project.mote(command).transcript().contains("wrench 6.0.16"));
        let build = "[host.build]\nversion = \"6.0.16\"\nstack-size = 200\nfloat-formats = true\n";
        let written = project.read("mote.toml");
        assert!(written.contains(build) && !written.contains("traps"), "{written}");
        let check = project.mote(&["check", "--output-format", "short", "a.w"]);
        let error = "a.w:1:6: error[newer-feature]: an enum with a name needs wrench 7.1.0; 6.0.16 lacks it\n";
        assert_eq!((check.status, check.stdout.as_str()), (1, error));
    }
}

#[test]
fn a_description_of_the_build_alone_says_nothing_about_functions() {
    let files =
        [("mote.toml", "host.build.version = '7.2.2'"), ("a.w", "println(beep() ? 1 : 2);")];
    assert_eq!(Project::new(&files).mote(&["check", "--deny-warnings"]).status, 0);
}
