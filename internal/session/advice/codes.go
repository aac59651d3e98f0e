// What each of the manual's error codes means.

package advice

import (
	_ "embed"

	"lisp15/internal/help"
)

//go:embed codes.help
var codes string

// Codes returns an entry for each error code.
func Codes() help.Entries { return help.Parse(codes, "an error") }
