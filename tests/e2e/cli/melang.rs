use insta::assert_snapshot;

use crate::project::{Project, Run};

fn eval(flags: &[&str], code: &str) -> Run {
    Project::new(&[])
        .mote(&[&["run", "--timeout", "60", "--lang", "melang", "-e", code], flags].concat())
}

#[test]
fn places_are_right_inside_included_files() {
    let project = Project::new(&[
        ("app/lib/math.m", "#define ZERO 0\n\n@Half(n) {\n    return n / #ZERO;\n}\n"),
        ("app/lib/broken.m", "\nif (1) {}\n"),
        ("app/main.m", "#include \"lib/math.m\"\n#if ZERO\nHalf(1);\n#else\nunseen();\n#endif\n"),
        ("app/bad.m", "#include \"@/lib/broken.m\"\n#include \"bad.m\"\n#include \"absent.m\"\n"),
    ]);
    let check = project.mote(&["check", "--output-format", "short", "app/main.m", "app/bad.m"]);
    assert_snapshot!(check.transcript() + &project.mote(&["run", "app/main.m"]).transcript());
}

#[test]
fn a_failure_ends_only_its_task() {
    let code = "Eval('x = 1 / 0;', nil, true); Eval('(', nil, true); s = Import('sys'); s.msleep(5); s.print('goes on');";
    assert_snapshot!(eval(&[], code).transcript());
}

#[test]
fn a_blocked_socket_suspends_its_own_task_alone() {
    let port = std::net::TcpListener::bind("127.0.0.1:0").unwrap().local_addr().unwrap().port();
    let code = format!(
        r#"S = Import('sys'); N = Import('net'); server = N.tcp_listen('127.0.0.1', '{port}');
        S.print(N.tcp_accept(server, 1));
        Eval('n = Import("net"); c = n.tcp_connect("127.0.0.1", "{port}"); n.tcp_send(c, "ping"); n.tcp_send(c, n.tcp_recv(c)); n.tcp_close(c);
              u = n.udp_create("127.0.0.1"); Import("mq").recv("go"); n.udp_send(u, "datagram", "127.0.0.1", "{port}");', nil, true);
        c = N.tcp_accept(server); S.print(N.tcp_recv(c)); N.tcp_send(c, 'echo'); S.print([N.tcp_recv(c), N.tcp_recv(c)]);
        u = N.udp_create('127.0.0.1', '{port}'); Import('mq').send('go', 1); S.print([N.udp_recv(u, 4, ip, port), ip, N.tcp_recv(99)]);"#
    );
    let run = eval(&[], &code);
    assert_eq!(
        (run.stdout.as_str(), run.stderr.as_str()),
        ("nil\nping\n[echo, true, ]\n[data, 127.0.0.1, false, ]\n", "")
    );
}

#[test]
fn commands_and_mysql() {
    let code = "s = Import('sys'); s.print([s.exec('echo one; echo two >&2', 6, pid), pid > 0]);";
    assert_eq!(eval(&[], code).stdout, "[one\ntw, true, ]\n");
    assert!(
        eval(&["--sandbox"], code).stderr.contains("the sandbox denies access to other programs")
    );
    let code = "M = Import('mysql'); db = $M; db.execute('select 1');";
    assert!(eval(&[], code).stderr.contains("only the device has `Mysql.execute`"));
    assert_eq!(eval(&["--stub-host"], code).stderr, "[host] Mysql.execute(OBJECT, \"select 1\")\n");
}

#[test]
fn a_walk_passes_over_other_languages_and_a_named_file_is_taken() {
    let project = Project::new(&[
        ("own.m", "a = 1;\n"),
        ("view.m", "#import <UIKit/UIKit.h>\n"),
        ("plot.m", "% A plot\nplot(x)\n"),
        ("sim.csc", "<?xml version=\"1.0\"?>\n<simconf/>"),
    ]);
    let walk = project.mote(&["check"]);
    assert!(
        walk.status == 0 && walk.stderr.contains("Passed over 3 files"),
        "{}",
        walk.transcript()
    );
    assert_eq!(project.mote(&["check", "view.m"]).status, 1);
}

#[test]
fn the_repl_keeps_top_level_names() {
    let entries = "N = 2\n@F(x) { return x * N + Later; }\nLater = 1\nF(3)\n";
    let run = Project::new(&[]).mote_with_input(&["repl", "--lang", "melang"], entries);
    assert_eq!((run.stdout.as_str(), run.stderr.as_str()), ("2\n1\n7\n", ""));
}

#[test]
fn a_run_warns_where_melang_goes_otherwise() {
    let start =
        "Sys = Import('sys'); Str = Import('str'); Json = Import('json'); Http = Import('http');";
    let response =
        |code| format!("Http.create(['type': 'response', 'version': '1.1', 'code': {code}]);");
    let text = |length| format!("s = ''; for (i = 0; i < {length}; ++i) s += 'a'; Sys.print(s);");
    let cases = [
        ("'' < 'a';", "'a' < 'b'; '' == 'a';", "interpreter-quirk"),
        ("x = 1 << 63; x / -1;", "x = 1 << 62; x / -1;", "interpreter-crash"),
        ("Str.reg_match('a', 'aa');", "Str.reg_match('a', 'ab');", "interpreter-quirk"),
        (r#"Json.encode(["a\n"]);"#, "Json.encode(['a', 1 << 53]);", "interpreter-quirk"),
        ("Json.decode('[9007199254740993]');", "Json.decode('[1]');", "interpreter-quirk"),
        (&response(404), &response(200), "interpreter-quirk"),
        (&text(4096), &text(4095), "interpreter-quirk"),
        ("@F(n) { n && F(n - 1); } F(200);", "@F(n) { n && F(n - 1); } F(150);", "stack-is-full"),
    ];
    for (bad, good, rule) in cases {
        let [warned, quiet] = [bad, good].map(|code| eval(&[], &format!("{start} {code}")).stderr);
        assert_eq!(warned.matches(&format!("warning[{rule}]")).count(), 1, "{bad}: {warned}");
        assert_eq!(quiet, "", "{good}");
    }
}
