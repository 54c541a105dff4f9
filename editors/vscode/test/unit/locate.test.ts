import assert from "node:assert/strict";
import { test } from "node:test";

import { locate } from "../../src/locate";

const places = { bundled: "/extension/mote", home: "/home/a", trustedFolder: "/project" };

test("mote.path is empty, a name or a path", () => {
  assert.equal(locate(" ", places), "/extension/mote");
  assert.equal(locate("mote", places), "mote");
  assert.equal(locate("/opt/mote", places), "/opt/mote");
  assert.equal(locate("~/bin/mote", places), "/home/a/bin/mote");
  assert.equal(locate("tools/mote", places), "/project/tools/mote");
});

test("a relative mote.path needs a trusted folder", () => {
  assert.equal(locate("./mote", { ...places, trustedFolder: undefined }), "/extension/mote");
});
