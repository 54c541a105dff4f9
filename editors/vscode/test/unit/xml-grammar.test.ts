import assert from "node:assert/strict";
import { test } from "node:test";

import { checkerFor, tokenize } from "./tokenize";

const check = checkerFor("xml");

/** Checks the names that are coloured as fscript's variables. */
const names = (source: string, expected: string[]) => check(source, "variable", expected);

test("the attributes that hold scripts", async () => {
  await names(`<b text="no" on:click="a"on:blur = 'b'\non:focus=\n"c\nd" x="no"/>`, [..."abcd"]);
  await names(`<b v-data:text="{a}" v-if="{b}" v-elif='{c}' v-model="no" v-for="{no}"/>`, [
    ..."abc",
  ]);
  await names(`<edit validator="a" text="no"/><mledit\nvalidator='b'>`, ["a", "b"]);
});

test("a command is a script only with fscript", async () => {
  await names(`<b v-on:click="{save, Args=no}" name="fscript"/>`, []);
  await check(`<b v-on:key_down:ctrl_a="{fscript, Args=f(1)}"/>`, "entity.name.function", ["f"]);
  await check(`<b v-on:click='{go, Args=fscript?k=f(1)}'/>`, "entity.name.function", ["f"]);
});

test("the keys of a binding rule", async () => {
  await check(`<b v-data:a="{Mode == 1, ToView=f(v)}"/>`, "keyword.other", ["ToView"]);
});

test("other XML is left alone", async () => {
  await names(`<bean validator="a.B" icon:size="a" x-on:click="a" v-if="a" t="x on:a='b'"/>`, []);
  await names(`<p> on:click="a"</p><!-- <b on:click="a"/> --><![CDATA[<edit validator="a">]]>`, []);
  await names(`<property name="text">a</property><property name="on:click"/>a`, []);
});

test("a property's text and CDATA", async () => {
  await names(`<property name='on:click'>a <!-- no -->\n<![CDATA[b <c\nd.[0]]]> e</property> no`, [
    ..."abcd",
    "[0]",
    "e",
  ]);
});

test("entities and backslashes are read before the script", async () => {
  const source = String.raw`<b on:a="a &lt;= b &amp;&amp; c < 'it\\'s' + &quot;no'&quot; + \'no\' // no\nd"/>`;
  await names(source, [..."abcd"]);
  await check(source, "keyword.operator", ["&lt;=", "&amp;&amp;", "<", "+", "+"]);
});

test("a block comment that starts a line may span lines", async () => {
  await names(`<b on:a="/* no\nno */ a\n  /* no\n*/ b"/>`, ["a", "b"]);
});

test("nothing that a script leaves open gets out of it", async () => {
  const places = [
    [`<b on:click="`, `" next="1"/>`],
    [`<b v-data:text='{`, `' next="1"/>`],
    [`<edit validator="`, `" next="1"/>`],
    [`<property name="on:click">`, `</property><b next="1"/>`],
    [`<property name="on:click"><![CDATA[`, `]]></property><b next="1"/>`],
  ] as const;
  const open = ["'a", '"a', "&quot;a", "// a", "/* a", "a /* b", "'a\\", "'a\\\\", "f({", "a.["];
  for (const [before, after] of places) {
    for (const script of open.filter((script) => !script.includes(after.charAt(0)))) {
      for (const gap of ["", "\n"]) {
        const source = `${before}${script}${gap}${after}end`;
        const tokens = await tokenize("xml", source);
        const scopes = (text: string) => tokens.findLast((token) => token.text === text)?.scopes;
        assert.deepEqual(scopes("1"), ["meta.tag", "string.quoted"], source);
        assert.deepEqual(scopes("end"), [], source);
      }
    }
  }
});
