//! Members, calls and a host's names lead to other files.

use serde_json::{Value, json};

use super::{Client, uri};
use crate::project::Project;

const PLANT: &str = "package plant\nclass pump\n    # Fills it.\n    function prime(rate)\n        return 1\n    end\nend\n";
const MAIN: &str = "import plant\nclass big extends plant.pump\n    function prime(rate) override\n    end\nend\nfunction start()\n    var p = new plant.pump\n    p.prime(2)\nend\n";

/// Opens `file`, and asks about the last `word` in it.
fn ask(project: &Project, method: &str, file: &str, word: &str) -> (Client, Value) {
    let initialize = json!({ "rootUri": uri(project, ""), "capabilities": {} });
    let mut client = Client::start(project.command(&["lsp"]), initialize);
    let text = project.read(file);
    let places = text.lines().enumerate().filter_map(|(line, it)| Some((line, it.rfind(word)?)));
    let (line, character) = places.last().unwrap();
    client.open(&uri(project, file), "", &text);
    let params = json!({
        "textDocument": { "uri": uri(project, file) },
        "position": { "line": line, "character": character },
        "context": { "includeDeclaration": true, "triggerKind": 1, "isRetrigger": false },
    });
    let answer = client.request(&format!("textDocument/{method}"), params);
    (client, answer)
}

/// `file:line` for each location.
fn places(answer: &Value) -> Vec<String> {
    let all = answer.as_array().cloned().unwrap_or_else(|| vec![answer.clone()]);
    let place = |it: &Value| {
        let file = it["uri"].as_str().unwrap().rsplit('/').next().unwrap();
        format!("{file}:{}", it["range"]["start"]["line"])
    };
    all.iter().map(place).collect()
}

#[test]
fn a_method_of_a_packages_class() {
    let project = Project::new(&[("plant.csp", PLANT), ("a.csc", MAIN)]);
    let ask = |method, file, word| ask(&project, method, file, word).1;
    assert_eq!(places(&ask("definition", "a.csc", "prime")), ["plant.csp:3"]);
    assert_eq!(
        places(&ask("references", "plant.csp", "prime")),
        ["plant.csp:3", "a.csc:2", "a.csc:7"]
    );
    let hover = ask("hover", "a.csc", "prime").to_string();
    for part in ["function prime(rate)", "member of `pump`, from plant.csp", "Fills it."] {
        assert!(hover.replace('\\', "").contains(part), "{hover}");
    }
    let help = ask("signatureHelp", "a.csc", "2)");
    assert!(help["signatures"][0]["label"].as_str().unwrap().starts_with("function prime(rate)"));
}

#[test]
fn a_method_of_an_included_set() {
    let project = Project::new(&[
        ("tank.m", "Tank {\n    @drain() {}\n}\n"),
        ("a.m", "#include \"tank.m\"\nt = $Tank;\nt.drain();\n"),
    ]);
    assert_eq!(places(&ask(&project, "definition", "a.m", "drain").1), ["tank.m:1"]);
    assert_eq!(places(&ask(&project, "references", "tank.m", "drain").1), ["tank.m:1", "a.m:2"]);
}

#[test]
fn calls_are_followed_through_files_that_are_not_open() {
    let project = Project::new(&[("plant.csp", PLANT), ("a.csc", MAIN)]);
    let (mut client, items) = ask(&project, "prepareCallHierarchy", "plant.csp", "prime");
    let incoming = client.request("callHierarchy/incomingCalls", json!({ "item": items[0] }));
    let caller = &incoming[0]["from"];
    assert_eq!((places(caller), &caller["name"]), (vec!["a.csc:5".to_owned()], &json!("start")));
    let outgoing = client.request("callHierarchy/outgoingCalls", json!({ "item": caller }));
    assert!(outgoing.as_array().unwrap().iter().any(|it| it["to"] == items[0]), "{outgoing}");
}

#[test]
fn a_hosts_name_leads_to_its_description() {
    let config = "[host.functions]\nbeep = {}\n\"led::set\" = {}\n[host.globals.level]\n\
        [[overrides]]\nfiles = ['clock/']\nhost = 'clock/host.toml'\n";
    let project = Project::new(&[
        ("mote.toml", config),
        ("clock/host.toml", "[constants]\nHOURS.value = 24\n[functions]\nbeep = {}\n"),
        ("a.w", "var level;\nbeep(level);\nled::set();\n"),
        ("clock/b.zs", "beep(HOURS);\n"),
    ]);
    let found = |file, word| places(&ask(&project, "definition", file, word).1);
    assert_eq!(found("a.w", "beep"), ["mote.toml:1"]);
    assert_eq!(found("a.w", "set"), ["mote.toml:2"]);
    assert_eq!(found("a.w", "level"), ["a.w:0", "mote.toml:3"]);
    assert_eq!(found("clock/b.zs", "beep"), ["host.toml:3"]);
    assert_eq!(found("clock/b.zs", "HOURS"), ["host.toml:1"]);
}
