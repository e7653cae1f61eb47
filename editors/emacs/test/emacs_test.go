package test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"mathls/internal/testkit"
)

func TestSimplifyWithEglot(t *testing.T) {
	t.Setenv("PATH", filepath.Dir(testkit.Binary(t))+string(os.PathListSeparator)+os.Getenv("PATH"))
	t.Setenv("MATHLS_CACHE_DIR", t.TempDir())
	t.Setenv("MATHLS_FILE", testkit.Write(t, t.TempDir(), "a.frm", "Symbols x,y;\nLocal F = x^2 + 2*x*y + y^2;\n.end\n"))
	seen := testkit.Run(t, "", "emacs", "--batch", "-f", "package-initialize", "-l", "../mathls.el", "-l", "session.el")
	if !strings.Contains(seen, "Local F = (x + y)^2;") {
		t.Errorf("the buffer holds\n%s", seen)
	}
}
