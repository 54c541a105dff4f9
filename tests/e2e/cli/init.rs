use insta::assert_snapshot;

use crate::project::Project;

const LAX: &str = "speed = 40;\nlimit = speed * 2;\nprintln(limit);\n";

const FIRMWARE: &str = r#"
void dot(WRContext* c, const WRValue* argv, const int argn, WRValue& result, void* user) {
    if (argn != 2) return;
    int x = argv[0].asInt();
    draw(x, argv[1].asInt());
}
void start() {
    wr_loadMathLib(w);
    wr_registerFunction(w, "dot", board::dot);
    wr_compile(text, size, &code, &length, 0, WR_INCLUDE_GLOBALS | WR_NON_STRICT_VAR);
    wr_callFunction(c, wr_hashStr("tick"));
}
"#;

/// Runs `init`, and checks that a second run changes nothing and that `check` then has no complaint.
#[track_caller]
fn init(project: &Project) -> String {
    let run = project.mote(&["init"]);
    assert_eq!(run.status, 0, "{run:?}");
    let written = project.read("mote.toml");
    assert!(project.mote(&["init"]).stdout.ends_with("Left mote.toml as it is.\n"));
    assert_eq!(project.read("mote.toml"), written);
    let check = project.mote(&["check", "--deny-warnings"]);
    assert!(check.status == 0 && !check.stdout.contains("unresolved-import"), "{written}{check:?}");
    format!("{}{}--- mote.toml\n{written}", run.stderr, run.stdout)
}

#[test]
fn firmware_gives_the_host_and_the_mode() {
    let project = Project::new(&[
        ("src/main.cpp", FIRMWARE),
        ("data/a.w", "function tick() { x = 1; dot(x, 2); }"),
        ("lib/wrench/discrete_src/wrench.h", "wr_registerFunction(w, \"theirs\", f);"),
        ("lib/wrench/demo.w", "("),
    ]);
    assert_snapshot!(init(&project));
    project.write("data/a.w", "function tick() { dot(1); }");
    assert!(project.mote(&["check"]).stdout.contains("argument-count"));
}

#[test]
fn scripts_give_modes_and_import_paths() {
    let project = Project::new(&[
        ("old/a.w", LAX),
        ("old/deep/b.w", LAX),
        ("odd [1].w", LAX),
        ("new.w", "var speed = 1;\nprintln(speed);"),
        ("2017/loop.csc", "for i = 1 to 3\n    system.out.println(i)\nend\n"),
        ("app/main.csc", "import util\nutil.greet()\n"),
        ("libs/ext/util.csp", "package util\nfunction greet()\nend\n"),
        (".gitmodules", "[submodule \"ext\"]\n\tpath = libs/ext\n"),
        ("third_party/broken.zs", "("),
        ("job.m", "#include \"net/http.m\"\nget();\n"),
        ("modules/net/http.m", "@get() { return 1; }\n"),
    ]);
    assert_snapshot!(init(&project));
}

#[test]
fn a_host_is_kept_from_the_scripts_of_other_languages() {
    let project = Project::new(&[
        ("main.ino", FIRMWARE),
        ("a.w", "function tick() { dot(1, 2); }"),
        ("tool.fs", "print(sin(1))"),
    ]);
    init(&project);
    project.write("a.w", "function tick() { dott(1, 2); }");
    assert!(project.mote(&["check"]).stdout.contains("nor the host has `dott`"));
}

#[test]
fn a_script_in_a_string_counts_as_the_projects() {
    let sketch = format!("const char* text = \"dot(1, 2);\";\n{FIRMWARE}");
    let said = init(&Project::new(&[("blink.ino", sketch.as_str())]));
    assert!(said.contains("wrench") && said.contains("dot"), "{said}");
}

#[test]
fn what_is_written_stays() {
    for own in [
        "# Ours\r\nexclude = [ 'gen/' ]  # mind\r\n\r\n[host]\r\nfunctions.println = {}\r\n",
        "# Only a comment\n",
        "[format]\nindent-width = 2",
    ] {
        let project = Project::new(&[("mote.toml", own), ("a.w", LAX), ("sub/x.txt", "")]);
        project.mote(&["init", "sub"]);
        assert!(!project.path("sub/mote.toml").exists());
        init(&project);
        assert!(project.read("mote.toml").starts_with(own), "{}", project.read("mote.toml"));
    }
    let own = "exclude = []\nhost = {}\noverrides = [{ files = ['*.w'], language = 'wrench' }]\n";
    let project =
        Project::new(&[("mote.toml", own), ("a.w", LAX), ("vendor/b.w", ""), ("a.c", FIRMWARE)]);
    assert_eq!(project.mote(&["init"]).stdout.matches("is kept").count(), 2);
    assert_eq!(project.read("mote.toml"), own);
}

