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
