;;; mathls.el --- FORM and Wolfram modes for eglot  -*- lexical-binding: t -*-

(require 'eglot)

(define-derived-mode form-mode prog-mode "FORM"
  (setq-local comment-start "*"))
(define-derived-mode wolfram-mode prog-mode "Wolfram"
  (setq-local comment-start "(* " comment-end " *)"))

(add-to-list 'auto-mode-alist '("\\.\\(frm\\|prc\\)\\'" . form-mode))
(add-to-list 'auto-mode-alist '("\\.wl[st]?\\'" . wolfram-mode))
(dolist (mode '(form-mode wolfram-mode))
  (add-to-list 'eglot-server-programs (list mode "mathls" "serve"))
  (add-hook (intern (format "%s-hook" mode)) #'eglot-ensure))

(provide 'mathls)
