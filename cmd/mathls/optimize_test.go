package main

import (
	"fmt"
	"math"
	"os/exec"
	"strings"
	"syscall"
	"testing"

	"mathls/internal/testkit"
)

func TestGeneratedCGivesFORMsValue(t *testing.T) {
	dir, program := t.TempDir(), testkit.Resultant(3, 2)
	code, stderr, status := mathls("", "optimize", testkit.Write(t, dir, "r.frm", program), "--to", "c")
	if status != 0 {
		t.Fatal(stderr)
	}
	testkit.Write(t, dir, "r.c", code+"#include <stdio.h>\nint main(void) { printf(\"F = %.0f;\", F(2, -3, 5, 7, 11, 13, -17)); }\n")
	testkit.Run(t, dir, "gcc", "-std=c99", "-Wall", "-Werror", "r.c")
	want := testkit.FORM(t, strings.Replace(program, ".end", "Multiply replace_(a0,2,a1,-3,a2,5,a3,7,b0,11,b1,13,b2,-17);\nFormat nospaces;\nPrint;\n.end", 1))
	if got := testkit.Run(t, dir, "./a.out"); strings.Join(strings.Fields(got), "") != strings.Join(strings.Fields(want), "") {
		t.Errorf("C gives %s, FORM %s", got, want)
	}
}

// BenchmarkResultantToC runs the whole command on 43,166 terms.
func BenchmarkResultantToC(b *testing.B) {
	binary, path := testkit.Binary(b), testkit.Write(b, b.TempDir(), "res76.frm", testkit.Resultant(7, 6))
	for b.Loop() {
		command := exec.Command(binary, "optimize", path, "--to", "c", "--effort", "1", "--no-cache")
		if err := command.Run(); err != nil {
			b.Fatal(err)
		}
		b.ReportMetric(float64(command.ProcessState.SysUsage().(*syscall.Rusage).Maxrss)/1024, "peak-MB")
	}
}

func TestOptimizeResolvesDefinitions(t *testing.T) {
	for _, c := range []struct{ file, text, want string }{
		{"a.frm", "Symbols x,y;\nLocal G = x+y;\n.sort\nLocal G = G*x;\nLocal F = G^2+G;\n.end\n", "F = 110"},
		{"a.wl", "F = G^2 + G;\nG = x (x + y);\n", "F = 110"},
		{"a.wl", "G = x;\nF = G*y;\nG = 7;\n", "F = 6"},
		{"a.wl", "G = x;\nF := G*y*x;\nG = 7;\n", "F = 42"},
		{"a.wl", "F = 0.5 x^2 + 1.5 y;\n", "F = 6.5"},
	} {
		dir := t.TempDir()
		code, stderr, status := mathls("", "optimize", testkit.Write(t, dir, c.file, c.text), "--name", "F", "--no-cache")
		if status != 0 || strings.Contains(stderr, "warning") {
			t.Fatalf("%s: %s", c.text, stderr)
		}
		testkit.Write(t, dir, "f.c", code+"#include <stdio.h>\nint main(void) { printf(\"F = %g\", F(2, 3)); }\n")
		if testkit.Run(t, dir, "gcc", "f.c"); testkit.Run(t, dir, "./a.out") != c.want {
			t.Errorf("%s gives\n%s", c.text, code)
		}
	}
}

func TestOptimizeMessages(t *testing.T) {
	for _, c := range []struct {
		file, text, flags, want string
		status                  int
	}{
		{"a.frm", "S x;\nL F = x^2;\nPrint;\nid x = 2;\n.end\n", "", "a.frm:4:1: this statement may change", 0},
		{"a.frm", "S x;\nL F = x^2;\n#call reduce\n.end\n", "", "a.frm:3:1: this statement may change", 0},
		{"a.frm", "F A,B;\nL G = A*B+B*A;\n.end\n", "", "do not commute", 1},
		{"a.wl", "F = G + 1;\nG = F x;", "", "defined in terms of itself", 1},
		{"a.wl", "F = 1/(x - x);", "", "a.wl:1:8: division by zero", 1},
		{"a.wl", "F = x;", "--name G", "does not define G", 1},
		{"a.wl", "F = f[x];", "--gradient", "derivative of this is not known", 1},
		{"a.wl", "F = x;", "--to go --precision quad", "no quadruple precision", 2},
		{"a.wl", "F = x;", "--to cobol", "must be one of", 2},
	} {
		_, stderr, status := mathls("", append([]string{"optimize", "--no-cache", testkit.Write(t, t.TempDir(), c.file, c.text)}, strings.Fields(c.flags)...)...)
		if status != c.status || !strings.Contains(stderr, c.want) {
			t.Errorf("%q %s: status %d, %s", c.text, c.flags, status, stderr)
		}
	}
}

