//! Bindings in the UI files of an AWTK application.

use serde_json::{Value, json};

use super::{Client, start, text_range, uri};
use crate::project::Project;

const PANEL: &str = "design/default/ui/panel.xml";

const KETTLE: &str = r#"ViewModel("kettle", {
  data: { degrees: 20, presets: [] },
  methods: { heat: function () {} }
});
ValueConverter("fahrenheit", {});
ValueValidator("safe_range", {});
"#;

const PUMP: &str = r#"
static ret_t pump_get_prop(tk_object_t* obj, const char* name, value_t* v) {
  if (tk_str_eq(name, "flow")) { return RET_OK; }
  return RET_NOT_FOUND;
}
static ret_t pump_exec(tk_object_t* obj, const char* name, const char* args) {
  if (tk_str_eq(name, "prime")) { return RET_OK; }
  return RET_NOT_FOUND;
}
static const object_vtable_t vtable = {.get_prop = pump_get_prop, .exec = pump_exec};
view_model_t* pump_create(navigator_request_t* req) { return tk_object_create(&vtable); }
void init(void) { view_model_factory_register("pump", pump_create); }
"#;

struct Editor {
    client: Client,
    project: Project,
}

impl Editor {
    fn new() -> Self {
        let project = Project::new(&[
            ("design/default/scripts/kettle.js", KETTLE),
            ("src/pump.c", PUMP),
            ("design/default/ui/settings.xml", "<window/>"),
            ("design/default/ui/part.xml", "<view/>"),
            (PANEL, "<window/>"),
        ]);
        Self { client: start(&project, json!({})), project }
    }

    /// Asks at the `|` of `inside`, in a window that is not saved. Gives the window's text too.
    fn ask(&mut self, method: &str, inside: &str) -> (String, Value) {
        let marked = format!("<window v-model='kettle'><label name='title'/>\n{inside}\n</window>");
        let (text, file) = (marked.replace('|', ""), uri(&self.project, PANEL));
        self.client.open(&file, "xml", &text);
        let position = json!({ "line": 1, "character": inside.find('|').unwrap() });
        let place = json!({ "textDocument": { "uri": file }, "position": position });
        (text, self.client.request(&format!("textDocument/{method}"), place))
    }

    /// The items that are offered.
    fn offers(&mut self, inside: &str) -> Vec<Value> {
        let (_, answer) = self.ask("completion", inside);
        answer.get("items").unwrap_or(&answer).as_array().cloned().unwrap_or_default()
    }
}

#[test]
fn each_place_offers_its_own_names() {
    let mut editor = Editor::new();
    for (inside, wanted, unwanted) in [
        ("<a v-|/>", "v-data:", "Mode"),
        ("<a v-on:|/>", "click", "heat"),
        ("<a on:key|='back()'/>", "key_down", "heat"),
        ("<a v-model='|'/>", "pump", "degrees"),
        ("<a v-on:click='{|}'/>", "heat", "degrees"),
        ("<a v-on:click='{heat, Args=1, |}'/>", "CloseWindow", "Args"),
        ("<a v-on:click='{heat, QuitApp=|}'/>", "true", "Args"),
        ("<a v-on:click='{navigate, Args=|}'/>", "settings", "heat"),
        ("<a v-data:text='{|}'/>", "degrees", "heat"),
        ("<a v-data:text='{1 + de|}'/>", "degrees", "Mode"),
        ("<a v-data:text='{1 + a|}'/>", "abs", "flow"),
        ("<a v-model='pump' v-if='{|}'/>", "flow", "prime"),
        ("<a v-for='{pre|}'/>", "presets", "Item"),
        ("<a v-data:value='{degrees, Mo|}'/>", "Mode", "Args"),
        ("<a v-data:value='{degrees, Mode=|}'/>", "OneWay", "Changed"),
        ("<a v-data:value='{degrees, Converter=|}'/>", "fahrenheit", "safe_range"),
        ("<a v-data:value='{degrees, Validator=s|}'/>", "safe_range", "fahrenheit"),
        ("<a on:click='open(\"|\")'/>", "settings", "title"),
        ("<a on:click='widget_set(\"window.|\", \"text\", 1)'/>", "title", "settings"),
    ] {
        let offers = editor.offers(inside);
        let has = |label: &str| offers.iter().any(|it| it["label"] == label);
        assert!(has(wanted) && !has(unwanted), "{inside}: {offers:?}");
    }
    let offers = editor.offers("<a v-on:click='{he|t, Args=1}'/>");
    let range = &offers[0]["textEdit"]["range"];
    assert_eq!([&range["start"]["character"], &range["end"]["character"]], [16, 19]);
}

#[test]
fn hover_explains_names_and_options() {
    let mut editor = Editor::new();
    for (inside, wanted) in [
        ("<a v-data:text='{deg|rees + 1}'/>", "property in kettle.js"),
        ("<a v-model='pump' v-on:click='{pri|me}'/>", "command in pump.c"),
        ("<a v-data:value='{degrees, Trig|ger=Changing}'/>", "When the model gets"),
        ("<a v-data:value='{degrees, Mode=On|ce}'/>", "first value only"),
        ("<a v-f|or='{presets}'/>", "Repeats the widget"),
        ("<a v-for='{presets, Item=row}' v-data:text='{r|ow.a}'/>", "the element"),
    ] {
        let (_, hover) = editor.ask("hover", inside);
        let text = hover["contents"]["value"].as_str().unwrap_or_default();
        assert!(text.contains(wanted), "{inside}: {hover}");
    }
}

#[test]
fn definitions_are_in_javascript_c_and_other_windows() {
    let mut editor = Editor::new();
    for (inside, file, name) in [
        ("<a v-on:click='{he|at}'/>", "design/default/scripts/kettle.js", "heat"),
        ("<a v-if='{1 &lt; deg|rees}'/>", "design/default/scripts/kettle.js", "degrees"),
        ("<a v-model='pump' v-on:click='{pri|me}'/>", "src/pump.c", "prime"),
        ("<a v-model='pump' v-data:text='{fl|ow}'/>", "src/pump.c", "flow"),
        ("<a v-on:click='{navigate, Args=sett|ings}'/>", "design/default/ui/settings.xml", ""),
        ("<?include filename='pa|rt.xml' ?>", "design/default/ui/part.xml", ""),
        ("<a on:click='widget_set(\"ti|tle\", \"text\", 1)'/>", PANEL, "title"),
    ] {
        let (window, found) = editor.ask("definition", inside);
        assert_eq!(found["uri"], uri(&editor.project, file), "{inside}: {found}");
        let text = if file == PANEL { window } else { editor.project.read(file) };
        assert!(text[text_range(&text, &found["range"])].contains(name), "{inside}: {found}");
    }
}
