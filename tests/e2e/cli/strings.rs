//! Scripts in the strings of C, C++, JavaScript and TypeScript.

use crate::project::Project;

const SKETCH: &str = r#"const char* code =
    "var s = \"é\\n\";\n"   // first
    "\tprint(s +* 1);";
void setup() { wr_compile(code, strlen(code), &out, &n); }
"#;

const GAME: &str = "// language=fscript\nexport const game = `\n  print(1 2)`;\n";

fn places(project: &Project, args: &[&str]) -> Vec<String> {
    let run = project.mote(&[&["check", "--output-format=short"], args].concat());
    run.stdout.lines().map(|it| it.split(": ").next().unwrap().to_owned()).collect()
}

#[test]
fn findings_are_at_their_places_and_other_files_do_not_count() {
    let project = Project::new(&[("a.ino", SKETCH), ("b.tsx", GAME), ("plain.c", "int a +* 1;")]);
    project.write("latin.c", b"void f(char* s) { wr_compile(s); } // \x81\xff\0");
    assert_eq!(places(&project, &[]), ["a.ino:3:17", "b.tsx:3:11"]);
    assert_eq!(project.mote(&["check"]).stderr, "Checked 2 files: 2 errors, 0 warnings.\n");
    assert_eq!(places(&project, &["plain.c", "a.ino"]), ["a.ino:3:17"]);
    assert_eq!(places(&project, &["--force-exclude", "b.tsx"]), ["b.tsx:3:11"]);
    assert_eq!(places(&project, &["--lang=fscript"]), ["b.tsx:3:11"]);
    for flags in [&[][..], &["--force-exclude"]] {
        let args = [&["check", "--stdin-filename=c.ts"], flags].concat();
        assert!(project.mote_with_input(&args, GAME).stdout.contains("c.ts:3:11"));
    }
}

#[test]
fn nothing_rewrites_the_file() {
    let text = "int e = wr_compile(\"var  a=1；\\nprint( a );\", 9, &out, &n);\n";
    let project = Project::new(&[("a.cpp", text)]);
    assert!(!places(&project, &[]).is_empty());
    for args in [&["fmt"][..], &["fmt", "a.cpp"], &["check", "--fix"], &["check", "--fix", "a.cpp"]]
    {
        project.mote(args);
        assert_eq!(project.read("a.cpp"), text, "{args:?}");
    }
    assert_eq!(project.mote_with_input(&["fmt", "--stdin-filename=a.cpp"], text).stdout, text);
}

#[test]
fn the_project_describes_the_host() {
    let config = "exclude = ['old']\n[host.functions]\nlamp = { params = ['level'] }";
    let call = "wr_compile(\"lamp(1); lmap(2);\");";
    let project = Project::new(&[("mote.toml", config), ("a.cpp", call), ("old/a.cpp", call)]);
    assert_eq!(places(&project, &[]), ["a.cpp:1:22"]);
}

#[test]
fn a_language_for_the_file_makes_all_of_it_a_script() {
    let config = "[[overrides]]\nfiles = ['tests/']\nlanguage = 'wrench'";
    let script = "print(1 +* 2);";
    let project = Project::new(&[("mote.toml", config), ("tests/a.c", script), ("b.c", script)]);
    assert_eq!(places(&project, &[]), ["tests/a.c:1:10"]);
    assert_eq!(places(&project, &["--lang=wrench", "b.c"]), ["b.c:1:10"]);
}
