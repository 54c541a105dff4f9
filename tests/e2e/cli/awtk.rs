//! The names in an AWTK application's UI files, against its JavaScript and C.

use mote_analyzer::rules::Rule;

use crate::project::Project;

const KETTLE: (&str, &str) = (
    "design/default/scripts/kettle.js",
    r#"ValueConverter('fahrenheit', {});
    ValueValidator("safe", {});
    ViewModel("kettle", {
      data: { degrees: 20, "mode": 0, presets: [{ label: "tea" }] }, // stray: {
      computed: { caption: { get: function () { return 1; } } },
      methods: {
        tidy: function (text) { return text.replace(/["'{]/g, ""); },
        heat() { var that = this; later(function () { that.rounds = 1; }.bind(this)); },
      },
      cool: function () { this.idle = true; },
    });"#,
);

const PUMP: (&str, &str) = (
    "src/pump.c",
    r#"#define FLOW "flow"
    static ret_t read(tk_object_t* obj, const char* key, value_t* v) {
      if (tk_str_ieq("pressure", key) || tk_str_eq(key, FLOW) || tk_str_eq(key, "motor.speed")) { }
      /* tk_str_eq(key, "retired") */
      log_debug("no %s in %s", key, obj->key);
    }
    static ret_t run(tk_object_t* obj, const char* name, const char* args) {
      if (strcmp(name, "drain") == 0) { }
    }
    static const object_vtable_t vtable = { .get_prop = read, .set_prop = NULL, .exec = run };
    view_model_t* make_pump(navigator_request_t* req) { return tk_object_create(&vtable); }"#,
);

const MAIN: (&str, &str) = (
    "src/main.cpp",
    r#"ret_t application_init() {
      view_model_factory_register("pump",
                                  make_pump);
      view_model_factory_register("elsewhere", from_a_library);
      navigator_register_handler(navigator(), "camera", handler);
      event_register_custom_name(EVT_USER, "shaken");
      value_converter_register("bar", create);
      widget_set_name(made, "gauge");
    }"#,
);

const SETTINGS: (&str, &str) = ("design/default/ui/settings.xml", "<window/>");
const PANEL: &str = "design/default/ui/panel.xml";

/// The warnings about names in the UI file `path`, in the application with `files` added.
fn warnings(path: &str, ui: &str, files: &[(&str, &str)]) -> Vec<String> {
    let project = Project::new(&[&[KETTLE, PUMP, MAIN, SETTINGS, (path, ui)], files].concat());
    let run = project.mote(&["check", "--output-format", "short", path]);
    assert!(run.status < 2, "{run:?}");
    let lines = run.stdout.lines().filter(|it| it.contains("warning[unknown-"));
    lines.map(str::to_owned).collect()
}

/// Checks that in the one line `marked`, just the names between `«` and `»` are reported.
#[track_caller]
fn check_in(path: &str, marked: &str, files: &[(&str, &str)]) {
    let found = warnings(path, &marked.replace(['«', '»'], ""), files);
    let columns: Vec<usize> =
        found.iter().map(|it| it.split(':').nth(2).unwrap().parse().unwrap()).collect();
    let column = |(at, _)| marked[..at].replace(['«', '»'], "").len() + 1;
    let expected: Vec<_> = marked.match_indices('«').map(column).collect();
    assert_eq!(columns, expected, "{found:#?}");
}

#[track_caller]
fn check(model: &str, inside: &str, files: &[(&str, &str)]) {
    check_in(PANEL, &format!("<window v-model=\"{model}\">{inside}</window>"), files);
}

#[test]
fn the_rules_examples_hold_in_an_application() {
    for kind in ["property", "command", "model", "window", "widget", "event", "converter"] {
        let rule = Rule::named(&format!("unknown-{kind}")).unwrap();
        let found = warnings(PANEL, rule.example.bad, &[]);
        assert!(
            matches!(&found[..], [it] if it.contains(rule.name) && it.contains("did you mean")),
            "{rule:?}: {found:?}"
        );
        assert_eq!(warnings(PANEL, rule.example.good, &[]), [""; 0]);
    }
}

#[test]
fn a_javascript_model_is_read() {
    for inside in [
        r#"<a v-data:text="{caption + degrees + rounds + idle + «Mode» + «label».size}"/>"#,
        r#"<a v-if="{«boiling»}"/><a v-elif="{mode == AUTO}"/><a v-if="{mode == «degres»}"/>"#,
        r#"<a v-for="{presets}" v-data:text="{item.label}"/><a v-for="{«preset»}"/>"#,
        r#"<a v-on:click="{heat}" v-on:blur="{cool}" v-on:focus="{«degrees»}" v-on:drag="{Nothing}"/>"#,
        r#"<a v-on:click="{fscript, Args={«degres» = «warmth» + 1}}"/>"#,
        r#"<a v-data:text="{$«degres» + $spare}"/>"#,
        r#"<a v-data:value="{degrees, Converter=bar, Validator=safe}"/>"#,
        r#"<a v-data:value="{degrees, Converter=«safe», Validator=«bar»}"/>"#,
    ] {
        check("kettle", inside, &[]);
    }
}

#[test]
fn a_c_model_is_read() {
    check(
        "pump",
        r#"<a v-data:text="{Pressure + flow + «Flow» + motor.speed + «retired»}"/>"#,
        &[],
    );
    check("pump", r#"<a v-on:click="{drain}" v-on:blur="{«Drain»}"/>"#, &[]);
}

#[test]
fn models_nest_and_combine() {
    let inside = r#"<a v-model="pump" v-data:text="{flow + mode}"/><a v-data:text="{«flow»}"/>"#;
    check("kettle", inside, &[]);
    check("kettle+pump", r#"<a v-data:text="{pump.flow + mode + «speed»}"/>"#, &[]);
    check("dummy(value=1)", r#"<a v-data:text="{any}" v-on:click="{«heat»}"/>"#, &[]);
}

#[test]
fn an_open_model_may_have_anything() {
    let inside = r#"<a v-data:text="{degres + presure}"/>"#;
    for model in
        ["elsewhere", "json(url=a+b.json)", "kettle+sub_view_model:x", "«toaster»", "db(x=1)"]
    {
        check(model, inside, &[]);
    }
    for script in [
        "ViewModel('oven', { data: defaults });",
        "ViewModel('oven', { data: { ...defaults } });",
        "ViewModel('oven', { f() { this[key] = 1; } });",
        "ViewModel('oven', { f() { equip(this); } });",
        "ViewModel('oven', { data: { a: 1 ",
        "function createOven() {}",
    ] {
        check("oven", inside, &[("design/default/scripts/oven.js", script)]);
    }
    let forwarding = PUMP.1.replace("log_debug", "forward");
    check("pump", inside, &[(PUMP.0, &forwarding)]);
}

#[test]
fn stale_and_generated_copies_do_not_count() {
    let copy = "ViewModel('kettle', { data: { old: 1 } }); ViewModel('toaster', {});";
    check("kettle", r#"<a v-if="{«old»}"/>"#, &[("design/default/scripts/backup.js", copy)]);
    check("«toaster»", "", &[("res/assets/default/raw/scripts/toaster.js", copy)]);
}

#[test]
fn windows_widgets_and_events_are_known() {
    for inside in [
        r#"<a on:shaken="open('camera'); open(settings); open('«history»')" on:«swipe»="back()"/>"#,
        r#"<a v-on:click="{navigate, Args=«history»?a=1}" v-on:«keydown»:f1="{navigate, Args=settings}"/>"#,
        r#"<a v-on:click="{navigate, Args=string?a=1&amp;target=«history»}"/>"#,
        r#"<a v-on:click="{navigate, Args=string?request=_back_}"/>"#,
        r#"<b name="bar"/><a on:click="widget_set('window.bar.value', 1); widget_get('parent.«bat».value')"/>"#,
        r#"<b/><a on:click="widget_get('window.b.x'); widget_get('gauge', 'x'); widget_get('top_window.c.x')"/>"#,
        r#"<b name="row1"/><a on:click="widget_clone('row1'); widget_destroy('row2'); widget_destroy('«rwo1»')"/>"#,
    ] {
        check("kettle", inside, &[]);
    }
}

#[test]
fn includes_are_followed_both_ways() {
    let part = "design/default/ui/parts/row.xml";
    let window =
        r#"<window v-model="kettle"><b name="lid"/><?include filename="parts/row.xml" ?></window>"#;
    let row = r#"<view v-if="{mode + «flow»}" on:click="widget_destroy('lid'); widget_destroy('«cap»')"/>"#;
    check_in(part, row, &[(PANEL, window)]);
    check_in(part, &row.replace(['«', '»'], ""), &[]);

    let inside = r#"<?include filename="parts/row.xml" ?><a on:click="widget_destroy('cap'); widget_destroy('«spout»')"/>"#;
    check(
        "kettle",
        inside,
        &[(part, r#"<view name="cap"><?include filename="../panel.xml" ?></view>"#)],
    );
    check("kettle", &inside.replace(['«', '»'], ""), &[]);
}
