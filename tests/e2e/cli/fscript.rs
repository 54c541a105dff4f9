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
        ("pong 513 undefined true \n", b"hi\x03\x04")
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
