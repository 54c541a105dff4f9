-- mote for Neovim 0.7 and later. Copy this to ~/.config/nvim/plugin/. `mote` must be on PATH.

-- `syntax` is the nearest of Neovim's own. From 0.9 on, the server refines its colours.
local languages = {
  zslip = { files = { "*.zs", "*.zslip" }, comment = "// %s", syntax = "javascript" },
  wrench = { files = { "*.w", "*.wr", "*.wrench" }, comment = "// %s", syntax = "javascript" },
}

local group = vim.api.nvim_create_augroup("mote", {})

local function format()
  if vim.lsp.buf.format then
    vim.lsp.buf.format({ name = "mote", timeout_ms = 5000 })
  else
    vim.lsp.buf.formatting_sync(nil, 5000)
  end
end

local function on_attach(_, buffer)
  vim.bo[buffer].omnifunc = "v:lua.vim.lsp.omnifunc"
  vim.bo[buffer].tagfunc = "v:lua.vim.lsp.tagfunc"
  vim.api.nvim_clear_autocmds({ group = group, buffer = buffer })
  vim.api.nvim_create_autocmd("BufWritePre", { group = group, buffer = buffer, callback = format })
end

local client_id

local function attach(buffer)
  if vim.fn.executable("mote") == 0 then
    return vim.notify("mote is not on PATH, so this file is not checked", vim.log.levels.WARN)
  end
  -- One server does for all files: it finds each one's mote.toml.
  local config = {
    name = "mote",
    cmd = { "mote", "lsp", "--stdio" },
    root_dir = vim.fn.getcwd(),
    on_attach = on_attach,
  }
  if vim.lsp.start then
    return vim.lsp.start(config, { bufnr = buffer })
  end
  if not (client_id and vim.lsp.get_client_by_id(client_id)) then
    client_id = vim.lsp.start_client(config)
  end
  vim.lsp.buf_attach_client(buffer, client_id)
end

for name, language in pairs(languages) do
  -- Not `setfiletype`, which would yield to another language that claims the extension.
  vim.api.nvim_create_autocmd({ "BufNewFile", "BufRead" }, {
    group = group,
    pattern = language.files,
    command = "setlocal filetype=" .. name,
  })
  vim.api.nvim_create_autocmd("FileType", {
    group = group,
    pattern = name,
    callback = function(event)
      vim.bo[event.buf].commentstring = language.comment
      vim.bo[event.buf].syntax = language.syntax
      attach(event.buf)
    end,
  })
end
