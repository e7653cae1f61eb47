package form

import (
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"mathls/internal/grammar/formula"
	"mathls/internal/grammar/syntax"
)

// kind is what a name is declared as.
type kind int

const (
	unknown kind = iota // not in sight, or declared in two ways
	symbol
	restrictedSymbol // with a range of powers, or a root of unity
	vector
	index
	commutingFunction
	function
	tensor
	orderedTensor
	table
	nameSet
	expression
)

var declarationKinds = []struct {
	keyword string
	kind    kind
}{
	{"symbols", symbol}, {"vectors", vector}, {"indices", index}, {"indexes", index}, {"functions", function},
	{"cfunctions", commutingFunction}, {"commuting", commutingFunction}, {"nfunctions", function},
	{"tensors", tensor}, {"ctensors", tensor}, {"ntensors", orderedTensor},
	{"table", table}, {"ctable", table}, {"ntable", table}, {"set", nameSet},
}

func declaredKind(keyword string) kind {
	for _, d := range declarationKinds {
		if abbreviates(keyword, d.keyword, 1) {
			return d.kind
		}
	}
	return unknown
}

// scope is what a file's declarations say about its names. It does not follow
// the flow of the program: a name that is declared in two ways is unknown.
type scope struct {
	bare     bool
	names    map[string]kind
	prefixes map[string]kind // of AutoDeclare
	families []family        // declared with pasted text
	// counters are the preprocessor variables that only ever hold digits.
	counters map[string]bool

	polyRatFun string
	modular    bool
	// plainValues means that no expression of the program can hold an index
	// or a factor that does not commute.
	plainValues bool
}

type family struct {
	names *regexp.Regexp
	kind  kind
}

func newScope(tree *syntax.Tree, bare bool) *scope {
	s := &scope{bare: bare, names: map[string]kind{}, prefixes: map[string]kind{}, counters: map[string]bool{}}
	complete, ordered := false, false
	for n := range tree.Root().Walk() {
		switch n.Kind() {
		case "declaration":
			s.declare(n)
		case "definition":
			if name := definedName(n); name != "" {
				record(s.names, name, expression)
			}
		case "command":
			s.noteCommand(n)
		case "directive":
			s.noteDirective(n.Text())
			ordered = ordered || bringsUnseenCode.MatchString(n.Text())
		case "module_instruction":
			complete = complete || strings.HasPrefix(strings.ToLower(n.Text()), ".end")
		case "name":
			ordered = ordered || isGammaMatrix(n.Text())
		}
	}
	for _, kinds := range []map[string]kind{s.names, s.prefixes} {
		for _, k := range kinds {
			ordered = ordered || k == unknown || k == function || k == orderedTensor || k == index
		}
	}
	s.plainValues = bare || complete && !ordered && len(s.families) == 0
	return s
}

var (
	bringsUnseenCode = regexp.MustCompile(`(?i)^#\s*(include|call)`)
	assignsVariable  = regexp.MustCompile(`(?i)^#\s*(?:do|define|redefine)\s+(\w+)(.*)`)
	countsUpward     = regexp.MustCompile("^\\s*=\\s*\\d+\\s*,\\s*[^,]+(,\\s*\\d+)?\\s*$|^\\s*\"\\d+\"\\s*$")
	paste            = regexp.MustCompile("`[^`']*'")
	numbered         = regexp.MustCompile(`^(.*?)(\d+)(\D*)$`)
)

func (s *scope) noteDirective(text string) {
	if match := assignsVariable.FindStringSubmatch(text); match != nil {
		counts, seen := s.counters[match[1]]
		s.counters[match[1]] = (counts || !seen) && countsUpward.MatchString(match[2])
	}
}

func (s *scope) noteCommand(n syntax.Node) {
	switch keyword, operands := keywordOf(n), n.Operands(); {
	case abbreviates(keyword, "modulus", 1):
		s.modular = true
	case keyword == "polyratfun" && len(operands) > 1:
		s.polyRatFun = operands[1].Text()
	}
}

func record(kinds map[string]kind, name string, k kind) {
	switch old, seen := kinds[name]; {
	case !seen || old == k:
	case max(old, k) == restrictedSymbol && min(old, k) == symbol:
		k = restrictedSymbol
	default:
		k = unknown
	}
	kinds[name] = k
}

