-- Acts as a user would in the open file, and prints what the user would see.
local function session()
  assert(vim.wait(20000, function()
    local client = require('mathls').client()
    return client and client.initialized
  end), 'the server did not start')

  vim.fn.search('+')
  local _, hover = next(vim.lsp.buf_request_sync(0, 'textDocument/hover', vim.lsp.util.make_position_params(), 20000))
  io.stdout:write(hover.result.contents.value, '\n')

  vim.cmd('MathlsSimplify')
  assert(vim.wait(20000, function()
    return vim.bo.modified
  end), 'no edit came')
  vim.cmd('write | checkhealth mathls')
  io.stdout:write(table.concat(vim.api.nvim_buf_get_lines(0, 0, -1, false), '\n'))
end

local succeeded, cause = pcall(session)
io.stderr:write(cause or '')
vim.cmd(succeeded and 'qall!' or 'cquit')
