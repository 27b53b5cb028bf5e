package main

import (
	"cmp"
	"fmt"
	"runtime"
	"runtime/debug"
)

// version describes the build. In a clone, Go derives the module's version from the commit.
func version() string {
	module := ""
	info, known := debug.ReadBuildInfo()
	if known {
		module = info.Main.Version
	}
	return fmt.Sprintf("otnplan %s (%s, %s/%s)", cmp.Or(module, "(devel)"), runtime.Version(), runtime.GOOS, runtime.GOARCH)
}
