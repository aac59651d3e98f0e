//go:build !linux

package main

import (
	"log"
	"os"
)

func peak(*os.ProcessState) float64 {
	log.Fatal("measuring needs Linux")
	return 0
}
