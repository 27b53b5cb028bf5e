//go:build unix

package atomicfile

import (
	"os"
	"syscall"
)

// duplicate returns a file that shares a descriptor's position and mode, and can be closed by itself.
func duplicate(descriptor int) (*os.File, error) {
	second, err := syscall.Dup(descriptor)
	if err != nil {
		return nil, err
	}
	return os.NewFile(uintptr(second), "descriptor"), nil
}
