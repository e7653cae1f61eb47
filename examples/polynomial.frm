Symbols x, y, z;
Local F = x^3*y + x^3*y*z + x^2*z + 2*x*y + 2*x*y*z;
.end
