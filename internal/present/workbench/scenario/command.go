package scenario

import (
	"regexp"
	"strconv"
	"strings"

	"github.com/otnplan/otnplan/formats"
)

// commandLine collects the words of one.
type commandLine []string

// text adds a flag, unless its value is empty.
func (c *commandLine) text(flag, value string) {
	if value != "" {
		*c = append(*c, "--"+flag, value)
	}
}

// number adds a flag, unless its value is 0.
func (c *commandLine) number(flag string, value float64, unit string) {
	if value != 0 {
		c.text(flag, plain(value)+unit)
	}
}

func (c *commandLine) option(flag string, set bool) {
	if set {
		*c = append(*c, "--"+flag)
	}
}

func plain(x float64) string { return strconv.FormatFloat(x, 'f', -1, 64) }

// Arguments returns those of the otnplan command that does what a run did, in a folder with its Files.
func (r Run) Arguments() []string {
	c := commandLine{string(r.Kind)}
	for _, role := range Roles {
		for _, file := range r.Input.Files {
			switch {
			case file.Role != role:
			case role == Network:
				c = append(c, file.Name)
			case r.Kind != Show:
				c.text(string(role), file.Name)
			}
		}
	}
	if r.Kind == Show {
		return c
	}
	r.Input.reading().addFlags(&c)
	if len(r.Input.Edits) > 0 {
		c.text("edits", r.Input.editsName())
	}
	if r.Kind != Audit {
		r.Settings.addFlags(&c, r.Kind, r.startName())
	}
	switch r.Kind {
	case Solve:
		c.text("out", r.Input.freeName("plan", ".json"))
	case Grow:
		c.text("out", r.Input.freeName("years", ""))
	}
	c.text("report", r.Input.freeName("report", ".html"))
	return c
}

func (r Run) startName() string { return r.Input.freeName("start", ".json") }

var needsNoQuotes = regexp.MustCompile(`^[\pL\pN_%+=:,./-]+$`)

// Command returns that command for a shell. It prefers double quotes, which Windows knows too.
func (r Run) Command() string {
	words := []string{"otnplan"}
	for _, word := range r.Arguments() {
		switch {
		case needsNoQuotes.MatchString(word):
		case !strings.ContainsAny(word, "\"$`\\!"):
			word = `"` + word + `"`
		default:
			word = "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
		}
		words = append(words, word)
	}
	return strings.Join(words, " ")
}

// Files returns all that the command reads.
func (r Run) Files(contents Contents) ([]*formats.File, error) {
	files, err := r.Input.Load(contents)
	if err == nil && len(r.Input.Edits) > 0 {
		var edits *formats.File
		edits, err = r.Input.editsFile(contents)
		files = append(files, edits)
	}
	if err == nil && r.Settings.Start != "" && r.Kind != Audit {
		start := &formats.File{Name: r.startName()}
		start.Data, err = contents(r.Settings.Start)
		files = append(files, start)
	}
	return files, err
}
