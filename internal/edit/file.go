package edit

import (
	"bytes"
	"encoding/json"
	"fmt"
	"strings"
)

// The name of the format of a file of edits, and its latest version.
const (
	Format  = "otnplan-edits"
	Version = 1
)

// Marshal returns a file of edits. Each has a line of its own, so that a fault names it.
func Marshal(edits []Edit) ([]byte, error) {
	lines := make([]string, len(edits))
	for i, e := range edits {
		line, err := json.Marshal(e)
		if err != nil {
			return nil, err
		}
		lines[i] = " " + string(line)
	}
	return fmt.Appendf(nil, "{\"format\": \"%s/%d\", \"edits\": [\n%s\n]}\n", Format, Version, strings.Join(lines, ",\n")), nil
}

// Unmarshal returns the edits in a file as Marshal writes it, and reports false for any other.
func Unmarshal(data []byte) ([]Edit, bool) {
	var file struct {
		Format string
		Edits  []Edit
	}
	decoder := json.NewDecoder(bytes.NewReader(bytes.TrimPrefix(data, []byte("\ufeff"))))
	decoder.DisallowUnknownFields()
	err := decoder.Decode(&file)
	return file.Edits, err == nil && file.Format == fmt.Sprintf("%s/%d", Format, Version)
}
