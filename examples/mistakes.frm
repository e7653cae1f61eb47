Symbols a, b;
Local F = a
*b
    + c;
repeat;
    id a^2 = b;
.end
