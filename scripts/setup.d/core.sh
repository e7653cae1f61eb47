need_packages form neovim gcc libc6-dev python3-mpmath python3-sympy ginac-tools
