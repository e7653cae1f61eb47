if vim.g.loaded_mathls then
  return
end
vim.g.loaded_mathls = true

vim.api.nvim_create_autocmd('FileType', {
  group = vim.api.nvim_create_augroup('mathls', {}),
  pattern = { 'form', 'wolfram', 'mma' },
  callback = function(event)
    require('mathls').attach(event.buf)
  end,
})

local actions = {
  MathlsSimplify = 'refactor.rewrite.simplify',
  MathlsGenerateCode = 'refactor.extract.codegen',
}
for name, kind in pairs(actions) do
  vim.api.nvim_create_user_command(name, function(command)
    require('mathls').apply(kind, command)
  end, { range = true })
end

vim.api.nvim_create_user_command('MathlsClearCache', function()
  require('mathls').execute('mathls.clearCache', {})
end, {})
