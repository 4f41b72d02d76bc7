-- Uses the language server in lists.m as a person would, and prints a verdict.

local function await(what, test)
  assert(vim.wait(60000, test, 20), "waited in vain for " .. what)
end

local function ask(method, params)
  params.textDocument = { uri = vim.uri_from_bufnr(0) }
  local _, answer = next(assert(vim.lsp.buf_request_sync(0, method, params, 60000)))
  return assert(answer.result, method)
end

local function use()
  await("the miss", function() return #vim.diagnostic.get(0) == 1 end)
  local miss = vim.diagnostic.get(0)[1]
  assert(miss.lnum == 14 and miss.message:find("must copy"), miss.message)

  local at = { line = miss.lnum, character = miss.col }
  assert(ask("textDocument/hover", { position = at }).contents.value:find("help: move"), "hover")
  local actions = ask("textDocument/codeAction", { range = { start = at, ["end"] = at }, context = { diagnostics = {} } })
  vim.lsp.util.apply_workspace_edit(actions[1].edit, "utf-16")
  await("the miss to go", function() return #vim.diagnostic.get(0) == 0 end)
  vim.cmd("write")
end

local is_well, why = pcall(use)
io.stdout:write(is_well and "all is well" or tostring(why))
vim.cmd("quitall!")