func TestOptimizedFORMKeepsTheOrderOfFactors(t *testing.T) {
	const formula = "x*A*B*C + y*A*B*C + A*C*B*x^2 + C*A*B + p.q*B*C*f(1) + p.q^2*x"
	dir, source := t.TempDir(), "#include names.h\nCFunction f;\nFunctions A,B,C;\nLocal F = "+formula+";\n.end\n"
	testkit.Write(t, dir, "names.h", "Symbols x,y;\nVectors p,q;\n")
	code, stderr, status := mathls("", "optimize", "--no-cache", testkit.Write(t, dir, "a.frm", source), "--to", "form")
	if status != 0 {
		t.Fatal(stderr)
	}
	if got := testkit.FORM(t, strings.Replace(code, "Print;", ".sort\nLocal Gap = F - ("+formula+");\nPrint Gap;", 1)); !strings.Contains(got, "Gap = 0;") {
		t.Errorf("%s\ngives\n%s", code, got)
	}
}

// BenchmarkGeneratedC runs our C for res(7,5) beside that of FORM's O4, both under gcc -O2,
// by turns, and reports the best of 20 tries.
func BenchmarkGeneratedC(b *testing.B) {
	dir, program := b.TempDir(), testkit.Resultant(7, 5)
	names := "a0,a1,a2,a3,a4,a5,a6,a7,b0,b1,b2,b3,b4,b5"
	testkit.Write(b, dir, "ours.c", testkit.Run(b, dir, testkit.Binary(b), "optimize", testkit.Write(b, dir, "r.frm", program), "--no-cache"))
	testkit.Write(b, dir, "o4.frm", "#: WorkSpace 400M\n"+strings.Replace(program, ".end", `.sort
ExtraSymbols,array,w;
Format C;
Format O4;
#optimize F
#write <form.c> "#include <math.h>\ndouble F(double `+strings.ReplaceAll(names, ",", `,\ndouble `)+`) {\ndouble w[{1+`+"`optimmaxvar_'"+`}];\n%O\nreturn %E;\n}",F
.end`, 1))
	testkit.Run(b, dir, "form", "-q", "o4.frm")
	testkit.Write(b, dir, "main.c", "#include <stdio.h>\n#include <time.h>\ndouble F("+strings.Repeat("double, ", 13)+`double);
int main(void) {
	double sum = 0;
	for (int i = 0; i < 20000; i++) sum += F(1 + i*1e-6, .2, .3, -.4, .5, .6, .7, .8, .9, -1.1, 1.2, 1.3, 1.4, 1.5);
	printf("%g %.12g", 1e9*clock()/CLOCKS_PER_SEC/20000, sum);
}`)
	for _, name := range []string{"ours", "form"} {
		testkit.Run(b, dir, "gcc", "-O2", "-o", name, name+".c", "main.c", "-lm")
	}
	for b.Loop() {
		var sums [2]float64
		best := [2]float64{math.Inf(1), math.Inf(1)}
		for range 20 {
			for i, name := range []string{"ours", "form"} {
				var nanoseconds float64
				if _, err := fmt.Sscan(testkit.Run(b, dir, "./"+name), &nanoseconds, &sums[i]); err != nil {
					b.Fatal(err)
				}
				best[i] = min(best[i], nanoseconds)
				b.ReportMetric(best[i], name+"-ns/call")
			}
		}
		if math.Abs(sums[0]/sums[1]-1) > 1e-9 {
			b.Fatalf("the values differ: %v", sums)
		}
	}
}
