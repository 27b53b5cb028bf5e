package workbench

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"mime"
	"mime/multipart"
	"net/http"

	"github.com/otnplan/otnplan/formats"
	"github.com/otnplan/otnplan/internal/guard"
	"github.com/otnplan/otnplan/internal/present/workbench/scenario"
	"github.com/otnplan/otnplan/internal/present/workbench/store"
)

// The limits on a request. Files have the readers' own limit, and share it.
const (
	maxJSONBytes   = 32 << 20
	maxUploadBytes = formats.MaxSeriesBytes
	maxUploadFiles = 5000
)

var (
	errNoRun  = errors.New("there is no such run")
	errNoPlan = errors.New("there is no such plan; a better one may have replaced it")
	errNoFile = errors.New("the scenario has no file at that position")
)

// handler answers a request, or returns an error before it has written anything. Its panic fails that request only.
type handler func(http.ResponseWriter, *http.Request) error

func (h handler) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	var err error
	func() {
		defer guard.Recover(&err)
		err = h(w, r)
	}()
	if err != nil {
		refuse(w, statusOf(err), err)
	}
}

func statusOf(err error) int {
	_, panicked := errors.AsType[*guard.Fault](err)
	_, tooLarge := errors.AsType[*http.MaxBytesError](err)
	switch {
	case panicked:
		return http.StatusInternalServerError
	case tooLarge:
		return http.StatusRequestEntityTooLarge
	}
	for _, missing := range []error{store.ErrNoScenario, errNoRun, errNoPlan, errNoFile, fs.ErrNotExist} {
		if errors.Is(err, missing) {
			return http.StatusNotFound
		}
	}
	return http.StatusBadRequest
}

// refusal is the body of every answer that is an error.
type refusal struct {
	Error string `json:"error"`
}

func refuse(w http.ResponseWriter, status int, err error) {
	_ = writeJSON(w, status, refusal{err.Error()}) // a text can always be encoded
}

// writeJSON fails only before it writes. A reader who has left is no error.
func writeJSON[T any](w http.ResponseWriter, status int, value T) error {
	encoded, err := json.Marshal(value)
	if err != nil {
		return err
	}
	w.Header().Set("Content-Type", "application/json")
	w.WriteHeader(status)
	_, _ = w.Write(append(encoded, '\n'))
	return nil
}

// answer makes a handler of a function whose value is the answer.
func answer[T any](find func(*http.Request) (T, error)) handler {
	return func(w http.ResponseWriter, r *http.Request) error {
		value, err := find(r)
		if err != nil {
			return err
		}
		return writeJSON(w, http.StatusOK, value)
	}
}

// nothing is the answer of a request that has none.
type nothing struct{}

// readJSON decodes a request's body over what a value has already.
func readJSON[T any](r *http.Request, to *T) error {
	decoder := json.NewDecoder(http.MaxBytesReader(nil, r.Body, maxJSONBytes))
	decoder.DisallowUnknownFields()
	err := decoder.Decode(to)
	if err != nil {
		return fmt.Errorf("the request's JSON: %w", err)
	}
	return nil
}

// readFiles returns those of a multipart form, each with a name of its own. None of them touches the disk under that name.
func readFiles(r *http.Request) (files []*formats.File, err error) {
	const envelope = maxUploadFiles << 10
	if r.ContentLength > maxUploadBytes+envelope {
		return nil, fmt.Errorf("%w: the files together may have %d MiB", &http.MaxBytesError{}, maxUploadBytes>>20)
	}
	r.Body = http.MaxBytesReader(nil, r.Body, maxUploadBytes+envelope)
	form, err := r.MultipartReader()
	for err == nil && len(files) <= maxUploadFiles {
		var file *formats.File
		file, err = nextFile(form)
		if err == nil {
			files = append(files, file)
		}
	}
	switch {
	case err == nil:
		return nil, fmt.Errorf("there are more files than the limit of %d", maxUploadFiles)
	case err != io.EOF: //nolint:errorlint // a form that is cut short wraps it
		return nil, err
	case len(files) == 0:
		return nil, errors.New("the form has no files")
	}
	return scenario.Named(files), nil
}

func nextFile(form *multipart.Reader) (*formats.File, error) {
	part, err := form.NextPart()
	if err != nil {
		return nil, err
	}
	return formats.ReadFile(part.FileName(), part)
}

// download sends what fill writes as a file to save.
func download(w http.ResponseWriter, name, mediaType string, fill func(io.Writer) error) error {
	var content bytes.Buffer
	err := fill(&content)
	if err != nil {
		return err
	}
	w.Header().Set("Content-Type", mediaType)
	w.Header().Set("Content-Disposition", mime.FormatMediaType("attachment", map[string]string{"filename": name}))
	_, _ = content.WriteTo(w) // a reader who has left is no error
	return nil
}
