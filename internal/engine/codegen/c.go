// Package codegen prints straight-line programs in programming languages.
package codegen

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"mathls/internal/engine/expr"
	"mathls/internal/engine/horner"
)

var cKeywords = strings.Fields(`auto break case char const continue default do double else enum extern float for goto if
	inline int long main register restrict return short signed sizeof static struct switch typedef union unsigned void volatile while`)

var notInCName = regexp.MustCompile(`[^A-Za-z0-9]`)

// C prints a C99 function that returns the program's one result, or else
// stores its results through pointers.
func C(program horner.Program) string {
	names, taken := map[string]string{}, slices.Clone(cKeywords)
	for _, name := range slices.Concat(program.Inputs, program.Results) {
		safe := notInCName.ReplaceAllString(name, "_")
		for slices.Contains(taken, safe) {
			safe += "_"
		}
		names[name], taken = safe, append(taken, safe)
	}
	var parameters []string
	for _, input := range program.Inputs {
		parameters = append(parameters, "double "+names[input])
	}
	var code strings.Builder
	if len(program.Results) == 1 {
		if len(parameters) == 0 {
			parameters = []string{"void"}
		}
		fmt.Fprintf(&code, "double %s(%s)\n{\n", names[program.Results[0]], strings.Join(parameters, ", "))
	} else {
		for _, result := range program.Results {
			parameters = append(parameters, "double *"+names[result])
		}
		fmt.Fprintf(&code, "void evaluate_all(%s)\n{\n", strings.Join(parameters, ", "))
	}
	for _, step := range program.Steps {
		value := cExpression(step.Value.Expr, names, false)
		switch {
		case !slices.Contains(program.Results, step.Name):
			fmt.Fprintf(&code, "    const double %s = %s;\n", step.Name, value)
		case len(program.Results) == 1:
			fmt.Fprintf(&code, "    return %s;\n", value)
		default:
			fmt.Fprintf(&code, "    *%s = %s;\n", names[step.Name], value)
		}
	}
	return code.String() + "}\n"
}

func cExpression(e *expr.Expr, names map[string]string, isFactor bool) string {
	var text string
	switch {
	case e.IsNumber():
		if text = strconv.FormatFloat(e.Value().Float64(), 'g', -1, 64); !strings.ContainsAny(text, ".e") {
			text += ".0"
		}
	case e.Kind() == expr.SumKind:
		text = cExpression(e.Arg(0), names, false) + " + " + cExpression(e.Arg(1), names, false)
	case e.Kind() == expr.ProductKind && e.Arg(0).Is(-1):
		text = "-" + cExpression(e.Arg(1), names, true)
	case e.Kind() == expr.ProductKind:
		return cExpression(e.Arg(0), names, true) + "*" + cExpression(e.Arg(1), names, true)
	case names[e.Name()] != "":
		return names[e.Name()]
	default:
		return e.Name()
	}
	if isFactor && (e.Kind() == expr.SumKind || e.IsNegative()) {
		return "(" + text + ")"
	}
	return text
}