func (s *scope) declare(n syntax.Node) {
	items, into := slices.Collect(n.Children())[1:], s.names
	keyword := keywordOf(n)
	if strings.HasPrefix(keyword, "auto") {
		first := slices.IndexFunc(items, syntax.Node.IsNamed)
		if first < 0 {
			return
		}
		keyword, items, into = strings.ToLower(items[first].Text()), items[first+1:], s.prefixes
	}
	k, previous, inRange := declaredKind(keyword), "", false
	for i, item := range items {
		if item.Is("ellipsis") {
			inRange = true
		}
		isOption := i > 0 && items[i-1].Is("#", "=", ":")
		if !item.Is("name", "bracketed_name", "pasted") || isOption || k == table && !items[min(i+1, len(items)-1)].Is("group") {
			continue
		}
		name, own := nameOf(item), k
		if rest := items[i+1:]; k == symbol && len(rest) > 1 && (rest[0].Is("group") || rest[0].Is("#") && rest[1].Is("=")) {
			own = restrictedSymbol
		}
		if item.Is("pasted") {
			s.families = append(s.families, family{pastePattern(name), own})
		}
		record(into, name, own)
		if inRange {
			for _, between := range namesBetween(previous, name) {
				record(into, between, own)
			}
		}
		if previous, inRange = name, false; k == nameSet {
			return
		}
	}
}

// nameOf returns a name without the blanks and line breaks that FORM ignores in it.
func nameOf(n syntax.Node) string {
	if n.Is("bracketed_name") {
		return strings.Join(strings.Fields(n.Text()), "")
	}
	return formula.Joined(n.Text())
}

// namesBetween expands x1,...,x4.
func namesBetween(first, last string) (names []string) {
	const longest = 100_000
	a, b := numbered.FindStringSubmatch(first), numbered.FindStringSubmatch(last)
	if a == nil || b == nil || a[1] != b[1] || a[3] != b[3] {
		return nil
	}
	from, _ := strconv.Atoi(a[2])
	to, _ := strconv.Atoi(b[2])
	for n := min(from, to); n <= max(from, to) && len(names) < longest; n++ {
		names = append(names, a[1]+strconv.Itoa(n)+a[3])
	}
	return names
}

// pastePattern matches the names that text can be if every paste is a number.
func pastePattern(text string) *regexp.Regexp {
	parts := paste.Split(text, -1)
	for i, part := range parts {
		parts[i] = regexp.QuoteMeta(strings.ToValidUTF8(part, "?"))
	}
	return regexp.MustCompile("^" + strings.Join(parts, `\d+`) + "$")
}

// kindOf returns what a name is declared as.
func (s *scope) kindOf(name string) kind {
	if k, declared := s.names[name]; declared {
		return k
	}
	for _, f := range s.families {
		if f.names.MatchString(name) {
			return f.kind
		}
	}
	for end := len(name); end > 0; end-- {
		if k, declared := s.prefixes[name[:end]]; declared {
			return k
		}
	}
	return unknown
}

func (s *scope) isDeclared(name string) bool {
	_, declared := s.names[name]
	return declared || s.kindOf(name) != unknown
}

// isOneToken reports whether pasted text is sure to be one name or one number.
func (s *scope) isOneToken(text string) bool {
	for _, variable := range paste.FindAllString(text, -1) {
		if !s.counters[strings.Trim(variable, "`'")] {
			return false
		}
	}
	return !strings.ContainsAny(paste.ReplaceAllString(text, ""), "`'{")
}

// kindOfPasted returns the kind that all names share which text may become.
func (s *scope) kindOfPasted(text string) kind {
	if pastePattern(text).MatchString("10") || paste.ReplaceAllString(text, "") == "" {
		return symbol // a number
	}
	kinds, pattern := map[string]kind{}, pastePattern(text)
	for name, k := range s.names {
		if pattern.MatchString(name) {
			record(kinds, "", k)
		}
	}
	if k := s.kindOf(paste.ReplaceAllString(text, "1")); k != unknown {
		record(kinds, "", k)
	}
	return kinds[""]
}

func isGammaMatrix(name string) bool {
	return strings.HasSuffix(name, "_") && slices.Contains([]string{"g_", "gi_", "g5_", "g6_", "g7_"}, strings.ToLower(name))
}

// with returns the scope after more commuting functions are declared.
func (s *scope) with(functions []string) *scope {
	if len(functions) == 0 {
		return s
	}
	extended := *s
	extended.names = maps.Clone(s.names)
	for _, name := range functions {
		extended.names[name] = commutingFunction
	}
	return &extended
}
