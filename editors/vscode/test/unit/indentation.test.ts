import assert from "node:assert/strict";
import { test } from "node:test";

import { mote, read } from "../support";

const { indentationRules } = JSON.parse(read("languages/covscript/configuration.json")) as {
  indentationRules: Record<"increaseIndentPattern" | "decreaseIndentPattern", string>;
};

/** Indents each line afresh, as VS Code does while it is typed. */
function reindent(source: string): string {
  let depth = 0;
  return source.replace(/^ *(.+)$/gm, (_, line: string) => {
    if (new RegExp(indentationRules.decreaseIndentPattern).test(line)) depth--;
    const indented = "    ".repeat(depth) + line;
    if (new RegExp(indentationRules.increaseIndentPattern).test(line)) depth++;
    return indented;
  });
}

test("CovScript is indented as the formatter does", () => {
  const source = `namespace n
    class a extends b # c
        function f() override
            try
                end += 1
                loop = 2
                case = a.end
                until = 3
            catch e
                foreach it in e do f(it)
            end # try
        end
    end
end
for i = 0, i < 9, ++i # what to do next
    switch i
        case -1
            loop
                format(i)
            until !i
        end
        default
            if (a || b) && c
                # if (
            else
                @begin
                var table = {
                    1, # one
                    2
                }
                @end
            end
        end
    end
end
`;
  assert.equal(mote(["fmt", "--check", "a.csc"], { "a.csc": source }).status, 0);
  assert.equal(reindent(source), source);
  assert.equal(reindent("if a; f(); end\n  g()"), "if a; f(); end\ng()");
});
