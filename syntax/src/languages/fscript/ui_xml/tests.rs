use std::path::Path;

use super::{Ui, is_ui, snippets};
use crate::{Edit, TextRange, TextSize};

#[track_caller]
fn check(xml: &str, expected: &[&str]) {
    assert_eq!(snippets(xml).iter().map(|it| it.text.trim()).collect::<Vec<_>>(), expected);
}

#[test]
fn attributes_are_read_leniently() {
    check(
        "<a on:click = \"a < b && c > 1\"on:blur='f(\"x\") // y\ng()' text='no'/>",
        &["a < b && c > 1", "f(\"x\") // y\ng()"],
    );
    check(
        "<?xml on:a='x'?><!-- <a on:b='x'> --><!DOCTYPE a><edit validator='ok'/><bean validator='a.B'>",
        &["ok"],
    );
    check("<a on:click=\"never closed", &["never closed"]);
}

#[test]
fn a_property_element_joins_its_text_and_cdata() {
    check(
        "<a><property name='on:click'> f(<!-- no -->1 <![CDATA[< 2]]>) </property></a>",
        &["f(1 < 2)"],
    );
    check(
        "<edit><property name='validator'>ok</property></edit><property x='1' name='on:a'>no</property>",
        &["ok"],
    );
}

#[test]
fn five_entities_are_known_and_read_once() {
    check("<a on:a='&lt;&gt;&amp;&quot;&nbsp;&apos;&#10;&amp;lt;'/>", &["<>&\" &apos;&#10;&lt;"]);
    check("<a><property name='on:a'><![CDATA[a &amp;&amp; b\\tc]]></property></a>", &["a && b\tc"]);
}

#[test]
fn backslashes_are_read_after_entities() {
    check(
        r#"<a on:a="x\n\t\r\b\f\a\v\e\\\'\&quot;\?\x41\xe6\xb8\xa9\xff"/>"#,
        &["x\n\t\r\x08\x0c\x07\x0b\x1b\\'\"?A温_"],
    );
}

#[test]
fn an_unknown_escape_cuts_the_value_off() {
    let xml = r#"<a on:a="f('C:\data')"/>"#;
    check(xml, &["f('C:"]);
    assert_eq!(&xml[snippets(xml)[0].cut_at.unwrap()], r"\d");
}

#[test]
fn binding_rules() {
    check(
        "<a v-data:text='{f(a, \"},\") + b, Mode=OneWay, toview = v * 2, ToModel=v / 2}'/>",
        &["f(a, \"},\") + b", "v * 2", "v / 2"],
    );
    check(
        "<a v-data:a='{b, Mode=OneWay, Path=a.[0]}' v-data:b='{mode == 1, Converter=x}' v-model='m' v-for='{items}'/>",
        &["a.[0]", "mode == 1"],
    );
    check(
        "<a v-on:a='{fscript, Args=f(1, 2), AutoDisable=false}' v-on:b='{fscript, Args={a, b}}'/>",
        &["f(1, 2)", "a, b"],
    );
    check(
        "<a v-on:a='{go, Args=fscript?k=(a &amp; 1)&amp;j=b == 2}' v-on:b='{go, Args=string?k=a b}' v-on:c='{go}'/>",
        &["(a & 1)", "b == 2"],
    );
    check("<a v-if='{a == \"}\"}'/><a v-elif='{b}'/>", &["a == \"}\"", "b"]);
    check(
        "<a v-if='(a) > 1' v-data:b='c, ToView=d' v-on:e='fscript, Args=f()'/>",
        &["(a) > 1", "c", "d", "f()"],
    );
}

#[test]
fn options_are_split_as_on_the_device() {
    let split = |rule: &str| {
        let ui = Ui::parse(&format!("<a v-on:click='{rule}'/>"));
        let binding = ui.elements[0].attributes[0].binding.as_ref().unwrap();
        let options = binding.options.iter().map(|it| match &it.value {
            Some(value) => format!("|{}:{}", it.key.as_str(), value.as_str()),
            None => format!("|{}", it.key.as_str()),
        });
        binding.head.as_ref().unwrap().as_str().to_owned() + &options.collect::<String>()
    };
    assert_eq!(split("{ go , Args = f(1, 2) ,,QuitApp}"), "go |Args: f(1, 2) |QuitApp");
    assert_eq!(split("{go, QuitApp, Args 1,}"), "go|QuitApp:|Args:1");
    assert_eq!(split("{Args=1,\n\tCommand=go} x"), "Args=1|\tCommand:go|x");
    assert_eq!(split("{go, Args=(a], b}"), "go|Args:(a], b}");
}

#[test]
fn elements_know_their_parents_and_includes() {
    let ui = Ui::parse(
        "<a><b/><c><property name='k'>v</property><?include filename=\"p.xml\" ?><d w=1/></c></a>",
    );
    let parents: Vec<_> = ui.elements.iter().map(|it| (&*it.tag.text, it.parent)).collect();
    assert_eq!(parents, [("a", None), ("b", Some(0)), ("c", Some(0)), ("d", Some(2))]);
    assert_eq!(ui.elements[2].attribute("k").unwrap().value.as_str(), "v");
    assert_eq!(ui.elements[3].attribute("w").unwrap().value.as_str(), "1");
    assert_eq!((&*ui.includes[0].filename.text, ui.includes[0].parent), ("p.xml", Some(2)));
}

#[test]
fn places_and_edits_map_to_the_file() {
    let xml = "<a v-if='{温 &lt;= b}'/>";
    let map = &snippets(xml)[0].map;
    let operator = TextRange::at(TextSize::of("温 "), 2.into());
    assert_eq!(&xml[map.outward(operator)], "&lt;=");
    assert_eq!(map.inward(map.outward(operator).end()), operator.end());
    let edited = Edit::apply_all([&map.edit(&Edit::replace(operator, "< 'a\\\\' &&"))], xml);
    check(&edited, &["温 < 'a\\\\' && b"]);
}

#[test]
fn other_xml_is_told_apart() {
    let is = |path, text| is_ui(Path::new(path), text);
    assert!(
        is("a.xml", "<?xml version='1.0'?><window>") && is("design/default/ui/row.xml", "<button>")
    );
    assert!(
        !is("pom.xml", "<project on:click='('>")
            && !is("ui/a.xml", "<window xmlns='urn:other'>")
            && !is("ui/a.xml", "")
    );
}
