//! What `check` learns from the files around a script.

use crate::project::Project;

/// Asserts that checking `file` finds one thing for each of `expected`, with those words in it.
#[track_caller]
fn check(project: &Project, file: &str, expected: &[&str]) {
    let found = project.mote(&["check", "--output-format", "short", file]).stdout;
    let lines: Vec<_> = found.lines().collect();
    let all_match = lines.iter().zip(expected).all(|(line, words)| line.contains(words));
    assert!(all_match && lines.len() == expected.len(), "{found}");
    let whole = project.mote(&["check", "--output-format", "short"]).stdout;
    assert_eq!(whole.lines().filter(|it| it.starts_with(file)).collect::<Vec<_>>(), lines);
}

#[test]
fn an_included_file_shares_the_top_level_of_its_includers() {
    let main = "#define STEP 4\nSys = Import('sys');\nsys = Import('sys');\nRequest = 7;\n#include \"@/all.m\"\nShow();\n";
    let show = "@Show() {\n    Sys.print(Request * #STEP + Reqest);\n    tank = $Tank;\n    Fill(tank.level);\n    Fill(tank.levle, out);\n    return [out, $Tnak];\n}\nsys.print(1);\n";
    let project = Project::new(&[
        ("main.m", main),
        ("all.m", "#include \"@/parts\"\n"),
        ("parts/a.m", "Tank { level; }\n@Fill(from, &to) { to = from; }\n"),
        ("parts/show.m", show),
    ]);
    check(&project, "parts/show.m", &["`Reqest`", "`levle`", "`Tnak`"]);
    // Run alone, it has no includer.
    assert!(project.mote(&["run", "parts/show.m"]).stderr.contains("`#STEP` is not defined"));
}

#[test]
fn includers_that_disagree_leave_the_type_open() {
    let project = Project::new(&[
        ("a.m", "@Log(text) { return text; }\n#include \"@/part.m\"\n"),
        ("b.m", "@Log(level, text) { return level + text; }\n#include \"@/part.m\"\n"),
        ("part.m", "Log(1, 'text');\n"),
    ]);
    check(&project, "part.m", &[]);
}

#[test]
fn a_member_may_come_from_another_script() {
    let project = Project::new(&[
        ("mote.toml", "exclude = ['old']"),
        ("lib/show.m", "@Show(job) {\n    return [job.owner, job.stale];\n}\n"),
        ("app/job.m", "Job { owner; }\n"),
        ("old/job.m", "Job { stale; }\n"),
    ]);
    check(&project, "lib/show.m", &["`stale`"]);
}

#[test]
fn a_required_file_has_known_functions() {
    let project = Project::new(&[
        ("sums.fs", "function total(a, b) {\n    return a + b\n}\n"),
        (
            "main.fs",
            "var m = require(\"sums.fs\")\nm.count = 1\nprint(m.total(m.count, 2))\nprint(m.total(1))\nprint(m.totla(1, 2))\n",
        ),
    ]);
    check(&project, "main.fs", &["takes 2 arguments", "did you mean `total`"]);
    check(&project, "sums.fs", &[]);
}

#[test]
fn a_package_that_is_imported_by_a_call_has_known_members() {
    let main = "var a = context.import(runtime.get_import_path(), \"calc\")\nvar b = context.source_import(\"calc.csp\")\na.twice(1, 2)\nb.twcie(1)\n";
    let project = Project::new(&[
        ("calc.csp", "package calc\nfunction twice(n)\n    return n * 2\nend\n"),
        ("main.csc", main),
    ]);
    check(&project, "main.csc", &["takes 1 argument", "did you mean `twice`"]);
}
