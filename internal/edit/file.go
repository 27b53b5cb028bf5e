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

// IsFile reports whether some data says, near its top, that it is a file of edits.
func IsFile(data []byte) bool {
	const top = 200
	return bytes.Contains(data[:min(len(data), top)], []byte(`"`+Format+"/"))
}

// Unmarshal returns the edits in a file as Marshal writes it.
func Unmarshal(data []byte) ([]Edit, error) {
	var file struct {
		Format string `json:"format"`
		Edits  []Edit `json:"edits"`
	}
	decoder := json.NewDecoder(bytes.NewReader(bytes.TrimPrefix(data, []byte("\ufeff"))))
	decoder.DisallowUnknownFields()
	err := decoder.Decode(&file)
	if err == nil && file.Format != fmt.Sprintf("%s/%d", Format, Version) {
		err = fmt.Errorf("its format is %q, and this otnplan reads version %d", file.Format, Version)
	}
	return file.Edits, err
}
