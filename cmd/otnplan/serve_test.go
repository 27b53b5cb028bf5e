package main

import (
	"archive/zip"
	"bufio"
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/otnplan/otnplan/formats"
	"github.com/otnplan/otnplan/internal/present/digest"
	"github.com/otnplan/otnplan/model"
)

// served is otnplan serve in a process of its own.
type served struct {
	t       *testing.T
	process *exec.Cmd
	url     string
	stderr  bytes.Buffer
}

func serve(t *testing.T, args ...string) *served {
	t.Helper()
	s := &served{t: t, process: exec.Command("otnplan", append([]string{"serve"}, args...)...)}
	s.process.Stderr = &s.stderr
	stdout, err := s.process.StdoutPipe()
	if err == nil {
		err = s.process.Start()
	}
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = s.end(os.Kill) })
	line, _ := bufio.NewReader(stdout).ReadString('\n')
	s.url = strings.TrimSpace(line)
	if !regexp.MustCompile(`^http://127\.0\.0\.1:\d+/\?token=\w{26,}$`).MatchString(s.url) {
		t.Fatalf("the first line is %q; %v: %s", line, s.process.Wait(), &s.stderr)
	}
	return s
}

func (s *served) end(signal os.Signal) error {
	return cmp.Or(s.process.Process.Signal(signal), s.process.Wait())
}

// call returns the answer to a request for a path, or for an address that the page links to.
func (s *served) call(method, path, body string) []byte {
	s.t.Helper()
	origin, query, _ := strings.Cut(s.url, "/?")
	request, err := http.NewRequest(method, origin+strings.TrimPrefix(path, origin)+"?"+query, strings.NewReader(body))
	if err != nil {
		s.t.Fatal(err)
	}
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		s.t.Fatal(err)
	}
	answer, err := io.ReadAll(response.Body)
	if errors.Join(err, response.Body.Close()) != nil || response.StatusCode != http.StatusOK {
		s.t.Fatalf("%s %s: %s: %s", method, path, response.Status, answer)
	}
	return answer
}

type listedRun struct {
	State, Command string
	Plans          []struct{ Content string }
}

type listedScenario struct {
	ID, Name string
	Runs     []listedRun
}

func (s *served) scenarios() []listedScenario {
	s.t.Helper()
	var state struct{ Scenarios []listedScenario }
	err := json.Unmarshal(s.call("GET", "/api/scenarios", ""), &state)
	if err != nil {
		s.t.Fatal(err)
	}
	return state.Scenarios
}

// await returns the latest run of the first scenario, once it passes a test.
func (s *served) await(ready func(listedRun) bool) listedRun {
	s.t.Helper()
	for deadline := time.Now().Add(2 * time.Minute); ; time.Sleep(20 * time.Millisecond) {
		runs := s.scenarios()[0].Runs
		run := runs[len(runs)-1]
		if ready(run) {
			return run
		}
		if run.State == "failed" || time.Now().After(deadline) {
			s.t.Fatalf("%s", s.call("GET", "/api/scenarios", ""))
		}
	}
}

func (s *served) plan(path string) digest.Plan {
	s.t.Helper()
	plan, err := digest.ReadPlan(&formats.File{Name: path, Data: s.call("GET", path, "")})
	if err != nil {
		s.t.Fatal(err)
	}
	return plan
}

// repeat runs a command line in a shell, among the files of an archive. It returns the folder.
func repeat(t *testing.T, command string, archive []byte) string {
	t.Helper()
	folder := t.TempDir()
	files, err := zip.NewReader(bytes.NewReader(archive), int64(len(archive)))
	if err == nil {
		err = os.CopyFS(folder, files)
	}
	if err != nil {
		t.Fatal(err)
	}
	shell := exec.Command("sh", "-c", command)
	shell.Dir = folder
	printed, err := shell.CombinedOutput()
	if err != nil {
		t.Fatalf("%s: %v\n%s", command, err, printed)
	}
	return folder
}

func needUnix(t *testing.T) {
	t.Helper()
	if runtime.GOOS == "windows" {
		t.Skip("it takes signals and a shell")
	}
}

func TestServeKeepsTheBestPlanThroughCtrlCAndAKill(t *testing.T) {
	needUnix(t)
	t.Parallel()
	for signal, stop := range map[os.Signal]model.Stop{os.Interrupt: model.StopInterrupted, os.Kill: model.StopCheckpoint} {
		args := []string{"--no-open", "--folder", t.TempDir(), "example.json"}
		s := serve(t, args...)
		path := "/api/scenarios/" + s.scenarios()[0].ID
		s.call("PATCH", path, `{"name": "renamed", "settings": {"seconds": 3600, "workers": 1}}`)
		s.call("POST", path+"/runs", `{"kind": "solve"}`)
		s.await(func(run listedRun) bool { return len(run.Plans) > 0 })
		s.call("POST", path+"/runs", `{"kind": "solve"}`)
		err := s.end(signal)
		if signal == os.Interrupt && err != nil {
			t.Fatalf("Ctrl-C ends in %v: %s", err, &s.stderr)
		}

		s = serve(t, args...)
		kept := s.scenarios()
		if len(kept) != 1 || kept[0].Name != "renamed" || kept[0].Runs[0].State != "stopped" || kept[0].Runs[1].State != "stopped" || kept[0].Runs[1].Plans != nil {
			t.Fatalf("after %v: %+v", signal, kept)
		}
		plan := s.plan("/api/plans/" + kept[0].Runs[0].Plans[0].Content + "/file")
		if plan.Run.Stop != stop {
			t.Errorf("after %v the plan is that of %q", signal, plan.Run.Stop)
		}
	}
}

