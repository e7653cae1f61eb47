if vim.g.loaded_mathls then
  return
end
vim.g.loaded_mathls = true

vim.api.nvim_create_autocmd('FileType', {
  group = vim.api.nvim_create_augroup('mathls', {}),
  pattern = { 'form', 'formoutput', 'wolfram', 'mma' },
  callback = function(event)
    require('mathls').attach(event.buf)
  end,
})

require('mathls.commands').create()
