use std::{
    io::{Read, Write},
    net::{TcpListener, UdpSocket},
    thread,
};

use insta::assert_snapshot;

use crate::project::{Project, Run};

fn eval(flags: &[&str], code: &str) -> Run {
    Project::new(&[]).mote(&[&["run", "--lang", "fscript", "-e", code], flags].concat())
}

#[test]
fn a_fault_is_shown_once_with_its_place_and_the_script_goes_on() {
    let code = "repeat_times(3) { print(sped) }\nzero = 0 print(1 % zero, iformat('%s', 1), abs())\nback() array_get(1, 0) eval('(')";
    assert_snapshot!(eval(&[], code).transcript());
}

/// The rule of each warning that a run of `code` gives.
fn warnings(code: &str) -> Vec<String> {
    let stderr = eval(&[], code).stderr;
    let rule = |line: &str| Some(line.split_once("warning[")?.1.split_once(']')?.0.to_owned());
    stderr.lines().map(|line| rule(line).unwrap_or_else(|| line.to_owned())).collect()
}

/// Asserts that the first script of each pair gets one warning of `rule`, and the second none.
#[track_caller]
fn assert_warns(rule: &str, setup: &str, pairs: &[[&str; 2]]) {
    for [bad, good] in pairs {
        assert_eq!(warnings(&format!("{setup} {bad}")), [rule], "{bad}");
        assert_eq!(warnings(&format!("{setup} {good}")), [""; 0], "{good}");
    }
}

#[test]
fn a_run_warns_where_the_device_has_freed_a_value() {
    let setup = "function node(rest) { var n = object_create() n.name = 'x' n.id = 1 n.next = rest return n }
        list = node(node(0)) queue = array_create(node(0)) w = wbuffer_create() wbuffer_write_uint8(w, 1)";
    assert_warns(
        "freed-too-early",
        setup,
        &[
            ["list = list.next", "rest = list.next list = rest"],
            ["list.next = list.next.name", "at = list at = at.next"],
            ["object_get(array_shift(queue), 'name')", "object_get(array_shift(queue), 'id')"],
            ["array_get(array_create(node(0)), 0)", "array_get(array_create(list), 0)"],
            [
                "array_get(array_create('a'), 0)",
                "array_get(array_clone_and_sort(array_create('a')), 0)",
            ],
            ["object_get(list, 'label', 'no ' + 1)", "object_get(list, 'name', 'no ' + 1)"],
            ["p = w.data wbuffer_write_uint32(w, 1) crc16(p, 1)", "p = w.data crc16(p, 1)"],
            ["object_unref(list)", "object_ref(list) object_unref(list)"],
        ],
    );
}

#[test]
fn a_run_warns_where_the_device_gives_up_a_test() {
    assert_warns(
        "missing-member-test",
        "var o = object_create() o.off = false var d = json_load('{\"a\": null}')",
        &[
            ["repeat_times (2) { if (o.on) {} else {} }", "if (o.off) {} else {} if (o.on) {}"],
            ["until (o.done) { o.done = true }", "until (get(o.done)) { o.done = true }"],
            ["d.b ? 1 : 2", "d.a ? 1 : 2"],
        ],
    );
}

