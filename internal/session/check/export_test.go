package check

import (
	"unsafe"

	"lisp15/internal/dialect/source"
)

const TokenBytes = unsafe.Sizeof(token{})

// Sum is where a reading stands.
type Sum struct{ Cost, Outlook int }

// Sums reads an item with a ) added before the token whose index is closeAt.
// It returns where that reading stands before each token and at the end, with any edit there made.
func (k Checker) Sums(item source.Item, closeAt int) (sums []Sum) {
	c := k.begin()
	u := c.addUnit("items")
	c.addText(u, item)
	c.findings() // to learn what the item defines and binds
	p := c.newParser(u, nil)
	for i := range len(u.tokens) + 1 {
		if i == closeAt {
			p.apply(edit{at: i, add: ')'})
		}
		sums = append(sums, Sum{p.cost, p.outlook(i, 0, p.owed)})
		if i < len(u.tokens) {
			p.take(i)
		}
	}
	return sums
}
