//! No request may fail, wherever the cursor is in a file that breaks off.

use mote_syntax::Language;
use proptest::{prelude::*, strategy::ValueTree, test_runner::TestRunner};
use serde_json::json;

use super::{UNTITLED, start};
use crate::project::Project;

const AT_POSITION: [&str; 11] = [
    "hover",
    "completion",
    "signatureHelp",
    "definition",
    "references",
    "documentHighlight",
    "prepareRename",
    "rename",
    "selectionRange",
    "codeAction",
    "onTypeFormatting",
];
const ON_DOCUMENT: [&str; 7] = [
    "diagnostic",
    "documentSymbol",
    "semanticTokens/full",
    "inlayHint",
    "foldingRange",
    "formatting",
    "prepareCallHierarchy",
];

fn sample(language: Language) -> &'static str {
    match language {
        Language::Wrench | Language::WrenchNoStrict => {
            "/* 温😀 */ enum E { A }\r\nstruct S { var m = ::g; }\nfunction f(a) { l: for (var k, var v : a) \
 goto l; return a._count ? 'x' : E::A； }\nvar g[] = new S() { m = math::abs(f(\"é\")) };"
        }
        Language::FScript => {
            "/* 温😀 */ function f(a) { for_in(v, a) { return (v.[0].é) * 2 } }\r\nvar o = object_create(), o.k = $n； \
 if(o.k, print('x\n', +(1,,f(o))), i++)"
        }
        Language::CovScript | Language::CovScript2017 => {
            "import regex # 温😀\r\nstruct s extends b; var (m, n) = {1:'x'}; end\nnamespace n\nfunction f(...a)\n@begin\nreturn [](x) -> \
\"é\".size + x->y(a...)\n@end\nend\nend\nusing n； foreach i in f() do regex.build(n.f(i))"
        }
        Language::Melang => {
            "#define N 1 /* 温😀 */\r\n#if !N\n((\n#endif\nS { a; @m(&b) $(c) { if (b) return -this.a[#N]; fi } }\n\
s = Import('sys')； l: s.print(['é': $S.m(1), ]); goto l;"
        }
        Language::ZSlip => {
            "/* 温😀 */ fn f(byte a) {\r\n  for (let k, v in {x: [a]}) print($'é{v[1..^].count()}', \"\\n\");\n\
             switch (a) { case 1: m.x++；}\n} // f\nconst m = {x: f(1)};"
        }
    }
}

#[test]
fn every_request_is_answered_at_every_position() {
    let project = Project::new(&[]);
    let mut client = start(
        &project,
        json!({ "textDocument": { "diagnostic": {} }, "workspace": { "applyEdit": true } }),
    );
    let mut runner = TestRunner::new(crate::properties::config(1));
    for &language in Language::ALL.iter().filter(|it| it.is_main_mode()) {
        let whole = sample(language);
        let cuts =
            proptest::collection::vec(0..whole.len(), 5).new_tree(&mut runner).unwrap().current();
        for cut in cuts.into_iter().chain([whole.len()]) {
            let text = &whole[..whole.floor_char_boundary(cut)];
            client.open(UNTITLED, language.id(), text);
            // Columns inside a character and past the end of the line are asked for too.
            for (line, content) in text.split('\n').chain([""]).enumerate() {
                for character in 0..content.encode_utf16().count() + 2 {
                    let at = json!({ "line": line, "character": character });
                    let params = json!({
                        "textDocument": { "uri": UNTITLED },
                        "position": at,
                        "positions": [at],
                        "range": { "start": { "line": 0, "character": 0 }, "end": at },
                        "context": { "includeDeclaration": true, "diagnostics": [], "triggerKind": 1, "isRetrigger": false },
                        "options": { "tabSize": 4, "insertSpaces": true },
                        "newName": "renamed",
                        "ch": ";",
                    });
                    let methods =
                        AT_POSITION.iter().chain(ON_DOCUMENT.iter().filter(|_| character == 0));
                    let asked: Vec<_> = methods
                        .map(|it| (it, client.ask(&format!("textDocument/{it}"), params.clone())))
                        .collect();
                    for (method, id) in asked {
                        let error = client.response(id)["error"].take();
                        let is_refusal =
                            method.to_lowercase().ends_with("rename") && error["code"] == -32803;
                        assert!(
                            error.is_null() || is_refusal,
                            "{method} at {at} in {text:?}: {error}"
                        );
                    }
                }
            }
        }
    }
}
