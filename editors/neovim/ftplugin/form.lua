vim.bo.commentstring = '* %s'
