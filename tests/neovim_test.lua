-- Drives `sysd lsp` through Neovim's own client, set up by editors/sysd.lua.
local function expect(holds, what)
  if not holds then
    error(what, 2)
  end
end

local function ask(method, line, character)
  local params = {
    textDocument = vim.lsp.util.make_text_document_params(),
    position = { line = line, character = character },
    options = { tabSize = 2, insertSpaces = true },
  }
  local _, reply = next(vim.lsp.buf_request_sync(0, "textDocument/" .. method, params, 60000))
  expect(not reply.error, vim.inspect(reply.error))
  return reply.result
end

local function hover_has(line, character, part)
  local text = ask("hover", line, character).contents.value
  expect(text:find(part, 1, true), part .. " is not in " .. text)
end

local function offers(line, character, word)
  local labels = vim.tbl_map(function(item) return item.label end, ask("completion", line, character))
  expect(vim.tbl_contains(labels, word), word .. " is not in " .. vim.inspect(labels))
end

local function await_codes(...)
  local wanted = { ... }
  local function codes() return vim.tbl_map(function(each) return each.code end, vim.diagnostic.get(0)) end
  expect(vim.wait(60000, function() return vim.deep_equal(codes(), wanted) end), vim.inspect(vim.diagnostic.get(0)))
end

local function set_line(line, text)
  vim.api.nvim_buf_set_lines(0, line, line + 1, false, { text })
end

local function test()
  local folder = vim.fn.tempname() .. " é"
  vim.fn.mkdir(folder)
  vim.fn.writefile({ "", "device reel: tape { rate = 1 MB/s, start_stop = 10 ms }" }, folder .. "/site.sysd")
  vim.fn.writefile({
    'import "site.sysd"',
    "## What the buffers may take.",
    "param core=8 kB",
    "file master { device = reel, records = 1e6, record = 100 B }",
    "run update { memory = core, read master }",
    'assert "😀" != "" and master.block == cor',
  }, folder .. "/a.sysd")
  vim.cmd("edit " .. vim.fn.fnameescape(folder .. "/a.sysd"))

  await_codes("unknown-name")
  expect(vim.diagnostic.get(0)[1].col == #'assert "😀" != "" and master.block == ', "the column is wrong")
  offers(5, 41, "core")
  offers(5, 29, "blocks")
  offers(3, 14, "max_record")
  offers(2, 13, "KiB")
  set_line(5, "assert master.block == 9 kB")
  await_codes()

  hover_has(4, 23, "What the buffers may take.")
  hover_has(4, 23, "Size")
  hover_has(5, 15, "= 8 kB")
  hover_has(3, 31, "How many records")
  hover_has(4, 35, "12500")
  expect(ask("hover", 1, 8) == nil, "a comment has a hover")

  expect(ask("definition", 4, 23).range.start.line == 2, "core is on line 2")
  local device = ask("definition", 3, 24)
  expect(vim.uri_to_fname(device.uri) == folder .. "/site.sysd" and device.range.start.line == 1, vim.inspect(device))

  local outline = ask("documentSymbol", 0, 0)
  expect(#outline == 3 and outline[3].children[2].name == "read master", vim.inspect(outline))

  vim.lsp.util.apply_text_edits(ask("formatting", 0, 0), vim.api.nvim_get_current_buf(), "utf-16")
  expect(vim.fn.getline(3) == "param core = 8 kB" and vim.fn.line("$") == 6, vim.inspect(vim.fn.getline(1, "$")))

  vim.cmd("write")
  await_codes("assertion-failed")
end

local passed, why = pcall(test)
if not passed then
  io.stderr:write(why, "\n")
end
vim.cmd(passed and "quitall!" or "cquit")
