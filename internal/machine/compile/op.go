// The operations, and the one table that describes them.

package compile

// Op is the operation of an instruction. The table ops says what each one does.
// The order of the constants means nothing, except that Slow is the zero value.
type Op uint8

// The operations.
const (
	Slow Op = iota
	Move
	Quote
	Constant
	Setq
	Test
	Jump
	Drop
	Tally
	Return
	Call
	Apply
	Head
	Function
	Prog
	Catch
	Go
	Leave
	NoClause

	Eval
	Statements
	Subr
	Resume

	SetLocal
	Callee
	Close
	Fetch
	Store
	Bind
	Unbind
	Alist

	Car
	Cdr
	Path
	Cons
	List
	Rplaca
	Rplacd
	Add1
	Sub1
	Plus
	Difference
	Times
	Quotient
	Remainder
	Max
	Min
	Sum
	Product
	Logor
	Logand
	Logxor
	Leftshift
	Evaluate

	Atom
	Null
	Eq
	Equal
	Zerop
	Minusp
	Numberp
	Lessp
	Greaterp

	opCount // how many operations there are
)

// opInfo is a row of the table ops.
type opInfo struct {
	name    string
	picture string
	uses    fields
	is      properties

	// An inLine operation stands for a call that has from minArgs to maxArgs arguments.
	// A call with more arguments becomes the operation wider, if there is one.
	minArgs, maxArgs int
	wider            Op
}

// anyNumber is the maxArgs of an operation that has no limit.
const anyNumber = -1

// fields says which fields of an Instr an operation reads. Every inLine operation also
// has Name and N, so that the machine can make an ordinary call in its place.
type fields uint8

const (
	usesName  fields = 1 << iota
	usesVar          // Var
	usesValue        // Value, unless Name or Var is set
	usesCar          // the CAR of Value
	usesCdr          // the CDR of Value
	usesBits         // Bits
	usesN            // N
	usesBody         // Body
)

// properties are the facts about an operation that the compiler and the machine ask for.
type properties uint8

const (
	// branches marks an operation that goes to Next if its result is true, and to Else if it is false.
	branches properties = 1 << iota
	// inLine marks an operation that does the work of the built-in function Name, when the arguments are ordinary.
	inLine
	// stepOnly marks an operation that has no case in the machine's inner loop.
	stepOnly
)

