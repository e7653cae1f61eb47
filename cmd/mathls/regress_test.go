package main

import (
	"strings"
	"testing"

	"mathls/internal/testkit"
)

func TestRegress(t *testing.T) {
	dir := t.TempDir()
	t.Chdir(dir)
	t.Setenv("MATHLS_CACHE_DIR", t.TempDir())
	for name, text := range map[string]string{
		"li2.csv":     "\uFEFFx;f\r\n1/2;0,58224052646501250590\r\n1/3;0,36621322997706348762\r\n",
		"columns.csv": "Pi,E,f\n3.14159265358979323846,2.71828182845904523536,4.92404439295006385925\n",
		"short.csv":   "x,f\n1/2,0.58\n",
		"ragged.csv":  "x,f\n1/2,0.58\n1/3,0.3,7\n1/4,0.2\n",
		"basis.wl":    "(* two *)\n{G[0, 1, x],\n Pi^2}\n",
		"unknown.wl":  "basis = {x,\n  g[x]};\n",
	} {
		testkit.Write(t, dir, name, text)
	}
	for _, c := range []struct {
		args, want string
		status     int
	}{
		{"li2.csv --basis basis.wl", "PolyLog[2, x]\n", 0},
		{"li2.csv --basis basis.wl --json", `"coefficients":["-1","0"]`, 0},
		{"li2.csv --alphabet x,1-x --weight 2 --to form", "li2_(x)\n", 0},
		{"columns.csv --json", `"coefficients":["2","-1/2"]`, 0},
		{"short.csv --basis basis.wl --json", `"status":"not-found"`, 1},
		{"ragged.csv --basis basis.wl", "ragged.csv:3:1:", 1},
		{"li2.csv --basis unknown.wl", "unknown.wl:1:9: g[x] has no known value", 1},
		{"li2.csv --alphabet x", "needs a --weight", 2},
		{"--alphabet x,1-x --weight 1 --list-basis", "G[1, x]", 0},
		{"--basis basis.wl --choose-points 3 --region -1<x<0", "x\n-", 0},
	} {
		stdout, stderr, status := mathls("", append([]string{"regress"}, strings.Fields(c.args)...)...)
		if status != c.status || !strings.Contains(stdout+stderr, c.want) {
			t.Errorf("%s: status %d\n%s%s", c.args, status, stdout, stderr)
		}
	}
}
