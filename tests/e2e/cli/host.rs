use insta::assert_snapshot;

use crate::project::Project;

const SKETCH: &str =
    "function setup() { pinMode(13, 1); }\nfunction loop() { println(analogRead(0)); }\n";

fn short_report(project: &Project) -> String {
    project.mote(&["check", "--output-format", "short"]).stdout
}

#[test]
fn without_a_description_any_call_may_be_the_firmwares() {
    let project = Project::new(&[("a.w", SKETCH)]);
    assert_eq!(short_report(&project), "");
    let run = project.mote(&["run", "a.w", "--call", "setup"]);
    assert!(
        run.status == 1 && run.stderr.contains("`pinMode`") && run.stderr.contains("--stub-host"),
        "{run:?}"
    );

    let run = project.mote(&["run", "a.w", "--stub-host", "--call", "setup", "--call", "loop:2"]);
    assert_eq!(run.stdout, "0\n0\n");
    assert_eq!(run.stderr, "[host] pinMode(13, 1)\n[host] analogRead(0)\n[host] analogRead(0)\n");
}

#[test]
fn each_path_is_checked_against_its_own_host() {
    let script = "function draw() { beep(1, 2); bepe(1); math::sin(1); }\nfunction spare() {}\n";
    let project = Project::new(&[
        (
            "mote.toml",
            "host.functions.beep = {}\n[[overrides]]\nfiles = ['clock/']\nhost = 'clock/host.toml'",
        ),
        (
            "clock/host.toml",
            "libraries = []\nentry-points = ['draw']\nfunctions.beep.params = ['hertz']",
        ),
        ("clock/a.w", script),
        ("a.w", script),
    ]);
    assert_snapshot!(short_report(&project));
}

#[test]
fn a_description_serves_every_language() {
    let host = "[host]\nentry-points = ['tick']\nglobals.mode.value = 'auto'\nconstants.'gpio.HIGH'.value = 1\n\
                functions.'gpio.read' = { params = ['pin: int'], value = true }";
    let project = Project::new(&[
        ("mote.toml", host),
        ("a.zs", "fn tick() { print(gpio.read(gpio.HIGH), mode); }"),
    ]);
    assert_eq!(short_report(&project), "");
    let run = project.mote(&["run", "a.zs", "--stub-host", "--call", "tick"]);
    assert_eq!(
        (run.stdout.as_str(), run.stderr.as_str()),
        ("true auto\n", "[host] gpio.read(1) -> true\n")
    );
}

#[test]
fn printing_works_on_the_desk_for_a_host_that_lacks_it() {
    let project =
        Project::new(&[("mote.toml", "[host.functions]\nanalogRead.value = 512"), ("a.w", SKETCH)]);
    assert!(short_report(&project).contains("neither the script nor the host has `println`"));
    assert_eq!(project.mote(&["run", "a.w", "--stub-host", "--call", "loop"]).stdout, "512\n");
}

#[test]
fn mistakes_name_their_cause() {
    let project = Project::new(&[("a.w", SKETCH)]);
    let fails_with = |args: &[&str], message: &str| {
        let run = project.mote(args);
        assert!(run.status == 2 && run.stderr.contains(message), "{run:?}");
    };
    fails_with(&["run", "a.w", "--call", "lop"], "no function `lop` to call; did you mean `loop`?");
    fails_with(&["run", "a.w", "--call", "loop:x"], "such as setup or loop:100");
    fails_with(&["host", "import", "absent.cpp"], "absent.cpp: cannot read it");
    project.write("mote.toml", "\nhost = 'host.toml'");
    fails_with(&["check"], "mote.toml:2:8");
    project.write("host.toml", "[functions]\nbeep.returns = 'integer'");
    fails_with(&["check"], "host.toml:2:16");
    fails_with(&["host", "import", "a.w"], "unknown type `integer`");
}

#[test]
fn the_timeout_covers_entry_points() {
    let project = Project::new(&[("a.w", "function loop() {}")]);
    let run = project.mote(&["run", "a.w", "--timeout", "0.1", "--call", "loop:999999999999"]);
    assert!(run.status == 1 && run.stderr.ends_with("timeout of 0.1 s\n"), "{run:?}");
}

#[test]
fn the_sandbox_denies_files() {
    let project = Project::new(&[("kept", "")]);
    for code in [
        "io::writeFile(\"new\", \"x\");",
        "io::open(\"new\");",
        "io::readFile(\"kept\");",
        "io::deleteFile(\"kept\");",
    ] {
        let run = project.mote(&["run", "--sandbox", "--lang", "wrench", "-e", code]);
        assert!(run.status == 1 && run.stderr.contains("sandbox"), "{run:?}");
    }
    assert!(project.path("kept").exists() && !project.path("new").exists());
}

const FIRMWARE: &str = r#"
    wr_loadMathLib(w);
    wr_registerFunction(w, "beep", beep);
    // wr_registerFunction(w, "retired", retired);
    wr_registerFunction(w, table[i].name, table[i].function);
    wr_registerLibraryFunction(w, "led::set", led_set);
    wr_registerLibraryConstant(w, "led::COUNT", 0x10);
    wr_callFunction(context, "loop");
    WRFunction* handle; wr_callFunction(context, handle);
    WrenchValue speed(context, "speed");
"#;

#[test]
fn an_import_starts_a_description_that_check_uses() {
    let project = Project::new(&[
        ("src/main.cpp", FIRMWARE),
        ("a.w", "function loop() { led::set(led::COUNT); retired(); }"),
    ]);
    let run = project.mote(&["host", "import", "src"]);
    assert_snapshot!(
        run.transcript()
            + "--- mote.toml\n"
            + &project.read("mote.toml")
            + "--- check\n"
            + &short_report(&project)
    );
}

#[test]
fn an_import_keeps_what_was_written_by_hand() {
    let by_hand = "# Our board\r\nlibraries = ['str']\r\n\r\n[functions]\r\n\
                   beep = { params = ['hertz'] }  # loud\r\nown.doc = 'From a table.'\r\n";
    let project = Project::new(&[
        ("main.ino", FIRMWARE),
        ("mote.toml", "host = 'board.toml'"),
        ("board.toml", by_hand),
    ]);
    project.mote(&["host", "import", "main.ino"]);
    let once = project.read("board.toml");
    assert!(once.starts_with("# Our board\r\nlibraries = ['str', \"math\"]\r\n"), "{once}");
    assert!(
        once.contains("['hertz'] }  # loud\r\nown.doc = 'From a table.'\r\n\"led::set\" = {}\r\n"),
        "{once}"
    );
    assert!(project.mote(&["host", "import", "main.ino"]).stderr.contains("0 names added"));
    assert_eq!(
        (project.read("board.toml"), project.read("mote.toml")),
        (once, "host = 'board.toml'".into())
    );
}

#[test]
fn a_stubbed_method_gives_its_described_value() {
    let project = Project::new(&[("mote.toml", "[host.methods]\n'string.flip' = { value = 'q' }")]);
    let run = project.mote(&["run", "--stub-host", "--lang", "zslip", "-e", "print('a'.flip());"]);
    assert_eq!(run.stdout, "q\n");
}
