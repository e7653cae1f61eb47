// Package version names this release.
package version

// Number is the version of mathls.
const Number = "0.1.0"
