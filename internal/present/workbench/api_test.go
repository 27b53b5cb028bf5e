package workbench

import (
	"bufio"
	"fmt"
	"net"
	"net/http"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

func TestBadRequestsAreRefusedWithTheirCause(t *testing.T) {
	b := start(t, t.TempDir())
	_, path := b.example()
	before := b.call("GET", path, "").body
	for _, c := range []struct {
		method, path, body string
		status             int
		cause              string
	}{
		{"GET", "/api/scenarios/none", "", 404, "no such scenario"},
		{"GET", path + "/runs/first", "", 404, "no such run"},
		{"DELETE", path + "/files/1", "", 404, "no file at that position"},
		{"PATCH", path + "/files/0", `{"role": "map"}`, 400, "not a role of a file"},
		{"PATCH", path, `{"name": " "}`, 400, "a name has"},
		{"PATCH", path, `{"settings": {"scheme": "triple"}}`, 400, "triple"},
		{"PATCH", path, `{"settings": {"seconds": 1e300}}`, 400, "the time"},
		{"PATCH", path, `{"settings": {"workers": 100000}}`, 400, "workers"},
		{"PATCH", path, `{"runs": []}`, 400, "unknown field"},
		{"PATCH", path, `{"name": "` + strings.Repeat("x", maxJSONBytes) + `"}`, 413, "too large"},
		{"POST", path + "/edits", `{"remove_node": "Z"}`, 400, `cannot remove site Z: unknown node`},
		{"POST", path + "/edits", `{}`, 400, "exactly one"},
		{"POST", path + "/undo", "", 400, "nothing to undo"},
		{"POST", path + "/runs", `{"kind": "audit"}`, 400, "nothing is installed"},
		{"POST", path + "/runs", `{"kind": "grow"}`, 400, "no years"},
		{"POST", path + "/runs", `{"kind": "show"}`, 400, "no kind of run"},
		{"POST", path + "/runs", ``, 400, "JSON"},
		{"POST", "/api/scenarios", "from,to", 400, "multipart"},
	} {
		got := b.call(c.method, c.path, c.body)
		if got.status != c.status || !strings.Contains(got.body, c.cause) {
			t.Errorf("%s %s %.50s: %d %s", c.method, c.path, c.body, got.status, got.body)
		}
	}
	if b.call("GET", path, "").body != before {
		t.Error("a refused request has changed the scenario")
	}
}

func TestNoRequestNamesAPath(t *testing.T) {
	parent := t.TempDir()
	err := os.WriteFile(filepath.Join(parent, "private"), []byte(ring), 0o600)
	if err != nil {
		t.Fatal(err)
	}
	b := start(t, filepath.Join(parent, "kept"))
	_, path := b.example()
	for _, asked := range []string{"/..%2Fprivate", "/api/plans/..%2F..%2Fprivate/file", "/api/scenarios/..%2Fprivate"} {
		if b.call("GET", asked, "").status != http.StatusNotFound {
			t.Errorf("%s is served", asked)
		}
	}
	if b.call("PATCH", path, `{"settings": {"start": "../../private"}}`).status != http.StatusNotFound {
		t.Error("a path passes for a plan")
	}
	b.call("PATCH", path, `{"reading": {"optics": "`+filepath.ToSlash(parent)+`/private"}}`)
	if !strings.Contains(b.call("GET", path+"/network", "").body, "no built-in catalogue") {
		t.Error("a path passes for a catalogue")
	}
	opened := decoded[[]shownScenario](b, b.upload("/api/scenarios", `..\..\--out.json`, ring))
	left, _ := os.ReadDir(parent)
	if opened[0].Files[0].Name != "out.json" || len(left) != 2 {
		t.Errorf("%+v, beside %v", opened, left)
	}
}

func TestUploadsKeepTheLimitsOfTheReaders(t *testing.T) {
	b := start(t, t.TempDir())
	connection, err := net.Dial("tcp", b.door.address)
	if err != nil {
		t.Fatal(err)
	}
	defer connection.Close() //nolint:errcheck // the answer has been read
	_, err = fmt.Fprintf(connection, "POST /api/scenarios?token=%s HTTP/1.1\r\nHost: %s\r\nContent-Length: %d\r\n\r\n", b.door.token, b.door.address, 2*maxUploadBytes)
	status, _ := bufio.NewReader(connection).ReadString('\n')
	if err != nil || !strings.Contains(status, "413") {
		t.Errorf("%q, %v", status, err)
	}
	deep := decoded[[]shownScenario](b, b.upload("/api/scenarios", "deep.json", strings.Repeat("[", 1000)))
	fault := decoded[struct{ Fault fault }](b, b.call("GET", "/api/scenarios/"+deep[0].ID+"/network", "")).Fault
	if !strings.Contains(fault.Message, "deep.json") || !strings.Contains(fault.Message, "100") {
		t.Error(fault)
	}
}

func TestAPlanOpensAsARunAndEditsComeBack(t *testing.T) {
	b := start(t, t.TempDir())
	_, path := b.example()
	b.call("POST", path+"/runs", `{"kind": "solve"}`)
	plan := "/api/plans/" + string(b.await(path+"/runs/1", "done").Plans[0].Content)
	if b.call("POST", plan+"/fail", `[{"kind": "link", "index": 3}]`).status != http.StatusBadRequest {
		t.Error("a link that is not there fails")
	}
	edits := `{"format": "otnplan-edits/1", "edits": [{"scale_traffic": 2}]}`
	faulty := b.upload(path+"/files", "edits.json", strings.Replace(edits, "2", `"much"`, 1))
	if faulty.status != http.StatusBadRequest || !strings.Contains(faulty.body, "scale_traffic") {
		t.Error(faulty.body)
	}
	opened := decoded[[]shownScenario](b, b.upload("/api/scenarios", "edits.json", edits, "mine.json", b.call("GET", plan+"/file", "").body))[0]
	if len(opened.Files) != 1 || len(opened.Edits) != 1 || len(opened.Runs) != 1 || opened.Runs[0].Command != "otnplan show mine.json" {
		t.Fatalf("%+v", opened)
	}
	b.call("DELETE", path, "")
	if !strings.Contains(b.call("POST", plan+"/fail", `[{"kind": "link", "index": 0}, {"kind": "link", "index": 1}]`).body, `"lost":[0]`) {
		t.Error("the plan has gone with the other scenario that had it")
	}
}

func TestTheManualHasEveryRoute(t *testing.T) {
	manual, err := os.ReadFile("../../../docs/api.md")
	if err != nil {
		t.Fatal(err)
	}
	short := strings.NewReplacer("/api/scenarios/{id}/runs/{run}", "RUN", "/api/scenarios/{id}", "SCENARIO", "/api/plans/{plan}", "PLAN")
	routes := (&Server{}).api()
	for pattern := range routes {
		if !strings.Contains(string(manual), "| `"+short.Replace(pattern)+"`") {
			t.Errorf("docs/api.md lacks %s", short.Replace(pattern))
		}
	}
	listed := regexp.MustCompile("(?m)^\\| `(GET|POST|PATCH|DELETE) ").FindAll(manual, -1)
	if len(listed) != len(routes) {
		t.Errorf("docs/api.md has %d routes, and the server %d", len(listed), len(routes))
	}
}
