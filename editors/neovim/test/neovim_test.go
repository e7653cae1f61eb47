package test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"mathls/internal/testkit"
)

func TestASessionInBothVersionsOfNeovim(t *testing.T) {
	t.Setenv("PATH", filepath.Dir(testkit.Binary(t))+string(os.PathListSeparator)+os.Getenv("PATH"))
	for _, name := range []string{"MATHLS_CACHE_DIR", "XDG_CACHE_HOME", "XDG_STATE_HOME"} {
		t.Setenv(name, t.TempDir())
	}
	for _, neovim := range []string{"nvim", filepath.Join(testkit.Root(), ".tools", "recent", "bin", "nvim")} {
		for _, c := range []struct{ name, text, result, diagnostic string }{
			{"a.frm", "Symbols x,y;\nLocal F = x^2 + 2*x*y + y^2;\nLocal G = x^1/2;\nPrint;\n.end\n", "(x + y)^2", "only the 1 is the exponent"},
			{"a.m", "(* 𝔽 *) r = α^2 + 2 α y + y^2;\nModule[{u}, 1]\n", "(α + y)^2", "u is never used"},
		} {
			path := testkit.Write(t, t.TempDir(), c.name, c.text)
			seen := testkit.Run(t, "", neovim, "--headless", "--clean", "-n", "--cmd", "set runtimepath^=..", path, "-c", "luafile session.lua")
			edited := testkit.Read(t, path)
			for _, part := range []string{c.diagnostic, "@number", "@operator", "y^{2}", "# Steps", "= " + c.result + ";", "mathls 0."} {
				if !strings.Contains(seen, part) {
					t.Errorf("%s did not show %q in\n%s", neovim, part, seen)
				}
			}
			if !strings.Contains(edited, "= "+c.result+";") || strings.HasSuffix(c.name, ".frm") && testkit.FORM(t, edited) != testkit.FORM(t, c.text) {
				t.Errorf("%s saved\n%s", neovim, edited)
			}
		}
	}
}
