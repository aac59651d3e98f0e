// Package picture draws an environment tree, as text and for Graphviz.
//
// A node keeps its place in the picture when the root moves. The top level is always at the top,
// and an arrow on each link shows which way the link points now.
package picture

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// Binding is a variable and its value, as text.
type Binding struct{ Name, Value string }

func (b Binding) String() string { return b.Name + " = " + b.Value }

// Compare orders bindings by name.
func (b Binding) Compare(other Binding) int { return cmp.Compare(b.String(), other.String()) }

// Tree is a still picture.
type Tree struct {
	Top   *Node
	Cells []Binding
}

// Node is an environment.
type Node struct {
	link     Binding // on the link to the environment that it extends
	reversed bool    // that link points to this node
	children []*Node
	standing []string
	others   int // standing here too
}

// How much is drawn before the rest is folded or counted.
const (
	longChain   = 6
	chainStart  = 4
	maxStanding = 4
	maxNodes    = 300
	maxCells    = 40
)

// Add makes child an extension of n.
func (n *Node) Add(child *Node, link Binding, reversed bool) {
	child.link, child.reversed = link, reversed
	n.children = append(n.children, child)
}

// Stand notes a process or closure whose environment is n.
func (n *Node) Stand(who string) {
	switch {
	case slices.Contains(n.standing, who):
	case len(n.standing) == maxStanding:
		n.others++
	default:
		n.standing = append(n.standing, who)
	}
}

// row is a node that is drawn, or a folded chain.
type row struct {
	id, parent     int
	run            int // how many rows lead to it without a branch
	prefix, branch string
	link, label    string
	reversed, root bool
}

// rows lists what is drawn, each node after the one that it extends, and says whether that is all.
func (t *Tree) rows() (rows []row, whole bool) {
	var visit func(n *Node, parent int, prefix, branch, under string) bool
	visit = func(n *Node, parent int, prefix, branch, under string) bool {
		if len(rows) >= maxNodes {
			return false
		}
		r := row{id: len(rows), parent: parent, prefix: prefix, branch: branch, link: n.link.String(), reversed: n.reversed}
		if parent >= 0 && branch == "" {
			r.run = rows[parent].run + 1
		}
		if end, links := n.chain(); links > longChain && r.run >= chainStart {
			n, r.link = end, fmt.Sprintf("... %d links ...", links)
		}
		if parent < 0 {
			r.link = ""
		}
		r.root = n.isRoot(parent < 0)
		r.label = n.label(parent < 0, r.root)
		rows = append(rows, r)
		for i, child := range n.children {
			branch, below := "", ""
			if i < len(n.children)-1 {
				branch, below = "├─", "│ "
			} else if i > 0 {
				branch, below = "└─", "  "
			}
			if !visit(child, r.id, under, branch, under+below) {
				return false
			}
		}
		return true
	}
	whole = visit(t.Top, -1, "", "", "")
	return rows, whole
}

// chain follows nodes of no interest from n, and stops two short of the next that has some.
func (n *Node) chain() (end *Node, links int) {
	dull := func(n *Node) bool {
		return len(n.children) == 1 && len(n.standing) == 0 && n.children[0].reversed == n.reversed
	}
	for end, links = n, 1; dull(end) && dull(end.children[0]) && dull(end.children[0].children[0]); links++ {
		end = end.children[0]
	}
	return end, links
}

func (n *Node) isRoot(top bool) bool {
	return (top || n.reversed) && !slices.ContainsFunc(n.children, func(c *Node) bool { return c.reversed })
}

func (n *Node) label(top, root bool) string {
	var parts []string
	if top {
		parts = append(parts, "top level")
	}
	if root {
		parts = append(parts, "ROOT")
	}
	parts = append(parts, n.standing...)
	if n.others > 0 {
		parts = append(parts, fmt.Sprintf("%d more", n.others))
	}
	return strings.Join(parts, ", ")
}

func (t *Tree) cells() []string {
	var cells []string
	for _, c := range t.Cells[:min(len(t.Cells), maxCells)] {
		cells = append(cells, c.String())
	}
	if more := len(t.Cells) - maxCells; more > 0 {
		cells = append(cells, fmt.Sprintf("and %d more", more))
	}
	return cells
}

// Text draws the tree for a terminal: a line for each link and the environment that it leads down to.
func (t *Tree) Text() string {
	var b strings.Builder
	rows, whole := t.rows()
	for _, r := range rows {
		line := r.prefix + r.branch + map[bool]string{false: "↑ ", true: "↓ "}[r.reversed] + r.link
		if r.parent < 0 {
			line = r.label
		} else if r.label != "" {
			line += "   ← " + r.label
		}
		b.WriteString(line + "\n")
	}
	if !whole {
		fmt.Fprintf(&b, "... cut at %d environments\n", maxNodes)
	}
	return b.String() + "value cells: " + cmp.Or(strings.Join(t.cells(), ", "), "none in use") + "\n"
}

// Dot returns the tree in Graphviz's language.
func (t *Tree) Dot() string {
	quoted := strings.NewReplacer(`\`, `\\`, `"`, `\"`, "\n", `\n`, "&", "&amp;")
	var b strings.Builder
	b.WriteString("digraph environments {\n  node [shape=box, style=rounded, fontname=Helvetica];\n  edge [fontname=Helvetica];\n")
	rows, whole := t.rows()
	for _, r := range rows {
		style := ""
		if r.root {
			style = `, style="rounded,filled", fillcolor=gold`
		} else if r.label == "" {
			style = ", shape=circle, width=0.2"
		}
		fmt.Fprintf(&b, "  e%d [label=\"%s\"%s];\n", r.id, quoted.Replace(r.label), style)
		if r.parent >= 0 {
			direction := map[bool]string{false: "back", true: "forward"}[r.reversed]
			fmt.Fprintf(&b, "  e%d -> e%d [label=\" %s\", dir=%s];\n", r.parent, r.id, quoted.Replace(r.link), direction)
		}
	}
	if !whole {
		fmt.Fprintf(&b, "  label=\"cut at %d environments\";\n", maxNodes)
	}
	cells := strings.Join(append([]string{"value cells"}, t.cells()...), "\n")
	fmt.Fprintf(&b, "  cells [label=\"%s\", shape=note];\n}\n", quoted.Replace(cells))
	return b.String()
}

// IsDot reports whether data is what Dot returns, once or more.
func IsDot(data []byte) bool {
	return strings.HasPrefix(string(data), "digraph environments {\n  node [shape=box, style=rounded, fontname=Helvetica];") && strings.HasSuffix(string(data), "}\n")
}
