vim.bo.commentstring = '(* %s *)'
