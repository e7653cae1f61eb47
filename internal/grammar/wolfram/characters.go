package wolfram

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// namedLetters are the named characters that also have a spelling in Unicode.
var namedLetters, letterNames = func() (map[string]rune, map[rune]string) {
	letters := map[string]rune{
		"CurlyEpsilon": 'ε', "Epsilon": 'ϵ', "CurlyPhi": 'φ', "Phi": 'ϕ', "CurlyTheta": 'ϑ', "CurlyKappa": 'ϰ',
		"CurlyPi": 'ϖ', "CurlyRho": 'ϱ', "FinalSigma": 'ς', "HBar": 'ℏ', "ScriptL": 'ℓ', "Infinity": '∞', "Degree": '°',
		"ExponentialE": 0xF74D, "ImaginaryI": 0xF74E, "ImaginaryJ": 0xF74F,
	}
	greek := "Alpha Beta Gamma Delta Epsilon Zeta Eta Theta Iota Kappa Lambda Mu Nu Xi Omicron Pi Rho - Sigma Tau Upsilon Phi Chi Psi Omega"
	for i, name := range strings.Fields(greek) {
		if name == "-" {
			continue
		}
		if letters["Capital"+name] = 'Α' + rune(i); letters[name] == 0 {
			letters[name] = 'α' + rune(i)
		}
	}
	names := map[rune]string{}
	for name, letter := range letters {
		names[letter] = name
	}
	return letters, names
}()

// constantLetters are the characters that stand for a constant.
var constantLetters = map[string]string{
	"π": "Pi", "∞": "Infinity", "°": "Degree", "\uF74D": "E", "\uF74E": "I", "\uF74F": "I", "ⅇ": "E", "ⅈ": "I",
}

var escape = regexp.MustCompile(`\\(\[\w+\]|:[0-9a-fA-F]{4}|\|[0-9a-fA-F]{6}|\.[0-9a-fA-F]{2})`)

// symbolName returns the one name that all spellings of a symbol share.
func symbolName(spelling string) string {
	name := spelling
	if strings.Contains(spelling, `\`) {
		name = escape.ReplaceAllStringFunc(spelling, func(escaped string) string {
			if letter, known := namedLetters[strings.Trim(escaped, `\[]`)]; known {
				return string(letter)
			}
			if code, err := strconv.ParseUint(escaped[2:], 16, 21); err == nil {
				return string(rune(code))
			}
			return escaped
		})
	}
	if name[0] >= utf8.RuneSelf && constantLetters[name] != "" {
		return constantLetters[name]
	}
	return strings.TrimPrefix(name, "System`")
}

// inASCII spells a name with escapes, which every reader decodes alike.
func inASCII(name string) string {
	var spelling strings.Builder
	for _, r := range name {
		switch {
		case r <= unicode.MaxASCII:
			spelling.WriteRune(r)
		case letterNames[r] != "":
			spelling.WriteString(`\[` + letterNames[r] + `]`)
		case r <= 0xFFFF:
			fmt.Fprintf(&spelling, `\:%04x`, r)
		default:
			fmt.Fprintf(&spelling, `\|%06x`, r)
		}
	}
	return spelling.String()
}
