package test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"mathls/internal/testkit"
)

func TestHoverAndSimplifyInNeovim(t *testing.T) {
	t.Setenv("PATH", filepath.Dir(testkit.Binary(t))+string(os.PathListSeparator)+os.Getenv("PATH"))
	t.Setenv("MATHLS_CACHE_DIR", t.TempDir())
	t.Setenv("XDG_CACHE_HOME", t.TempDir())
	for _, c := range []struct{ name, text, result string }{
		{"a.frm", "Symbols x,y;\nLocal F = x^2 + 2*x*y + y^2;\nPrint;\n.end\n", "(x + y)^2"},
		{"a.wl", "(* 𝔽 *) r = α^2 + 2 α y + y^2;\n", "(α + y)^2"},
	} {
		path := testkit.Write(t, t.TempDir(), c.name, c.text)
		seen := testkit.Run(t, "", "nvim", "--headless", "--clean", "-n", "--cmd", "set runtimepath^=..", path, "-c", "luafile session.lua")
		edited := testkit.Read(t, path)
		if !strings.Contains(seen, c.result) || !strings.Contains(seen, "OK: mathls") || !strings.Contains(edited, "= "+c.result+";") {
			t.Errorf("Neovim showed\n%s\nand saved\n%s", seen, edited)
		}
		if strings.HasSuffix(c.name, ".frm") && testkit.FORM(t, edited) != testkit.FORM(t, c.text) {
			t.Errorf("FORM prints something else for\n%s", edited)
		}
	}
}
