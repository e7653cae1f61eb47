package simplify

import "math/big"

// reduceLattice is the integral LLL algorithm of de Weger, for a few short rows.
func reduceLattice(rows [][]*big.Int) {
	n := len(rows)
	mul := func(a, b *big.Int) *big.Int { return new(big.Int).Mul(a, b) }
	d, lambda := make([]*big.Int, n+1), make([][]*big.Int, n)
	d[0] = big.NewInt(1)
	for i := range n {
		for j := 0; j <= i; j++ {
			u := new(big.Int)
			for k := range rows[i] {
				u.Add(u, mul(rows[i][k], rows[j][k]))
			}
			for k := range j {
				u.Quo(u.Sub(u.Mul(u, d[k+1]), mul(lambda[i][k], lambda[j][k])), d[k])
			}
			lambda[i] = append(lambda[i], u)
		}
		d[i+1] = lambda[i][i]
	}
	for k := 1; k < n; {
		for j := k - 1; j >= 0; j-- {
			q := new(big.Int).Lsh(lambda[k][j], 1)
			if q.Div(q.Add(q, d[j+1]), new(big.Int).Lsh(d[j+1], 1)); q.Sign() == 0 {
				continue
			}
			for c := range rows[k] {
				rows[k][c].Sub(rows[k][c], mul(q, rows[j][c]))
			}
			lambda[k][j].Sub(lambda[k][j], mul(q, d[j+1]))
			for i := range j {
				lambda[k][i].Sub(lambda[k][i], mul(q, lambda[j][i]))
			}
		}
		l := lambda[k][k-1]
		swapped := new(big.Int).Add(mul(d[k-1], d[k+1]), mul(l, l))
		if new(big.Int).Lsh(swapped, 2).Cmp(mul(big.NewInt(3), mul(d[k], d[k]))) >= 0 {
			k++
			continue
		}
		rows[k], rows[k-1] = rows[k-1], rows[k]
		for j := range k - 1 {
			lambda[k][j], lambda[k-1][j] = lambda[k-1][j], lambda[k][j]
		}
		swapped.Quo(swapped, d[k])
		for i := k + 1; i < n; i++ {
			t := lambda[i][k]
			u := mul(d[k+1], lambda[i][k-1])
			lambda[i][k] = u.Quo(u.Sub(u, mul(l, t)), d[k])
			w := mul(swapped, t)
			lambda[i][k-1] = w.Quo(w.Add(w, mul(l, lambda[i][k])), d[k+1])
		}
		d[k], k = swapped, max(k-1, 1)
	}
}
