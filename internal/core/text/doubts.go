// Telling the user of whatever in a file could have been read in another way.

package text

import (
	"fmt"
	"strings"
)

// Doubts is a set of the close decisions that were made in decoding a line.
type Doubts uint8

const (
	zeroByte      Doubts = 1 << iota
	mixedLineEnds        // lone carriage returns were taken for line ends, although there are many line feeds too
	unclearCodes         // the bytes EE and EF could as well be letters as the codes of ITS
)

// clearMajority is how many times stronger the evidence for one reading of a file must be, for there to be no doubt.
const clearMajority = 3

// Remarks returns a remark on the first doubt of each kind in the lines of a file.
// asOnITS says that they will be read as MACLISP reads: see ITS and Line.Unended.
func Remarks(file string, lines []Line, asOnITS bool) (remarks []string) {
	said := map[string]bool{}
	say := func(line Line, remark string) {
		if !said[remark] {
			said[remark] = true
			remarks = append(remarks, fmt.Sprintf("%s:%d: %s", file, line.Number, remark))
		}
	}
	commented := false // an earlier piece of the line has a semicolon
	for _, line := range lines {
		if line.Doubts&zeroByte != 0 {
			say(line, "this line has a zero byte, so the file may be padded or damaged")
		}
		if line.Doubts&mixedLineEnds != 0 {
			say(line, "some lines end in a line feed and more in a lone carriage return, so both were taken for line ends")
		}
		if line.Doubts&unclearCodes != 0 && asOnITS {
			say(line, codesRemark(line.Charset))
		}
		if commented && strings.ContainsAny(line.Text, "(['") {
			say(line, commentRemark(asOnITS))
		}
		commented = line.Unended && (commented && asOnITS || strings.Contains(line.Text, ";"))
	}
	return remarks
}

func codesRemark(chosen Charset) string {
	if chosen == ITS {
		return "the bytes EE and EF were read as the carriage return and rubout of ITS: if they are the letters î and ï, save the file as UTF-8"
	}
	return "the bytes EE and EF were read as the letters î and ï, although in a file from ITS they are a carriage return and a rubout"
}

func commentRemark(asOnITS bool) string {
	if asOnITS {
		return "a lone carriage return does not end the comment here, so the text after it was skipped"
	}
	return "a lone carriage return ends any comment here, so the text after it was read"
}