const SPACIOUS: &str = "function f( a )\n{\n\tif ( a )\n\t{\n\t\tprintln( a );\n\t}\n}\nf( 1 );\n";

#[test]
fn the_style_is_learnt_and_then_tidies_what_is_messy() {
    let usual = "if (1) {\n    println(1);\n}\n".repeat(5);
    let project = Project::new(&[
        ("messy.w", "function f(a){\n  if(a) {println(a ) ;}\n     }\n f(1);"),
        ("theirs/e.w", &usual),
        ("tool.fs", &"if(1) {\n  print(1)\n}\n".repeat(3)),
    ]);
    (0..10).for_each(|number| project.write(&format!("{number}.w"), SPACIOUS));
    assert_snapshot!(init(&project));
    assert_eq!(project.mote(&["fmt", "--check"]).stdout, "Would reformat: messy.w\n");
    project.mote(&["fmt"]);
    assert_eq!(project.read("messy.w"), SPACIOUS);
}

#[test]
fn a_format_setting_that_is_there_is_kept() {
    let own = "[format]\nspace-inside-conditions = 'never'\n";
    let project = Project::new(&[
        (".editorconfig", "[*]\nindent_style = space\n"),
        ("mote.toml", own),
        ("a.w", SPACIOUS),
    ]);
    init(&project);
    let added = "brace-style = \"next-line\"\nspace-inside-parentheses = \"always\"\n";
    assert_eq!(project.read("mote.toml"), [own, added].concat());
}

#[test]
fn a_broken_file_is_left_alone() {
    let project = Project::new(&[("mote.toml", "exclud = []"), ("a.w", LAX)]);
    let run = project.mote(&["init"]);
    assert!(run.status == 2 && run.stderr.contains("did you mean `exclude`"), "{run:?}");
    assert_eq!(project.read("mote.toml"), "exclud = []");
    assert_eq!(project.mote(&["init", "absent"]).status, 2);
}

#[test]
fn computed_names_raise_no_alarm() {
    let firmware = "wr_registerFunction(w, \"beep\", f); wr_registerFunction(w, name(i), g);\n\
                    wr_callFunction(c, \"setup\"); wr_callFunction(c, event.c_str());";
    let script = "function setup() { beep(); blink(); }\nfunction on_key() {}";
    assert_snapshot!(init(&Project::new(&[("main.cpp", firmware), ("a.w", script)])));
}

#[test]
fn an_import_leaves_no_false_report() {
    let script = "function setup() {}\nfunction tick() {}\nfunction spare() {}";
    for (firmware, unused) in [
        ("const char* on[] = {\"tick\"}; wr_callFunction(c, on[i]);", 1),
        ("wr_callFunction(c, wr_hashStr(\"tick\"));", 1),
        ("a.f = wr_getFunction(c, \"tick\"); wr_callFunction(c, a.f);", 1),
        ("void run(const char* name) { wr_callFunction(c, name); }", 0),
    ] {
        let firmware =
            format!("wr_registerFunction(w, \"f\", f); wr_callFunction(c, \"setup\"); {firmware}");
        let project = Project::new(&[("a.cpp", &firmware), ("a.w", script)]);
        project.mote(&["host", "import", "a.cpp"]);
        let report = project.mote(&["check", "--output-format", "short"]).stdout;
        assert_eq!(
            (report.lines().count(), report.matches("`spare`").count()),
            (unused, unused),
            "{firmware}"
        );
    }
}

#[test]
fn an_import_records_the_mode_beside_a_description_of_its_own() {
    let files =
        [("a.cpp", FIRMWARE), ("a.w", "x = 1; dot(x, x);"), ("mote.toml", "host = 'h.toml'\n")];
    let project = Project::new(&files);
    project.mote(&["host", "import", "a.cpp"]);
    assert_eq!(project.mote(&["check"]).status, 0);
}

#[test]
fn a_constant_without_a_library_is_out_of_reach() {
    let firmware =
        "wr_registerFunction(w, \"relay\", f); wr_registerLibraryConstant(w, \"ON\", 1);";
    let project = Project::new(&[("a.cpp", firmware), ("a.w", "relay(ON);")]);
    assert!(project.mote(&["host", "import", "a.cpp"]).stderr.contains("no script can read `ON`"));
    assert!(project.mote(&["check"]).stdout.contains("name-as-hash"));
}