#[test]
fn a_run_warns_about_the_quirks_of_the_library() {
    assert_warns(
        "library-quirk",
        "",
        &[
            ["array_sort(array_create(4.5, 4.25))", "array_sort(array_create(4.25, 4.5, 2.0))"],
            ["array_sort(array_create('a', 1))", "array_sort(array_create('b', 'a'))"],
            [
                "replace('a', 'a', 'bb') iformat('%d', 100)",
                "replace('a', 'a', 'b') iformat('%d', 100)",
            ],
            ["binary(256) == binary(512)", "binary(1) == binary(2)"],
            [
                "s = ostream_file_create('f') ostream_write_uint8(s, 1) file_get_size('f')",
                "s = ostream_file_create('f') ostream_write_uint8(s, 1) s = 0 file_get_size('f')",
            ],
            ["is_odd(-3)", "is_odd(-2)"],
            ["json_load('[1e3]')", "json_load('[1.0e3]')"],
            [r#"json_load('["\\u4e2d"]')"#, "json_load('[\"中\"]')"],
            [
                "d = json_load('{\"a\": 1}') d.a.b = 2 json_save(d)",
                "d = json_load('{\"a\": {}}') d.a.b = 2 json_save(d)",
            ],
        ],
    );
}

#[test]
fn a_run_warns_about_numbers_and_modules() {
    assert_warns(
        "bits-of-non-integer",
        "function low(v) { return v & 1 }",
        &[["low(2 * 2)", "low(4)"]],
    );
    assert_warns(
        "unportable-number",
        "n = 32",
        &[["1 << n", "i64(1) << n"], ["round(n / 0)", "round(n / 3)"]],
    );
    assert_warns("module-scope", "", &[["require_str('k = 1')", "require_str('var k = 1')"]]);
}

#[test]
fn the_gui_is_logged_under_the_stub() {
    let run = eval(&["--stub-host"], "print(widget_get('window.edit.text')) navigator_to('home')");
    assert_eq!(run.stdout, "0 \n");
    assert_eq!(
        run.stderr,
        "[host] widget_get(\"window.edit.text\")\n[host] navigator_to(\"home\")\n"
    );
}

#[test]
fn a_tcp_stream_talks_both_ways() {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let port = listener.local_addr().unwrap().port();
    let server = thread::spawn(move || {
        let (mut socket, mut request) = (listener.accept().unwrap().0, [0; 4]);
        socket.read_exact(&mut request).unwrap();
        socket.write_all(b"pong\r\n\x01\x02").unwrap();
        request
    });
    let run = eval(&[], &format!(
        "s = iostream_tcp_create('127.0.0.1', {port}) i = iostream_get_istream(s) o = iostream_get_ostream(s)
         ostream_write_string(o, 'hi') ostream_write_uint16(o, 0x0403)
         print(istream_read_line(i, 99, 60000), istream_read_uint16(i, 60000), istream_read_uint8(i, 60000), istream_is_eos(i))"
    ));
    assert_eq!(
        (run.stdout.as_str(), &server.join().unwrap()),
        ("pong\r\n 513 undefined true \n", b"hi\x03\x04")
    );
}

#[test]
fn a_udp_stream_talks_both_ways() {
    let socket = UdpSocket::bind("127.0.0.1:0").unwrap();
    let port = socket.local_addr().unwrap().port();
    thread::spawn(move || {
        let mut request = [0; 9];
        let (length, peer) = socket.recv_from(&mut request).unwrap();
        socket.send_to(&request[..length].to_ascii_uppercase(), peer).unwrap();
    });
    let code = format!(
        "s = iostream_udp_create('127.0.0.1', {port}) ostream_write_string(s, 'ping') print(istream_read_string(s, 4, 60000))"
    );
    assert_eq!(eval(&[], &code).stdout, "PING \n");
}

#[test]
fn the_sandbox_denies_files_sockets_and_paths() {
    for code in [
        "file_exist('a')",
        "require('a')",
        "ostream_file_create('a')",
        "iostream_udp_create('127.0.0.1', 9)",
        "path_get_cwd()",
    ] {
        let run = eval(&["--sandbox"], code);
        assert!(run.status == 1 && run.stderr.contains("the sandbox denies"), "{run:?}");
    }
}

const WINDOW: &str = r#"<window v-model="oven">
  <button on:click="if (x &gt; 9 &amp;&amp; alt) { open(settings) } pirnt(key)"/>
  <button on:click="print('it\'s')" on:blur="print('C:\data')"/>
  <edit validator="len(text) > 3" v-data:value="{temp, ToView=value +* 2}">
    <property name="on:key_down"><![CDATA[
      if (key == "q") quit()
    ]]></property>
  </edit>
</window>"#;

#[test]
fn scripts_in_ui_xml_are_checked_in_place_and_never_rewritten() {
    let project = Project::new(&[("ui/main.xml", WINDOW), ("pom.xml", "<project on:click='('/>")]);
    project.write("binary.xml", b"\xff\0");
    assert_snapshot!(project.mote(&["check", "--fix", "--output-format", "short"]).transcript());
    assert_eq!(project.mote(&["fmt", "--check", ".", "ui/main.xml"]).status, 0);
    assert_eq!(
        project.mote_with_input(&["fmt", "--stdin-filename", "a.xml"], WINDOW).stdout,
        WINDOW
    );
    assert_eq!(project.mote(&["run", "ui/main.xml"]).status, 2);
    assert_eq!(project.read("ui/main.xml"), WINDOW);
}

#[test]
fn a_described_view_model_closes_the_context() {
    let project = Project::new(&[("a.xml", "<window v-data:text='{temp + speed}'/>")]);
    assert_eq!(project.mote(&["check", "--deny-warnings"]).status, 0);
    project.write("mote.toml", "host.globals.temp = {}");
    assert!(
        project
            .mote(&["check", "--output-format", "short"])
            .stdout
            .starts_with("a.xml:1:30: warning[unknown-variable]")
    );
}

#[test]
fn a_walk_passes_over_other_languages_unless_told() {
    let project =
        Project::new(&[("a.fs", "print(1)\n"), ("Main.fs", "module Main\nlet f (x: int) = x\n")]);
    let run = project.mote(&["check"]);
    assert_eq!(
        (run.status, run.stderr.lines().next()),
        (0, Some("Passed over 1 file in other languages."))
    );
    assert_eq!(project.mote(&["check", "Main.fs"]).status, 1);
    project.write("mote.toml", "[[overrides]]\nfiles = ['*.fs']\nlanguage = 'fscript'");
    assert_eq!(project.mote(&["check"]).status, 1);
}

#[test]
fn an_import_reads_fscript_registrations() {
    let source = r#"FACTORY_TABLE_BEGIN(table) FACTORY_TABLE_ENTRY("pump_on", f) FACTORY_TABLE_END()
        fscript_register_funcs(table); fscript_register_func("beep", f); fscript_register_const_int("MAX", 9);
        tk_object_set_prop_pointer(o, STR_FSCRIPT_FUNCTION_PREFIX "own", f); tk_object_set_prop_pointer(o, "other", p);"#;
    let project = Project::new(&[
        ("app.c", source),
        ("a.fs", "pump_on() beep() own() print(fconsts.MAX) other()"),
    ]);
    project.mote(&["host", "import", "app.c"]);
    let report = project.mote(&["check", "--output-format", "short"]).stdout;
    assert_eq!(
        report,
        "a.fs:1:43: error[unknown-function]: neither the script nor the host has `other`\n"
    );
    assert_eq!(project.mote(&["run", "--stub-host", "a.fs"]).stdout, "9 \n");
}

#[test]
fn the_repl_keeps_locals_the_context_and_functions() {
    let entries =
        "var a = array_create(1, 'x')\nn = 2\nfunction f(v) {\n return v + n\n}\nf(a.size)\na\n";
    let run = Project::new(&[]).mote_with_input(&["repl", "--lang", "fscript"], entries);
    assert_eq!((run.stdout.as_str(), run.stderr.as_str()), ("4\n[1, \"x\"]\n", ""));
}
