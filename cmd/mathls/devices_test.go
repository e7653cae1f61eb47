package main

import (
	"os/exec"
	"strings"
	"testing"

	"mathls/internal/testkit"
)

func TestDevices(t *testing.T) {
	simplify := []string{"simplify", "--no-cache", "--json", "--timeout=2m", "--method=policy", "ab[1,2]*ab[3,4] + ab[1,4]*ab[2,3]"}
	for _, c := range []struct {
		args     []string
		noDriver bool
		status   int
		want     string
	}{
		{[]string{"devices", "--json"}, false, 0, `"device":"opencl"`},
		{[]string{"devices"}, true, 0, "the network runs on the CPU"},
		{append(simplify, "--device=opencl"), false, 0, `"method":"policy","device":"opencl"`},
		{append(simplify, "--device=opencl"), true, 1, "the device opencl cannot be used"},
		{simplify, true, 0, `"method":"policy","device":"cpu"`},
	} {
		command := exec.Command(testkit.Binary(t), c.args...)
		if c.noDriver {
			command.Env = append(command.Environ(), "OCL_ICD_VENDORS="+t.TempDir())
		}
		output, _ := command.CombinedOutput()
		if status := command.ProcessState.ExitCode(); status != c.status || !strings.Contains(string(output), c.want) {
			t.Errorf("%v: status %d, %s", c.args, status, output)
		}
	}
}
