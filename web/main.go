// Command web builds the playground. It then serves it to this machine alone, or writes it out as a static site.
// Building needs Node.
//
// The folder interpreter holds the console, which is compiled to WebAssembly. The folder worker holds the script
// that starts it in a thread of its own, so that a long run cannot freeze the page. The folder page holds the
// editor and the rest of the page, in TypeScript, and lessons holds the programs of the lessons. The film comes
// from internal/watch/film, because the --film flag uses it too.
package main

import (
	"errors"
	"flag"
	"fmt"
	"net"
	"net/http"
	"os"
	"time"
)

func main() {
	out := flag.String("o", "", "write a static site in this `folder`, and do not serve it")
	port := flag.Int("port", 1515, "the `port` to serve on; 0 takes any that is free")
	flag.Parse()
	if flag.NArg() > 0 {
		flag.Usage()
		os.Exit(2)
	}
	if err := run(*out, *port); err != nil {
		fmt.Fprintln(os.Stderr, "web:", err)
		os.Exit(1)
	}
}

func run(out string, port int) error {
	if out != "" {
		if err := mayWriteIn(out); err != nil {
			return err
		}
	}
	source, err := sourceFolder()
	if err != nil {
		return err
	}
	if err := source.install(); err != nil {
		return err
	}
	built, err := source.build()
	if err != nil {
		return err
	}
	if out != "" {
		return built.write(out)
	}
	listener, err := net.Listen("tcp", fmt.Sprint("127.0.0.1:", port))
	if err != nil {
		return errors.Join(err, errors.New("choose another port with -port"))
	}
	fmt.Printf("The playground is at http://%v/ until Ctrl-C.\n", listener.Addr())
	return (&http.Server{Handler: built, ReadHeaderTimeout: time.Minute}).Serve(listener)
}
