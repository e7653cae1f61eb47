(
  python_tools=$PWD/.tools/train/bin
  cd internal/engine/policy/train
  "$python_tools/ruff" check .
  "$python_tools/ruff" format --check .
  "$python_tools/mypy" .
)
