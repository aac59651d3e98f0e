//go:build !unix

package host

import "io/fs"

func mayHaveHardLinks(fs.FileInfo) bool { return true }
