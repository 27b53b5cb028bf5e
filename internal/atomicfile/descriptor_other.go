//go:build !unix

package atomicfile

import (
	"os"
	"strconv"
)

func duplicate(descriptor int) (*os.File, error) {
	return os.OpenFile("/dev/fd/"+strconv.Itoa(descriptor), os.O_WRONLY|os.O_APPEND, 0)
}
