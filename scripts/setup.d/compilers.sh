need_packages g++ gfortran python3-numpy pocl-opencl-icd ocl-icd-opencl-dev
command -v rustc >/dev/null || need_packages rustc
