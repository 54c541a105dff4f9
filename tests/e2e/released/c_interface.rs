//! An extension that was built with the released `mote.h` loads and runs, and its source still builds.

use std::process::Command;

use super::{configuration::configured, expect_status};
use crate::project::Project;

const RELEASED_HEADER: &str = include_str!("v1/mote.h");
const CURRENT_HEADER: &str = include_str!("../../../embed/include/mote.h");

const MELANG: &str = "\
sys = Import('sys');
old = Import('old');
n = 1;
old.bump(n);
box = $Box;
box.grow();
sys.print(old.values() + old.resources() + old.later() + old.engines() + n + box.size);
";

const COVSCRIPT: &str = "\
import old
try
    old.fail()
catch error
    system.out.println(error.what)
end
";

fn build_extension(project: &Project, header: &str) {
    project.write("mote.h", header);
    project.write("old.c", include_str!("v1/extension.c"));
    let mut cc = Command::new("cc");
    cc.args(["-std=c99", "-Wall", "-Werror", "-shared", "-fPIC", "old.c", "-o", "old.so"]);
    assert!(cc.current_dir(project.path("")).status().unwrap().success());
}

#[test]
fn every_entry_of_the_table_works_through_either_header() {
    for header in [RELEASED_HEADER, CURRENT_HEADER] {
        let project = Project::new(&[("a.m", MELANG), ("a.csc", COVSCRIPT)]);
        build_extension(&project, header);
        assert_eq!(expect_status(&project, "run a.m", 0), "valuesresourceslaterengines211\n");
        assert_eq!(expect_status(&project, "run a.csc", 0), "no bus\n");
    }
}

#[test]
fn the_extensions_key_loads_it() {
    let project = configured(&[("a.zs", "print(values(), later());")]);
    let settings = project.read("mote.toml").replace("extensions = []", "extensions = ['old.so']");
    project.write("mote.toml", settings);
    build_extension(&project, RELEASED_HEADER);
    assert_eq!(expect_status(&project, "run a.zs", 0), "values later\n");
}
