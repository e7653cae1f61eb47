(* Seven dilogarithms, as a one-loop box might leave them. One is enough. *)
(* mathls: assume 0<x<1 && 0<y<1 *)
box = PolyLog[2, x] - PolyLog[2, 1 - y] + PolyLog[2, (1 - x)/(1 - x*y)] +
  PolyLog[2, (1 - y)/(1 - x*y)] + PolyLog[2, -x*y] + PolyLog[2, 1 - x^2*y^2]/2 +
  2*PolyLog[2, 1 - x*y] + Log[x]*Log[1 - x] - Log[y]*Log[1 - y];