// ops describes each operation.
//
// A picture shows the machine before and after the operation. The accumulator is in brackets, and to its
// left are the values on top of the stack. So "a [b] → [c]" pops a, reads b, and leaves c in the accumulator.
// A y to the right of the accumulator is a second argument, which is wherever Instr.Operand says.
// "[_]" is a value that does not matter. Unless the picture says otherwise, the machine then goes to Next.
var ops = [opCount]opInfo{
	Slow:     {name: "Slow", picture: "no operation: see Instr.Fast", is: stepOnly},
	Move:     {name: "Move", picture: "[x] → [x]"},
	Quote:    {name: "Quote", picture: "[_] → [Value]", uses: usesValue},
	Constant: {name: "Constant", picture: "[_] → [the APVAL of Name]", uses: usesName},
	Setq:     {name: "Setq", picture: "[x] → [x], and Var is set to x", uses: usesVar},
	Test:     {name: "Test", picture: "[x] → [x], to Else if x is NIL", is: branches},
	Jump:     {name: "Jump", picture: "[x] → [x], and a step is counted at the label Value", uses: usesValue},
	Drop:     {name: "Drop", picture: "a1 … aN [x] → [x]", uses: usesN},
	Tally:    {name: "Tally", picture: "[x] → [x], and N conses that were made at compile time are counted", uses: usesN},
	Return:   {name: "Return", picture: "… [x] → [x], as the value of the innermost function, PROG or CATCH"},
	Call:     {name: "Call", picture: "a1 … [aN] → [f(a1 … aN)], where f is Name or the LAMBDA expression Value", uses: usesName | usesValue | usesN},
	Apply:    {name: "Apply", picture: "f a1 … [aN] → [f(a1 … aN)]", uses: usesN},
	Head:     {name: "Head", picture: "[_] → [the function that Var stands for], or to Else if that is a special form or unbound", uses: usesVar},
	Function: {name: "Function", picture: "[_] → [a FUNARG of Value]; if N is 1, Value itself will do", uses: usesValue | usesN},
	Prog:     {name: "Prog", picture: "binds the Params of Body for the PROG Value, and goes to Else; a Return comes back to Next", uses: usesBody},
	Catch:    {name: "Catch", picture: "[tag] → [_], catches tag, and goes to Else; a Return comes back to Next", is: stepOnly},
	Go:       {name: "Go", picture: "goes to the label Value, in a PROG that is found at run time", uses: usesValue, is: stepOnly},
	Leave:    {name: "Leave", picture: "… [x] → [x], as the value of a PROG that is found at run time", is: stepOnly},
	NoClause: {name: "NoClause", picture: "raises error A3 for the conditional Value", uses: usesValue, is: stepOnly},

	// These operations give work to the walker.
	Eval:       {name: "Eval", picture: "[_] → [the value of the form in the CAR of Value]", uses: usesCar},
	Statements: {name: "Statements", picture: "walks the CDR of Value, which is the rest of a PROG", uses: usesCdr, is: stepOnly},

	// The machine uses these operations itself, and the compiler never emits them.
	Subr:   {name: "Subr", picture: "a1 … [aN] → [Builtin(a1 … aN)]", uses: usesName | usesN},
	Resume: {name: "Resume", picture: "[x] → gives x to the point N of the machine's own work", uses: usesN, is: stepOnly},

	// These operations are for private variables: see private.go.
	SetLocal: {name: "SetLocal", picture: "a1 … aN [x] → x … aN [x]", uses: usesN},
	Callee:   {name: "Callee", picture: "[f] → [Name if it has a definition, or else f]", uses: usesName},
	Close:    {name: "Close", picture: "a1 … aN [_] → [a closure of Body over a1 … aN]", uses: usesN | usesBody, is: stepOnly},
	Fetch:    {name: "Fetch", picture: "[_] → [the CAR of the SPECIAL cell Value]", uses: usesValue},
	Store:    {name: "Store", picture: "[x] → [x], and the CAR of the SPECIAL cell Value is set to x", uses: usesValue},
	Bind:     {name: "Bind", picture: "[x] → [x], and Var or the SPECIAL cell Value is bound to x", uses: usesVar | usesValue, is: stepOnly},
	Unbind:   {name: "Unbind", picture: "[x] → [x], and the newest Bind is undone: of a SPECIAL cell, unless Value is NIL", uses: usesValue, is: stepOnly},
	Alist:    {name: "Alist", picture: "[_] → [the current a-list]", is: stepOnly},

	// These operations are built-in functions.
	Car:        {name: "Car", picture: "[x] → [car x]", is: inLine, minArgs: 1, maxArgs: 1},
	Cdr:        {name: "Cdr", picture: "[x] → [cdr x]", is: inLine, minArgs: 1, maxArgs: 1},
	Path:       {name: "Path", picture: "[x] → [the CARs and CDRs of x that Bits names]", uses: usesBits, is: inLine, minArgs: 1, maxArgs: 1},
	Cons:       {name: "Cons", picture: "[x] y → [(x . y)]", is: inLine, minArgs: 2, maxArgs: 2},
	List:       {name: "List", picture: "a1 … [aN] → [(a1 … aN)]", uses: usesN, is: inLine, minArgs: 1, maxArgs: anyNumber},
	Rplaca:     {name: "Rplaca", picture: "[x] y → [x], and the CAR of x is set to y", is: inLine, minArgs: 2, maxArgs: 2},
	Rplacd:     {name: "Rplacd", picture: "[x] y → [x], and the CDR of x is set to y", is: inLine, minArgs: 2, maxArgs: 2},
	Add1:       {name: "Add1", picture: "[x] → [x + 1]", is: inLine, minArgs: 1, maxArgs: 1},
	Sub1:       {name: "Sub1", picture: "[x] → [x - 1]", is: inLine, minArgs: 1, maxArgs: 1},
	Plus:       {name: "Plus", picture: "[x] y → [x + y]", is: inLine, minArgs: 2, maxArgs: 2, wider: Sum},
	Difference: {name: "Difference", picture: "[x] y → [x - y]", is: inLine, minArgs: 2, maxArgs: 2},
	Times:      {name: "Times", picture: "[x] y → [x * y]", is: inLine, minArgs: 2, maxArgs: 2, wider: Product},
	Quotient:   {name: "Quotient", picture: "[x] y → [x / y]", is: inLine, minArgs: 2, maxArgs: 2},
	Remainder:  {name: "Remainder", picture: "[x] y → [x % y]", is: inLine, minArgs: 2, maxArgs: 2},
	Max:        {name: "Max", picture: "[x] y → [max(x, y)]", is: inLine, minArgs: 2, maxArgs: 2},
	Min:        {name: "Min", picture: "[x] y → [min(x, y)]", is: inLine, minArgs: 2, maxArgs: 2},
	Sum:        {name: "Sum", picture: "a1 … [aN] → [a1 + … + aN]", uses: usesN, is: inLine, minArgs: 3, maxArgs: anyNumber},
	Product:    {name: "Product", picture: "a1 … [aN] → [a1 * … * aN]", uses: usesN, is: inLine, minArgs: 3, maxArgs: anyNumber},
	Logor:      {name: "Logor", picture: "[x] y → [x | y]", is: inLine, minArgs: 2, maxArgs: 2},
	Logand:     {name: "Logand", picture: "[x] y → [x & y]", is: inLine, minArgs: 2, maxArgs: 2},
	Logxor:     {name: "Logxor", picture: "[x] y → [x ^ y]", is: inLine, minArgs: 2, maxArgs: 2},
	Leftshift:  {name: "Leftshift", picture: "[x] y → [x << y]", is: inLine, minArgs: 2, maxArgs: 2},
	Evaluate:   {name: "Evaluate", picture: "[x] y → [the value of the form x in the a-list y]", is: inLine, minArgs: 2, maxArgs: 2},

	// These operations are built-in predicates.
	Atom:     {name: "Atom", picture: "[x] → [_], to Else unless x is an atom", is: inLine | branches, minArgs: 1, maxArgs: 1},
	Null:     {name: "Null", picture: "[x] → [_], to Else unless x is NIL", is: inLine | branches, minArgs: 1, maxArgs: 1},
	Eq:       {name: "Eq", picture: "[x] y → [_], to Else unless x is EQ to y", is: inLine | branches, minArgs: 2, maxArgs: 2},
	Equal:    {name: "Equal", picture: "[x] y → [_], to Else unless x is EQUAL to y", is: inLine | branches, minArgs: 2, maxArgs: 2},
	Zerop:    {name: "Zerop", picture: "[x] → [_], to Else unless x = 0", is: inLine | branches, minArgs: 1, maxArgs: 1},
	Minusp:   {name: "Minusp", picture: "[x] → [_], to Else unless x is negative", is: inLine | branches, minArgs: 1, maxArgs: 1},
	Numberp:  {name: "Numberp", picture: "[x] → [_], to Else unless x is a number", is: inLine | branches, minArgs: 1, maxArgs: 1},
	Lessp:    {name: "Lessp", picture: "[x] y → [_], to Else unless x < y", is: inLine | branches, minArgs: 2, maxArgs: 2},
	Greaterp: {name: "Greaterp", picture: "[x] y → [_], to Else unless x > y", is: inLine | branches, minArgs: 2, maxArgs: 2},
}

func (op Op) String() string { return ops[op].name }

// Branches reports whether op goes to Else when its result is false.
func (op Op) Branches() bool { return ops[op].is&branches != 0 }

// InLine reports whether op does the work of a built-in function.
func (op Op) InLine() bool { return ops[op].is&inLine != 0 }

// StepOnly reports whether the machine's inner loop always leaves op to step.
func (op Op) StepOnly() bool { return ops[op].is&stepOnly != 0 }

// takes reports whether op can stand for a call of a built-in with n arguments.
func (op Op) takes(n int) bool {
	info := &ops[op]
	return op.InLine() && n >= info.minArgs && (n <= info.maxArgs || info.maxArgs == anyNumber)
}
