-- .m and .h belong to other languages too, so they are left to the user.
local extensions = { form = { '*.frm', '*.prc' }, wolfram = { '*.wl', '*.wls', '*.wlt' } }

for filetype, pattern in pairs(extensions) do
  vim.api.nvim_create_autocmd({ 'BufRead', 'BufNewFile' }, {
    pattern = pattern,
    callback = function()
      vim.bo.filetype = filetype
    end,
  })
end
