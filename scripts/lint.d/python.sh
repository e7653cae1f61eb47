.tools/train/bin/ruff check .
.tools/train/bin/ruff format --check internal/engine/policy/train
(cd internal/engine/policy/train && "$OLDPWD/.tools/train/bin/mypy" .)
