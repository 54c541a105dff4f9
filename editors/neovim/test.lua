-- Drives the server through mote.lua. Run it with test.sh.

local PATIENCE = 30000

local function equal(actual, expected)
  local message = ("expected %s, got %s"):format(vim.inspect(expected), vim.inspect(actual))
  assert(vim.deep_equal(actual, expected), message)
end

local function eventually(get, expected)
  vim.wait(PATIENCE, function()
    return vim.deep_equal(get(), expected)
  end, 10)
  equal(get(), expected)
end

local function lines()
  return vim.api.nvim_buf_get_lines(0, 0, -1, true)
end

--- Each diagnostic's rule, and the text that it marks.
local function diagnostics()
  return vim.tbl_map(function(it)
    local code = it.code or it.user_data.lsp.code
    return code .. " " .. (lines()[it.lnum + 1] or ""):sub(it.col + 1, it.end_col)
  end, vim.diagnostic.get(0))
end

local function edit(name, text)
  vim.fn.writefile(text, name)
  vim.cmd("silent edit! " .. vim.fn.fnameescape(name))
end

local function clients()
  return vim.tbl_values(vim.lsp.get_clients and vim.lsp.get_clients({ bufnr = 0 }) or vim.lsp.buf_get_clients(0))
end

--- Edits a new script, with the cursor on the first match of `pattern`.
local function open(name, text, pattern)
  edit(name, text)
  eventually(function()
    return vim.bo.omnifunc
  end, "v:lua.vim.lsp.omnifunc")
  assert(not pattern or vim.fn.search(pattern, "c") > 0)
end

local function request(method, params)
  params = params or vim.lsp.util.make_position_params(0, "utf-16")
  local _, response = next(assert(vim.lsp.buf_request_sync(0, method, params, PATIENCE)))
  return assert(response.result, vim.inspect(response))
end

local passed, failed = 0, 0

local function test(name, body)
  local ok, message = pcall(body)
  io.stdout:write(ok and ("ok %s\n"):format(name) or ("FAILED %s: %s\n"):format(name, message))
  passed, failed = passed + (ok and 1 or 0), failed + (ok and 0 or 1)
end

