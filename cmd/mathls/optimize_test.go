package main

import (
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
