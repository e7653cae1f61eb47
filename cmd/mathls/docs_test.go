package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"mathls/internal/testkit"
)

var (
	consoleBlock = regexp.MustCompile("(?ms)^```console\n(.*?)^```")
	commandLine  = regexp.MustCompile(`^(.*\\\n)*.*`)
	localLink    = regexp.MustCompile(`\]\(([^):#]+)[)#]`)
)

func TestTheExamplesAndLinksOfTheManual(t *testing.T) {
	t.Setenv("PATH", filepath.Dir(testkit.Binary(t))+string(os.PathListSeparator)+os.Getenv("PATH"))
	t.Setenv("MATHLS_CACHE_DIR", t.TempDir())
	pages, _ := filepath.Glob(filepath.Join(testkit.Root(), "docs", "*.md"))
	examples := 0
	for _, page := range append(pages, filepath.Join(testkit.Root(), "README.md")) {
		text := testkit.Read(t, page)
		for _, link := range localLink.FindAllStringSubmatch(regexp.MustCompile("(?s)```.*?```|`[^`\n]*`").ReplaceAllString(text, ""), -1) {
			if _, err := os.Stat(filepath.Join(filepath.Dir(page), link[1])); err != nil {
				t.Errorf("%s: %v", filepath.Base(page), err)
			}
		}
		for _, block := range consoleBlock.FindAllStringSubmatch(text, -1) {
			for _, example := range strings.Split("\n"+block[1], "\n$ ")[1:] {
				line := commandLine.FindString(example)
				want := example[len(line):]
				command := exec.CommandContext(t.Context(), "bash", "-c", line)
				var messages strings.Builder
				command.Dir, command.Stderr = testkit.Root(), &messages
				got, err := command.Output()
				if examples++; strings.TrimSpace(string(got)) != strings.TrimSpace(want) || err != nil && len(got) == 0 {
					t.Errorf("%s: %s\nprinted:\n%s%s\nnot:\n%s", filepath.Base(page), line, got, &messages, want)
				}
			}
		}
	}
	if examples == 0 {
		t.Error("no example was found")
	}
}

func TestEverySubcommandHasExamples(t *testing.T) {
	for _, subcommand := range subcommands {
		name := subcommand(&app{}).Name()
		if help, _, _ := mathls("", name, "--help"); !strings.Contains(help, "Examples:") {
			t.Errorf("%s has none", name)
		}
	}
}
