-- Acts as a user would in the open file, and prints what the user would see.
local function await(what, condition)
  assert(vim.wait(90000, condition, 20), what .. ' did not come')
end

local function say(text)
  io.stdout:write(text, '\n')
end

local function buffer_text()
  return table.concat(vim.api.nvim_buf_get_lines(0, 0, -1, false), '\n')
end

local function session()
  local buffer = vim.api.nvim_get_current_buf()
  await('the diagnostic', function()
    return #vim.diagnostic.get(buffer) > 0
  end)
  say(vim.diagnostic.get(buffer)[1].message)
  await('highlighting', function()
    local state = require('mathls.highlight').state[vim.bo.filetype]
    assert(type(state) ~= 'string', state)
    return vim.treesitter.highlighter.active[buffer] ~= nil
  end)
  local query = (vim.treesitter.query.get or vim.treesitter.query.get_query)(vim.bo.filetype, 'highlights')
  for id in query:iter_captures(vim.treesitter.get_parser(buffer, vim.bo.filetype):parse()[1]:root(), buffer, 0, -1) do
    say('@' .. query.captures[id])
  end

  vim.fn.search('+')
  await('the hover', function()
    local at = vim.lsp.util.make_position_params(0, require('mathls').client().offset_encoding)
    local _, hover = next(vim.lsp.buf_request_sync(0, 'textDocument/hover', at, 20000))
    return hover.result.contents.value:find('Checked') and not say(hover.result.contents.value)
  end)

  vim.cmd('MathlsCopyLatex')
  await('the LaTeX', function()
    return vim.fn.getreg('"') ~= ''
  end)
  say(vim.fn.getreg('"'))

  vim.cmd('MathlsSteps')
  await('the steps', function()
    return vim.bo.filetype == 'markdown'
  end)
  say(buffer_text())
  vim.cmd('normal q')

  vim.cmd('MathlsPreview')
  await('the preview', function()
    return vim.bo.filetype == 'diff'
  end)
  say(buffer_text())
  vim.cmd('normal \r')
  assert(vim.bo.modified, 'the preview was not applied')
  vim.cmd('undo')

  vim.fn.cursor(1, 1)
  vim.fn.search('+')
  vim.cmd('MathlsSimplify')
  await('the edit', function()
    return vim.bo.modified
  end)
  vim.cmd('write | checkhealth mathls')
  say(buffer_text())
end

local succeeded, cause = pcall(session)
io.stderr:write(cause or '')
vim.cmd(succeeded and 'qall!' or 'cquit')
