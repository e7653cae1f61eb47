local M = {}

function M.check()
  local health = vim.health or require('health')
  local start, ok, fail = health.start or health.report_start, health.ok or health.report_ok, health.error or health.report_error
  local program = require('mathls').options.cmd[1]

  start('mathls')
  for language, state in pairs(require('mathls.highlight').state) do
    if type(state) == 'string' then
      fail(('no highlighting for %s: %s'):format(language, state))
    end
  end
  if vim.fn.executable(program) == 0 then
    fail(program .. ' is not on the PATH', { 'Run `go install ./cmd/mathls` in a clone of mathls.' })
    return
  end
  ok(vim.trim(vim.fn.system({ program, 'version' })))
  ok('cache: ' .. vim.trim(vim.fn.system({ program, 'cache', 'path' })))
end

return M
