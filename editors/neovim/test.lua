-- Sets Neovim up with the lines in the manual, and edits a machine. Run by editors/check.
local manual = table.concat(vim.fn.readfile("docs/editors.md"), "\n")
assert(load(manual:match("```lua\n(.-)```")))()

local function await(what, is_wanted)
  assert(vim.wait(30000, function() return is_wanted(vim.diagnostic.get(0)) end, 10), "no " .. what)
end

local function saying(text)
  return function(found) return #found > 0 and found[1].message:find(text, 1, true) ~= nil end
end

local function replace(old, new)
  local text = table.concat(vim.api.nvim_buf_get_lines(0, 0, -1, true), "\n")
  local first, last = assert(text:find(old, 1, true))
  vim.api.nvim_buf_set_lines(0, 0, -1, true, vim.split(text:sub(1, first - 1) .. new .. text:sub(last + 1), "\n"))
end

vim.cmd.edit("examples/machines/library.slog")
replace("Book nin dom(Loans)", "true")
await("failure", saying("lend_pi_oneBorrower"))
assert(vim.fn.getline(vim.diagnostic.get(0)[1].lnum + 1):find("pfun(Loans)", 1, true))
replace("true", "Book nin")
await("syntax error", saying("expected"))
replace("Book nin", "Book nin dom(Loans)")
await("clean buffer", function(found) return #found == 0 end)

vim.cmd("edit! never-saved.slog")
vim.api.nvim_buf_set_lines(0, 0, -1, true, { "two(S) :- card(S,2)." })
await("hint in a buffer with no file", saying("size"))
vim.api.nvim_win_set_cursor(0, { 1, 11 })
vim.lsp.buf.code_action({ apply = true })
await("quick fix", function() return vim.fn.getline(1) == "two(S) :- size(S,2)." end)
print("Neovim shows failures, errors and quick fixes.\n")