-- First, as the server has to start for it.
test("a .fs file is fscript unless its text or the user says otherwise", function()
  open("count.fs", { "var a = array_create(1)", "print(a.size, a[0])" })
  equal({ vim.bo.filetype, vim.bo.syntax }, { "fscript", "javascript" })
  eventually(diagnostics, { "bracket-index a[0]" })
  vim.cmd("silent edit")
  vim.api.nvim_buf_set_lines(0, 0, 0, true, { "print(nope)" })
  eventually(diagnostics, { "unknown-variable nope", "bracket-index a[0]" })
  vim.bo.filetype = "forth"
  eventually(diagnostics, {})

  for name, text in pairs({
    ["Program.fs"] = { "module Program", "let x = 1" },
    ["empty.fs"] = {},
    ["modeline.fs"] = { "print( 1 )", "// vim: ft=fsharp" },
  }) do
    vim.go.modeline = true
    edit(name, text)
    vim.cmd("silent write")
    equal({ name, vim.bo.filetype, #clients(), vim.fn.readfile(name) }, { name, "fsharp", 0, text })
  end
end)

test("diagnostics follow edits, in a file with an awkward name", function()
  open("门铃 #1.zs", { "print('😀中', limt);" })
  equal({ vim.bo.filetype, vim.bo.syntax, vim.bo.commentstring }, { "zslip", "javascript", "// %s" })
  eventually(diagnostics, { "undefined-name limt" })
  vim.api.nvim_buf_set_lines(0, 0, 0, true, { "const limt = 1;" })
  eventually(diagnostics, {})
end)

test("hover", function()
  open("hover.zslip", { "// Does nothing.", "fn idle(num _n) {}", "idle(1);" }, "^idle")
  local text = request("textDocument/hover").contents.value
  assert(text:find("fn idle(num _n)", 1, true) and text:find("Does nothing.", 1, true), text)
end)

test("completion", function()
  open("complete.zs", { "const temperature = 20;", "print(temp);" }, ")")
  local result = request("textDocument/completion")
  local labels = vim.tbl_map(function(item)
    return item.label
  end, result.items or result)
  assert(vim.tbl_contains(labels, "temperature"), vim.inspect(labels))
end)

test("definition", function()
  open("definition.zs", { "", "let pin = 1;", "print(pin);" }, "pin)")
  vim.lsp.buf.definition()
  eventually(function()
    return vim.api.nvim_win_get_cursor(0)
  end, { 2, 4 })
end)

test("rename", function()
  open("rename.zs", { "let old = 1;", "print('😀 old', old);" }, "old")
  vim.lsp.buf.rename("fresh")
  eventually(lines, { "let fresh = 1;", "print('😀 old', fresh);" })
end)

test("saving formats only if the user has asked for that", function()
  local messy = { "if(true){print( '😀'+1 );}" }
  open("messy.zs", messy)
  vim.cmd("silent write")
  equal(vim.fn.readfile("messy.zs"), messy)
  vim.g.mote_format_on_save = true
  vim.cmd("silent write")
  vim.g.mote_format_on_save = nil
  equal(vim.fn.readfile("messy.zs"), { "if (true) {", "    print('😀' + 1);", "}" })
end)

test("a .w file is wrench, though Neovim has other uses for the extension", function()
  open("blink.w", { "println(1 + millis() % 4);" })
  equal({ vim.bo.filetype, vim.bo.syntax, vim.bo.commentstring }, { "wrench", "javascript", "// %s" })
  eventually(diagnostics, { "c-precedence 1 + millis() % 4" })
end)

test("a .csc file is CovScript unless it is Contiki's, and follows its packages", function()
  local simulation = { '<?xml version="1.0"?>', "<simconf>", "</simconf>" }
  edit("radio.csc", simulation)
  equal({ vim.bo.filetype == "covscript", #clients() }, { false, 0 })

  open("shapes.csp", { "package shapes", "var  side=1" })
  equal({ vim.bo.filetype, vim.bo.syntax, vim.bo.commentstring }, { "covscript", "python", "# %s" })
  vim.cmd("MoteFormat")
  vim.cmd("silent write | bwipeout")
  equal(vim.fn.readfile("shapes.csp"), { "package shapes", "var side = 1" })

  open("field.csc", { "import shapes", "system.out.println(shapes.width)" }, "width")
  eventually(diagnostics, { "unknown-member width" })
  vim.fn.writefile({ "package shapes", "var width = 1" }, "shapes.csp")
  eventually(diagnostics, {})
  vim.lsp.buf.definition()
  eventually(function()
    return { vim.fn.expand("%:t"), vim.fn.line(".") }
  end, { "shapes.csp", 2 })
end)

test("a .m file is Melang unless it is Objective-C or MATLAB", function()
  for filetype, text in pairs({
    objc = { '#import "View.h"', "@implementation View", "@end" },
    matlab = { "% Transposes.", "y=x';" },
  }) do
    edit(filetype .. ".m", text)
    vim.cmd("silent write")
    equal({ vim.bo.filetype, #clients(), lines() }, { filetype, 0, text })
  end
  open("loose.m", { "sys=Import('sys');", "@F(){sys.print(1);}", "F();" })
  equal({ vim.bo.filetype, vim.bo.commentstring, vim.bo.indentexpr }, { "melang", "// %s", "" })
  eventually(diagnostics, { "invisible-name sys" })
  vim.cmd("MoteFormat")
  equal(lines(), { "sys = Import('sys');", "@F() {", "    sys.print(1);", "}", "F();" })
end)

test("macros and includes", function()
  vim.fn.writefile({ "#define TOP 1200" }, "limits.mln")
  open("spin.mln", { '#include "@/limits.mln"', "#if !TOP", "Off();", "#endif", "return #TOP;" }, "TOP;")
  eventually(diagnostics, { "inactive-code Off();" })
  assert(request("textDocument/hover").contents.value:find("1200"))
  local limits = vim.uri_from_fname(vim.fn.fnamemodify("limits.mln", ":p"))
  equal({ request("textDocument/definition").uri, request("textDocument/documentLink")[1].target }, { limits, limits })
  vim.lsp.buf.rename("MOST")
  eventually(lines, { '#include "@/limits.mln"', "#if !MOST", "Off();", "#endif", "return #MOST;" })
  equal(vim.fn.getbufline("limits.mln", 1), { "#define MOST 1200" })
end)

test("a change to mote.toml applies by itself", function()
  open("unused.zs", { "let spare = 1;" })
  eventually(diagnostics, { "unused-variable spare" })
  vim.fn.writefile({ "rules.unused-variable = 'off'" }, "mote.toml")
  eventually(diagnostics, {})
end)

test("all scripts share one server", function()
  equal(#(vim.lsp.get_clients or vim.lsp.get_active_clients)(), 1)
end)

test("UI XML stays XML, and its scripts are checked", function()
  edit("home.xml", { "<window>", [[<button text="温" on:click="print(x &lt; nope)"/>]], "</window>" })
  eventually(diagnostics, { "unknown-variable nope" })
  equal({ vim.bo.filetype, vim.bo.omnifunc }, { "xml", "xmlcomplete#CompleteTags" })
  equal(vim.bo.completefunc, "v:lua.vim.lsp.omnifunc")
  equal({ #clients(), clients()[1].supports_method("textDocument/formatting") }, { 1, false })
end)

io.stdout:write(("neovim: %d passed, %d failed\n"):format(passed, failed))
vim.cmd(failed == 0 and "qall!" or "cquit")
