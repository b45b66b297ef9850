-- Drives the language server from Neovim, which has started with the configuration in docs/editors.md.
-- It works on a new file in the working directory.

---@param what string
---@param holds fun(): boolean
local function await(what, holds)
  assert(vim.wait(20000, holds), what .. " did not happen")
end

---@return string
local function text()
  return table.concat(vim.api.nvim_buf_get_lines(0, 0, -1, true), "\n")
end

local function try()
  vim.fn.writefile({ "function twice(n){n*2}", 'print("é😀",twice(totl))' }, "main.pgn")
  vim.cmd.edit("main.pgn")
  await("the diagnostic", function()
    local found = vim.diagnostic.get(0)[1]
    return found ~= nil and found.lnum == 1 and found.col == 21 and found.message:find("cannot find `totl`") ~= nil
  end)

  vim.cmd("2substitute/totl/4/")
  await("the end of the diagnostic", function() return #vim.diagnostic.get(0) == 0 end)

  vim.fn.search("twice(4")
  vim.lsp.buf.definition()
  await("the jump", function() return vim.deep_equal(vim.api.nvim_win_get_cursor(0), { 1, 9 }) end)

  vim.lsp.buf.rename("double")
  await("the rename", function() return text() == 'function double(n){n*2}\nprint("é😀",double(4))' end)

  vim.lsp.buf.format({ timeout_ms = 20000 })
  await("the formatting", function() return text() == 'function double(n) { n * 2 }\nprint("é😀", double(4))' end)
end

local worked, reason = pcall(try)
io.stderr:write(worked and "Neovim: diagnostics, definition, rename and formatting work" or tostring(reason), "\n")
vim.cmd(worked and "quitall!" or "cquit!")
