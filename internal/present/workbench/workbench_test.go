package workbench

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"io"
	"mime/multipart"
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/otnplan/otnplan/formats"
	"github.com/otnplan/otnplan/internal/present/workbench/store"
)

const ring = `{"nodes": [{"id": "A"}, {"id": "B"}, {"id": "C"}], "links": [{"a": "A", "b": "B"}, {"a": "B", "b": "C"}, {"a": "C", "b": "A"}],
	"lsps": [{"id": "l1", "a": "A", "b": "B", "gbps": 4}]}`

// bench is a running server, and a client that has its token.
type bench struct {
	*Server
	t *testing.T
}

func start(t *testing.T, folder string) bench {
	t.Helper()
	kept, _, err := store.Open(folder)
	if err != nil {
		t.Fatal(err)
	}
	s, err := Listen(kept, Options{RunsAtOnce: 1, Example: &formats.File{Name: "ring.json", Data: []byte(ring)}})
	if err != nil {
		t.Fatal(err)
	}
	ended := make(chan error)
	go func() { ended <- s.Serve(t.Context()) }()
	t.Cleanup(func() {
		err := errors.Join(<-ended, kept.Close())
		if err != nil {
			t.Error(err)
		}
	})
	return bench{s, t}
}

func (b bench) request(method, path, body string) *http.Request {
	b.t.Helper()
	r, err := http.NewRequestWithContext(context.Background(), method, "http://"+b.door.address+path, strings.NewReader(body))
	if err != nil {
		b.t.Fatal(err)
	}
	r.AddCookie(&http.Cookie{Name: b.door.cookieName(), Value: b.door.token})
	return r
}

type reply struct {
	status int
	header http.Header
	body   string
}

func (b bench) send(r *http.Request) reply {
	b.t.Helper()
	response, err := http.DefaultClient.Do(r)
	if err != nil {
		b.t.Fatal(err)
	}
	body, err := io.ReadAll(response.Body)
	if errors.Join(err, response.Body.Close()) != nil {
		b.t.Fatal(err)
	}
	return reply{response.StatusCode, response.Header, string(body)}
}

func (b bench) call(method, path, body string) reply {
	b.t.Helper()
	return b.send(b.request(method, path, body))
}

// decoded returns the answer to a request that must succeed.
func decoded[T any](b bench, got reply) (value T) {
	b.t.Helper()
	if got.status != http.StatusOK || json.Unmarshal([]byte(got.body), &value) != nil {
		b.t.Fatalf("%d: %s", got.status, got.body)
	}
	return value
}

// upload posts files, each given as its name and then its content.
func (b bench) upload(path string, files ...string) reply {
	b.t.Helper()
	var body bytes.Buffer
	form := multipart.NewWriter(&body)
	for i := 0; i < len(files); i += 2 {
		part, err := form.CreateFormFile("files", files[i])
		if err == nil {
			_, err = io.WriteString(part, files[i+1])
		}
		if err != nil {
			b.t.Fatal(err)
		}
	}
	if form.Close() != nil {
		b.t.Fatal("the form cannot be closed")
	}
	r := b.request("POST", path, body.String())
	r.Header.Set("Content-Type", form.FormDataContentType())
	return b.send(r)
}

// example opens it, and returns its id and its path.
func (b bench) example() (id, path string) {
	b.t.Helper()
	id = decoded[[]shownScenario](b, b.call("POST", "/api/example", ""))[0].ID
	return id, "/api/scenarios/" + id
}

// await returns a run once it is in a state.
func (b bench) await(path, state string) shownRun {
	b.t.Helper()
	for deadline := time.Now().Add(time.Minute); ; time.Sleep(5 * time.Millisecond) {
		run := decoded[shownRun](b, b.call("GET", path, ""))
		if string(run.State) == state {
			return run
		}
		if !run.State.Active() || time.Now().After(deadline) {
			b.t.Fatalf("%s is not %s: %+v", path, state, run)
		}
	}
}
