package text

import "fmt"

// Plural returns a count with its noun, for a message.
func Plural(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprint(n, " ", noun)
}
