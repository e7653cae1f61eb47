package main

import (
	"fmt"
	"os"
	"time"
)

// statusLine shows the progress of long work on a terminal, and nowhere else.
type statusLine struct {
	terminal *os.File
	due      time.Time
	shown    bool
}

const statusInterval = 250 * time.Millisecond

func (a *app) statusLine() *statusLine {
	s := &statusLine{due: time.Now().Add(statusInterval)}
	if file, isFile := a.stderr.(*os.File); isFile {
		if info, err := file.Stat(); err == nil && info.Mode()&os.ModeCharDevice != 0 {
			s.terminal = file
		}
	}
	return s
}

func (s *statusLine) show(message string) {
	if s.terminal != nil && time.Now().After(s.due) {
		_, _ = fmt.Fprintf(s.terminal, "\r%-70.70s\r", message)
		s.due, s.shown = time.Now().Add(statusInterval), true
	}
}

func (s *statusLine) clear() {
	if s.shown {
		_, _ = fmt.Fprintf(s.terminal, "\r%70s\r", "")
	}
}
