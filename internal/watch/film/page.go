// A film as one page that needs nothing else. The playground uses the same scripts.

package film

import (
	"bytes"
	"embed"
	"encoding/json"
	"io"
	"regexp"
	"strings"
)

//go:embed page.html film.css *.js
var parts embed.FS

func joined(names ...string) (all string) {
	for _, name := range names {
		text, _ := parts.ReadFile(name) // it is embedded
		all += string(text)
	}
	return all
}

// IsPage reports whether data is a page that WritePage wrote.
func IsPage(data []byte) bool {
	return bytes.HasPrefix(data, []byte("<!DOCTYPE html>")) && bytes.Contains(data, []byte(`<script id="film" type="application/json">{"title":`))
}

// WritePage writes the page.
func (f *Film) WritePage(w io.Writer) error {
	data, err := json.Marshal(f) // which escapes <, so no text can end the script element
	if err != nil {
		return err
	}
	// The modules become one, so that no bundler is needed.
	script := regexp.MustCompile(`(?m)^import .*\n`).ReplaceAllString(joined("dom.js", "state.js", "timeline.js", "caption.js", "layout.js", "stage.js", "tables.js", "side.js", "player.js", "page.js"), "")
	_, err = strings.NewReplacer("/*FILM*/", string(data), "/*STYLE*/", joined("film.css"), "/*SCRIPT*/", script).WriteString(w, joined("page.html"))
	return err
}
