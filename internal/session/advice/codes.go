// What each of the manual's error codes means.

package advice

import (
	_ "embed"

	"lisp15/internal/dialect"
)

//go:embed codes.help
var codes string

// Codes returns an entry for each error code.
func Codes() dialect.Help { return dialect.ParseHelp(codes, "an error") }
