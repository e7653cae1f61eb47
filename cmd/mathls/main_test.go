package main

import (
	"context"
	"os"
	"strings"
	"testing"

	"mathls/internal/testkit"
)

// mathls runs the command line without a cache.
func mathls(stdin string, args ...string) (stdout, stderr string, status int) {
	var out, messages strings.Builder
	status = run(context.Background(), append(args, "--no-cache"), strings.NewReader(stdin), &out, &messages)
	return out.String(), messages.String(), status
}

func TestCommandLine(t *testing.T) {
	t.Chdir(t.TempDir())
	testkit.Write(t, ".", "good.frm", "S x;\nL F = x*x + x*x;\n.end\n")
	testkit.Write(t, ".", "sub/bad.wl", "a = 1;\nb = (x + ;\n")
	for _, c := range []struct {
		args           []string
		stdin          string
		stdout, stderr string
		status         int
	}{
		{[]string{"simplify", "(x^2 - 1)/(x - 1)"}, "", "x + 1\n", "x != 1", 0},
		{[]string{"simplify", "-x+3*x"}, "", "2*x\n", "", 0},
		{[]string{"simplify", "--lang", "form"}, "sin_(x)/cos_(x)\n", "tan_(x)\n", "", 0},
		{[]string{"simplify", "--json", "α + α"}, "", `"output":"2*\\[Alpha]"`, "", 0},
		{[]string{"simplify", "--to", "form", "Sin[x] + Sin[x]"}, "", "2*sin_(x)\n", "", 0},
		{[]string{"simplify", "--lang", "form", "--to", "wolfram", "p.q^2"}, "", "", "p.q would mean something else", 1},
		{[]string{"simplify", "1 + 1/(y - y)"}, "", "", "expression:1:8: division by zero", 1},
		{[]string{"simplify", "x +"}, "", "", "expression:1:", 1},
		{[]string{"simplify", "-f", "good.frm"}, "", "L F = 2*x^2;", "", 0},
		{[]string{"simplify", "-f", "good.frm", "--diff"}, "", "-L F = x*x + x*x;\n+L F = 2*x^2;", "", 0},
		{[]string{"simplify", "-f", "sub/bad.wl", "-w"}, "", "", "sub/bad.wl:2:", 1},
		{[]string{"simplify", "--batch"}, "{\"id\":1,\"input\":\"(\"}\nnoise\n{\"id\":\"b\",\"input\":\"x+x\"}", "}\n" + `{"id":"b","output":"2*x"`, "", 1},
		{[]string{"simplify", "x", "--assume", "Sin[x]"}, "", "", "cannot assume", 2},
		{[]string{"simplify", "x", "-w"}, "", "", "need -f", 2},
		{[]string{"check", "good.frm"}, "", "", "", 0},
		{[]string{"check", "--json", "."}, "", `"file":"sub/bad.wl","line":2`, "", 1},
		{[]string{"check", "missing.frm"}, "", "", "missing.frm", 1},
		{[]string{"optimize", "good.frm", "--name", "G"}, "", "", "does not define G", 1},
		{[]string{"version"}, "", "mathls 0.", "", 0},
		{[]string{"frobnicate"}, "", "", "unknown command", 2},
	} {
		stdout, stderr, status := mathls(c.stdin, c.args...)
		if !strings.Contains(stdout, c.stdout) || !strings.Contains(stderr, c.stderr) || status != c.status {
			t.Errorf("%q: status %d\nstdout: %s\nstderr: %s", c.args, status, stdout, stderr)
		}
	}
}

func TestWriteKeepsPermissions(t *testing.T) {
	path := testkit.Write(t, t.TempDir(), "a.wl", "r = x + x;\r\n")
	if _, stderr, status := mathls("", "simplify", "-w", "-f", path); status != 0 {
		t.Fatal(stderr)
	}
	if info, _ := os.Stat(path); info.Mode().Perm() != 0o600 || testkit.Read(t, path) != "r = 2*x;\r\n" {
		t.Errorf("%v: %q", info.Mode(), testkit.Read(t, path))
	}
}
