package text

import "fmt"

// Plural returns a count with its noun, for a message.
func Plural(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprint(n, " ", noun)
}

// Range returns "line 2 was" or "lines 2 to 5 were", for a message.
func Range(first, last int) string {
	if first == last {
		return fmt.Sprintf("line %d was", first)
	}
	return fmt.Sprintf("lines %d to %d were", first, last)
}
