local M = {}

M.options = { cmd = { 'mathls', 'serve' } }

---@type integer|nil
local client_id

--- Changes the options; calling it is optional.
---@param options { cmd: string[]|nil }|nil
function M.setup(options)
  M.options = vim.tbl_extend('force', M.options, options or {})
end

---@return table|nil client the running client
function M.client()
  return client_id and vim.lsp.get_client_by_id(client_id)
end

--- Attaches a buffer to the one server, which starts on first use.
---@param buffer integer
function M.attach(buffer)
  if vim.fn.executable(M.options.cmd[1]) == 0 then
    vim.notify(('mathls: %s is not on the PATH; see :checkhealth mathls'):format(M.options.cmd[1]), vim.log.levels.WARN)
    return
  end
  if not M.client() then
    client_id = vim.lsp.start_client({ name = 'mathls', cmd = M.options.cmd, root_dir = vim.fn.getcwd() })
  end
  if client_id then
    vim.lsp.buf_attach_client(buffer, client_id)
  end
end

--- Runs one of the server's commands.
---@param name string
---@param arguments table
function M.execute(name, arguments)
  local client = M.client()
  if not client then
    vim.notify('mathls: the server is not running; see :checkhealth mathls', vim.log.levels.WARN)
    return
  end
  client.request('workspace/executeCommand', { command = name, arguments = arguments }, function(err)
    if err then
      vim.notify('mathls: ' .. err.message, vim.log.levels.WARN)
    end
  end, vim.api.nvim_get_current_buf())
end

---@param line integer from 1
---@param byte integer from 0
---@return { line: integer, character: integer }
local function position(line, byte)
  local text = vim.fn.getline(line)
  local _, units = vim.str_utfindex(text, math.min(byte, #text))
  return { line = line - 1, character = units }
end

--- Returns the visual selection, the command's lines, or else the cursor.
---@param command { range: integer, line1: integer, line2: integer }
---@return table
local function selection(command)
  if command.range == 0 then
    local cursor = position(unpack(vim.api.nvim_win_get_cursor(0)))
    return { start = cursor, ['end'] = cursor }
  end
  local first, last = vim.api.nvim_buf_get_mark(0, '<'), vim.api.nvim_buf_get_mark(0, '>')
  if vim.fn.visualmode() ~= 'v' or first[1] ~= command.line1 or last[1] ~= command.line2 then
    return { start = position(command.line1, 0), ['end'] = position(command.line2, math.huge) }
  end
  local last_character = vim.fn.matchstr(vim.fn.getline(last[1]), '.', last[2])
  return { start = position(first[1], first[2]), ['end'] = position(last[1], last[2] + #last_character) }
end

--- Applies the code action of a kind.
---@param kind string
---@param command { range: integer, line1: integer, line2: integer }
function M.apply(kind, command)
  M.execute('mathls.apply', { { kind = kind, uri = vim.uri_from_bufnr(0), range = selection(command) } })
end

return M
