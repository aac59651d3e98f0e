// Package semishallow is the semi-shallow binding of Haynes and Salter,
// "Maintaining Dynamic State: Deep, Shallow, and Parallel", section 5. No program
// runs on it: it is one of the strategies whose costs --compare counts.
//
// An environment is named by a context path, which lists the branches that lead to
// it from the top level. Each variable has a context tree that holds only its own
// bindings, so one edge of that tree may stand for many branches. Nothing is ever
// moved or removed, which would let parallel processes share the trees.
package semishallow

// Context is a context path. Paths share their beginnings.
type Context struct {
	parent   *Context
	jump     *Context // a farther ancestor, so that any is reached in logarithmic time
	branch   int32
	depth    int32
	branches int32 // its out-degree so far
}

func (c *Context) extend() *Context {
	child := &Context{parent: c, jump: c, branch: c.branches, depth: c.depth + 1}
	c.branches++
	if c.depth-c.jump.depth == c.jump.depth-c.jump.jump.depth {
		child.jump = c.jump.jump
	}
	return child
}

// prefix returns the beginning of c that has at most the given length.
func (c *Context) prefix(depth int32) *Context {
	for c.depth > depth {
		if c.jump.depth >= depth {
			c = c.jump
		} else {
			c = c.parent
		}
	}
	return c
}

// common returns the longest beginning that two paths share.
func common(a, b *Context) *Context {
	for a, b = a.prefix(b.depth), b.prefix(a.depth); a != b; {
		if a.jump != b.jump {
			a, b = a.jump, b.jump
		} else {
			a, b = a.parent, b.parent
		}
	}
	return a
}

// node is a binding, or a fork, in a context tree.
type node[Value any] struct {
	at    *Context
	bound bool
	value Value
	edges map[int32]*node[Value] // by the first branch of each
}

func (n *node[Value]) edgeToward(c *Context) int32 { return c.prefix(n.at.depth + 1).branch }

func (n *node[Value]) add(child *node[Value]) {
	if n.edges == nil {
		n.edges = map[int32]*node[Value]{}
	}
	n.edges[n.edgeToward(child.at)] = child
}

// Forest is a context tree for each variable.
type Forest[Name comparable, Value any] struct {
	Top      *Context // where every variable has the zero Value
	Searched int64    // how many edges have been followed
	Nodes    int64    // in all the context trees

	trees map[Name]*node[Value]
}

// New returns a forest with no bindings.
func New[Name comparable, Value any]() *Forest[Name, Value] {
	top := new(Context)
	top.jump = top
	return &Forest[Name, Value]{Top: top, trees: map[Name]*node[Value]{}}
}

// follow goes down a context tree as far as it agrees with c, and returns the last value that it passed.
func (f *Forest[Name, Value]) follow(n *node[Value], c *Context) (last *node[Value], v Value) {
	for n != nil && n.at == c.prefix(n.at.depth) {
		if last != nil {
			f.Searched++
		}
		last = n
		if n.bound {
			v = n.value
		}
		if n.at == c {
			break
		}
		n = n.edges[n.edgeToward(c)]
	}
	return last, v
}

// Lookup returns the value of x in c.
func (f *Forest[Name, Value]) Lookup(x Name, c *Context) Value {
	_, v := f.follow(f.trees[x], c)
	return v
}

// Update returns c extended with a binding of x to v.
func (f *Forest[Name, Value]) Update(x Name, v Value, c *Context) *Context {
	if f.trees[x] == nil {
		f.trees[x] = &node[Value]{at: f.Top}
	}
	c = c.extend()
	n, _ := f.follow(f.trees[x], c)
	if other := n.edges[n.edgeToward(c)]; other != nil { // c leaves that compressed edge part of the way along
		fork := &node[Value]{at: common(other.at, c)}
		fork.add(other)
		n.add(fork)
		n = fork
		f.Nodes++
	}
	n.add(&node[Value]{at: c, bound: true, value: v})
	f.Nodes++
	return c
}