func TestTheCommandLineOfARunMakesTheSamePlan(t *testing.T) {
	needUnix(t)
	t.Parallel()
	folder := t.TempDir()
	links, traffic := filepath.Join(folder, "it's $HOME.csv"), filepath.Join(folder, "plan.json")
	err := errors.Join(
		os.WriteFile(links, []byte("from,to,Länge der Faser\nA,B,90\nA,B,95\nB,C,80\nC,D,70\nD,A,60\nA,C,120\n"), 0o666),
		os.WriteFile(traffic, []byte("from,to,2027 (Gbps),2028 (Gbps)\nA,C,40,70\nB,D,30,45\nA,B,8,12\n"), 0o666))
	if err != nil {
		t.Fatal(err)
	}
	s := serve(t, "--no-open", "--folder", t.TempDir(), traffic, links)
	path, start := "/api/scenarios/"+s.scenarios()[0].ID, ""
	s.call("POST", path+"/edits", `{"set_demand": {"a": "C", "b": "D", "gbps": 17}}`)
	for number, step := range []struct{ kind, patch, output string }{
		{"solve", `"reading": {"columns": [{"role": "km", "name": "Länge der Faser"}], "period": "2028", "demand_scale": 0.7, "lsp_gbps": 9, "capacity_gbps": 40,
			"max_fill_percent": 85, "transponder": 2, "oxc_port": 0, "keep_parallel": true},
			"settings": {"scheme": "single", "sharing": "shared", "best_effort": true, "method": "heuristic", "iterations": 2, "workers": 1}`, "plan-2.json"},
		{"solve", `"reading": {"demand_scale": 0, "total_gbps": 150},
			"settings": {"start": "START", "max_changes": 1, "sharing": "dedicated", "best_effort": false}`, "plan-2.json"},
		{"grow", `"reading": {"optics": "coherent", "lsp_gbps": 0}, "settings": {"start": "", "years": 2, "growth_percent": 35, "discount_percent": 7}`, "years/2.json"},
		{"grow", `"reading": {"period": ""}, "settings": {"growth_percent": null}`, "years/2.json"},
	} {
		s.call("PATCH", path, "{"+strings.Replace(step.patch, "START", start, 1)+"}")
		s.call("POST", path+"/runs", `{"kind": "`+step.kind+`"}`)
		run := s.await(func(run listedRun) bool { return run.State == "done" })
		start = run.Plans[len(run.Plans)-1].Content
		made := repeat(t, run.Command, s.call("GET", fmt.Sprint(path, "/runs/", number+1, "/inputs"), ""))
		if !bytes.Equal(readFile(t, filepath.Join(made, step.output)), s.call("GET", "/api/plans/"+start+"/file", "")) {
			t.Errorf("%s makes another plan", run.Command)
		}
	}
}

func TestServeOpensTheBrowserAndFindsAFolder(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("it stands in for xdg-open")
	}
	home := t.TempDir()
	opened := filepath.Join(home, "opened")
	err := os.WriteFile(filepath.Join(home, "xdg-open"), []byte("#!/bin/sh\necho \"$1\" >>"+opened+"\n"), 0o700)
	if err != nil {
		t.Fatal(err)
	}
	t.Setenv("PATH", home+":"+os.Getenv("PATH"))
	t.Setenv("XDG_CONFIG_HOME", home)
	quiet, second := serve(t, "--no-open"), serve(t)
	var asked []byte
	for deadline := time.Now().Add(time.Minute); len(asked) == 0 && time.Now().Before(deadline); time.Sleep(20 * time.Millisecond) {
		asked, _ = os.ReadFile(opened)
	}
	if string(asked) != second.url+"\n" || quiet.url == second.url {
		t.Errorf("the browser was asked for %q, and the servers are %s and %s", asked, quiet.url, second.url)
	}
	folder := filepath.Join(home, "otnplan", "scenarios")
	if !bytes.Contains(second.call("GET", "/api/scenarios", ""), []byte(folder+"-2")) {
		t.Error("two servers share a folder")
	}
	port := regexp.MustCompile(`:(\d+)/`).FindStringSubmatch(quiet.url)[1]
	for refusal, args := range map[string][]string{
		"another otnplan serve is using it": {"--folder", folder},
		"--port " + port:                    {"--port", port},
		"missing.csv: no such file":         {"missing.csv"},
	} {
		var printed bytes.Buffer
		code := run(t.Context(), &console{stdout: &printed, stderr: &printed}, append([]string{"serve", "--no-open"}, args...))
		if code != exitUsage || !strings.Contains(printed.String(), refusal) {
			t.Errorf("%v exits with %d: %s", args, code, &printed)
		}
	}
}
