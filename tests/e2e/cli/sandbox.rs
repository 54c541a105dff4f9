//! What `--sandbox` lets a script read.
#![cfg(unix)]

use std::os::unix::fs::symlink;

use crate::project::{Project, Run};

const SECRET: &str = "marmalade";

/// A project in `app`, and beside it files with the secret in each language.
fn neighbours() -> Project {
    let project = Project::new(&[
        ("app/mote.toml", ""),
        ("app/lib/own.m", "Word = 'toast';"),
        ("app/src/own.csp", "package own\nvar word = \"toast\"\n"),
        ("app/src/relay.csp", "package relay\nimport note\n"),
        ("app-private/note.m", "Word = 'marmalade'; Import('sys').print(Word);"),
        ("app-private/note.csp", "package note\nsystem.out.println(\"marmalade\")\n"),
        ("app-private/note.fs", "print(\"marmalade\")"),
    ]);
    symlink(project.path("app-private"), project.path("app/src/folder")).unwrap();
    symlink(project.path("app-private/note.m"), project.path("app/lib/link.m")).unwrap();
    symlink(project.path("app-private/note.csp"), project.path("app/src/note.csp")).unwrap();
    project
}

fn run(project: &Project, extension: &str, script: &str, flags: &[&str]) -> Run {
    let file = format!("app/src/a.{extension}");
    project.write(&file, script);
    project.mote(&[&["run", &file], flags].concat())
}

#[test]
fn no_way_of_naming_a_file_leads_out_of_the_project() {
    let project = neighbours();
    let private = project.path("app-private").display().to_string();
    for (extension, script) in [
        ("m", format!("#include \"{private}/note.m\"\n")),
        ("m", "#include \"@/../../app-private/note.m\"\n".into()),
        ("m", "#include \"app-private/note.m\"\n".into()),
        ("m", "#include \"@/folder/note.m\"\n".into()),
        ("m", "#include \"lib/link.m\"\n".into()),
        ("m", "#include \"lib\"\n".into()),
        ("m", format!("Eval('{private}/note.m');")),
        ("m", format!("Eval('#include \"{private}/note.m\"', nil, true);")),
        ("csc", "import note\n".into()),
        ("csc", "import relay\n".into()),
        ("csc", format!("context.import(\"{private}\", \"note\")\n")),
        ("csc", format!("context.source_import(\"{private}/note.csp\")\n")),
        ("fs", format!("require(\"{private}/note.fs\")")),
        (
            "w",
            format!("sys::importCompile(\"println(io::readFile(\\\"{private}/note.fs\\\"));\");"),
        ),
    ] {
        let free = run(&project, extension, &script, &[]);
        assert!(free.stdout.contains(SECRET), "{script}: {free:?}");
        let confined = run(&project, extension, &script, &["--sandbox"]);
        assert!(!confined.transcript().contains(SECRET), "{script}: {confined:?}");
        assert!(!confined.stderr.is_empty(), "{script}: {confined:?}");
    }
}

#[test]
fn a_script_cannot_tell_which_files_are_outside() {
    let project = neighbours();
    let [present, absent] = ["note", "gone"].map(|name| {
        let script = format!("#include \"@/../../app-private/{name}.m\"\n");
        run(&project, "m", &script, &["--sandbox"]).stderr.replace(name, "")
    });
    assert!(present == absent && present.contains("the sandbox"), "{present}{absent}");
}

#[test]
fn the_projects_own_files_and_its_import_paths_are_read() {
    let project = neighbours();
    let sandboxed = |extension, script| run(&project, extension, script, &["--sandbox"]).stdout;
    assert_eq!(sandboxed("m", "#include \"lib/own.m\"\nImport('sys').print(Word);"), "toast\n");
    assert_eq!(sandboxed("csc", "import own\nsystem.out.println(own.word)\n"), "toast\n");
    project.write("app/mote.toml", "import-paths = ['../app-private']");
    assert_eq!(sandboxed("csc", "import relay\n"), "marmalade\n");
}
