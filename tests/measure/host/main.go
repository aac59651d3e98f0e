// Command host is a benchmark of the Go API. It passes a growing list to Lisp and back, as many times as its argument
// says, and prints the length. It must also build against earlier commits, so it uses only the first release's API.
package main

import (
	"context"
	"fmt"
	"log"
	"os"
	"strconv"
	"strings"

	"lisp15/eval"
)

func main() {
	n, err := strconv.ParseInt(strings.Join(os.Args[1:], " "), 10, 64)
	if err != nil {
		log.Fatal("usage: host COUNT")
	}
	in := eval.New(eval.Options{})
	call := func(name string, args ...eval.Value) eval.Value {
		v, err := in.Call(context.Background(), in.Symbol(name), args...)
		if err != nil {
			log.Fatal(err)
		}
		return v
	}
	var list eval.Value
	for i := range n {
		list = call("CONS", eval.Int(i), list)
	}
	fmt.Println(call("LENGTH", list))
}
