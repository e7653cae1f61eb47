* A coefficient as it might come out of a one-loop reduction.
Symbols d,m,s,t;

Local Box = d^2*s*t - 7*d*s*t + 12*s*t - 4*d^2*m^2*t + 28*d*m^2*t - 48*m^2*t
    + d^2*s^2 - 7*d*s^2 + 12*s^2 - 4*d^2*m^2*s + 28*d*m^2*s - 48*m^2*s;

Print;
.end
