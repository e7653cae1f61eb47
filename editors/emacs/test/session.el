;;; Acts as a user would in the file that MATHLS_FILE names.  -*- lexical-binding: t -*-

(find-file (getenv "MATHLS_FILE"))
(run-hooks 'post-command-hook)
(search-forward "+")
(let ((completing-read-function (lambda (_prompt choices &rest _) (car (all-completions "" choices))))
      (eglot-confirm-server-initiated-edits nil)
      (deadline (+ (float-time) 60)))
  (while (and (not (eglot-current-server)) (< (float-time) deadline))
    (accept-process-output nil 0.1))
  (eglot-code-actions (point) (point) "refactor.rewrite.simplify" t)
  (while (and (not (buffer-modified-p)) (< (float-time) deadline))
    (accept-process-output nil 0.1)))
(princ (buffer-string))
