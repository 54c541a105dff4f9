-- mote for Neovim 0.7 and later. Copy this to ~/.config/nvim/plugin/. `mote` must be on PATH.

-- `syntax` is the nearest of Neovim's own. From 0.9 on, the server refines its colours.
-- `shared` files are other languages' too, so the server tells by their text whose they are.
local languages = {
  zslip = { files = { "*.zs", "*.zslip" }, comment = "// %s", syntax = "javascript" },
  wrench = { files = { "*.w", "*.wr", "*.wrench" }, comment = "// %s", syntax = "javascript" },
  fscript = { shared = { "*.fs" }, comment = "// %s", syntax = "javascript" },
  covscript = { files = { "*.csp" }, shared = { "*.csc" }, comment = "# %s", syntax = "python" },
  melang = { files = { "*.mln" }, shared = { "*.m" }, comment = "// %s", syntax = "javascript" },
}

-- The filetypes that may have scripts inside.
local containers = { "xml" }

local group = vim.api.nvim_create_augroup("mote", {})

local function format()
  if vim.lsp.buf.format then
    vim.lsp.buf.format({ name = "mote", timeout_ms = 5000 })
  else
    vim.lsp.buf.formatting_sync(nil, 5000)
  end
end

local function format_if_wanted()
  -- Vim script's true is 1, and its false is 0, which Lua takes for true.
  if vim.g.mote_format_on_save == true or vim.g.mote_format_on_save == 1 then
    format()
  end
end

-- One server does for all scripts: it finds each one's mote.toml.
local for_scripts = {
  name = "mote",
  on_attach = function(_, buffer)
    vim.bo[buffer].omnifunc = "v:lua.vim.lsp.omnifunc"
    vim.bo[buffer].tagfunc = "v:lua.vim.lsp.tagfunc"
    vim.api.nvim_clear_autocmds({ group = group, buffer = buffer })
    vim.api.nvim_create_autocmd("BufWritePre", { group = group, buffer = buffer, callback = format_if_wanted })
    vim.api.nvim_buf_create_user_command(buffer, "MoteFormat", format, {})
  end,
}

-- Capabilities hold for a whole client, so a second one leaves out those that are XML's own business.
local for_containers = {
  name = "mote-embedded",
  on_init = function(client)
    for capability, old_name in pairs({
      documentFormattingProvider = "document_formatting",
      documentRangeFormattingProvider = "document_range_formatting",
      documentOnTypeFormattingProvider = false,
      documentSymbolProvider = "document_symbol",
      foldingRangeProvider = false,
      selectionRangeProvider = false,
      semanticTokensProvider = false,
    }) do
      client.server_capabilities[capability] = nil
      if old_name and vim.fn.has("nvim-0.8") == 0 then
        client.resolved_capabilities[old_name] = false
      end
    end
  end,
  on_attach = function(_, buffer)
    vim.bo[buffer].completefunc = "v:lua.vim.lsp.omnifunc"
  end,
}

local client_ids = {}

local function running(role)
  return client_ids[role] and vim.lsp.get_client_by_id(client_ids[role])
end

--- The client for `role`, started if need be. Nothing if there is no `mote`.
local function client_for(role)
  if not running(role) and vim.fn.executable("mote") == 1 then
    local config = { cmd = { "mote", "lsp", "--stdio" }, root_dir = vim.fn.getcwd() }
    config = vim.tbl_extend("error", config, role)
    if vim.fn.has("nvim-0.11") == 1 then
      client_ids[role] = vim.lsp.start(config, { attach = false })
    else
      client_ids[role] = vim.lsp.start_client(config)
    end
  end
  return running(role)
end

--- Attaches `buffer` to the client for `role`, if it has one, and to no other of mote's.
local function attach(buffer, role)
  for other, id in pairs(client_ids) do
    if other ~= role and running(other) and vim.lsp.buf_is_attached(buffer, id) then
      vim.api.nvim_clear_autocmds({ group = group, buffer = buffer })
      vim.lsp.buf_detach_client(buffer, id)
    end
  end
  local client = role and client_for(role)
  if client then
    vim.lsp.buf_attach_client(buffer, client.id)
  elseif role == for_scripts then
    vim.notify("mote is not on PATH, so this file is not checked", vim.log.levels.WARN)
  end
end

--- Waits for the answer, so that a modeline or a later autocommand has the last word.
local function detect(event)
  local text = table.concat(vim.api.nvim_buf_get_lines(event.buf, 0, -1, true), "\n")
  local is_chosen = vim.g["filetype_" .. vim.fn.fnamemodify(event.file, ":e")]
  local client = not is_chosen and text:find("%S") and client_for(for_scripts)
  local function is_ready()
    return client.initialized
  end
  if not (client and vim.wait(5000, is_ready, 5)) then
    return
  end
  local arguments = { "mote/language", { uri = vim.uri_from_bufnr(event.buf), text = text }, 5000, event.buf }
  if vim.fn.has("nvim-0.11") == 1 then
    table.insert(arguments, 1, client)
  end
  local response = client.request_sync(unpack(arguments))
  if response and languages[response.result] then
    vim.bo[event.buf].filetype = response.result
  end
end

for name, language in pairs(languages) do
  if language.files then
    -- Not `setfiletype`, which would yield to another language that claims the extension.
    vim.api.nvim_create_autocmd({ "BufNewFile", "BufRead" }, {
      group = group,
      pattern = language.files,
      command = "setlocal filetype=" .. name,
    })
  end
  if language.shared then
    local options = { group = group, pattern = language.shared, callback = detect, nested = true }
    vim.api.nvim_create_autocmd("BufRead", options)
  end
end

vim.api.nvim_create_autocmd("FileType", {
  group = group,
  callback = function(event)
    local language = languages[event.match]
    if language then
      vim.bo[event.buf].commentstring = language.comment
      vim.bo[event.buf].syntax = language.syntax
    end
    local is_container = vim.tbl_contains(containers, event.match)
    attach(event.buf, language and for_scripts or is_container and for_containers or nil)
  end,
})
