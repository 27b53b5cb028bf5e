package workbench

import (
	"bufio"
	"context"
	"net/http"
	"net/http/httptest"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/otnplan/otnplan/internal/present/workbench/scenario"
	"github.com/otnplan/otnplan/model"
)

// untilStopped is work that reports some progress, and then waits.
func untilStopped(ctx context.Context, w watcher) (findings, error) {
	w.progress("", model.Progress{Phase: "search", Best: 110, Bound: 100})
	w.progress("", model.Progress{Phase: "search", Bound: 100})
	<-ctx.Done()
	return findings{}, ctx.Err()
}

func (b bench) put(id string, do work) {
	b.t.Helper()
	_, err := b.enqueue(id, scenario.Solve, do)
	if err != nil {
		b.t.Fatal(err)
	}
}

func TestConcurrentRunsWaitInLineAndAPanicFailsOne(t *testing.T) {
	b := start(t, t.TempDir())
	id, path := b.example()
	b.put(id, untilStopped)
	b.put(id, func(context.Context, watcher) (findings, error) { panic("a bug") })
	b.put(id, untilStopped)
	b.call("POST", path+"/runs", `{"kind": "solve"}`)
	b.await(path+"/runs/1", "running")
	b.call("POST", path+"/runs/3/stop", "")
	b.await(path+"/runs/3", "stopped")
	b.await(path+"/runs/2", "waiting")
	b.await(path+"/runs/4", "waiting")

	b.call("DELETE", path+"/runs/1", "")
	failed := b.await(path+"/runs/2", "failed")
	done := b.await(path+"/runs/4", "done")
	if !strings.Contains(failed.Error, "internal error: a bug") || done.Result != "cost 43" || b.call("GET", path+"/runs/1", "").status != http.StatusNotFound {
		t.Errorf("%+v, %+v", failed, done)
	}
}

func TestAnImpossibleNetworkSaysWhatHelps(t *testing.T) {
	b := start(t, t.TempDir())
	_, path := b.example()
	b.call("POST", path+"/edits", `{"remove_link": {"a": "C", "b": "A"}}`)
	b.call("POST", path+"/runs", `{"kind": "solve"}`)
	run := b.await(path+"/runs/1", "failed")
	undone := decoded[shownScenario](b, b.call("POST", path+"/undo", ""))
	if !run.BestEffortHelps || !strings.Contains(run.Error, "bridge") || run.Revision == undone.Revision || len(undone.Undone) != 1 {
		t.Errorf("%+v, %+v", run, undone)
	}
}

func TestConcurrentEventsTellOfChangesAndProgress(t *testing.T) {
	b := start(t, t.TempDir())
	response, err := http.DefaultClient.Do(b.request("GET", "/api/events", ""))
	if err != nil {
		t.Fatal(err)
	}
	defer response.Body.Close() //nolint:errcheck // only read from
	events := bufio.NewScanner(response.Body)
	next := func(name, content string) {
		t.Helper()
		for events.Scan() {
			if events.Text() == "event: "+name && events.Scan() && strings.Contains(events.Text(), content) {
				return
			}
		}
		t.Fatalf("no %s has %s", name, content)
	}
	next("state", `"scenarios":[]`)
	id, path := b.example()
	next("state", `"name":"ring"`)
	b.put(id, untilStopped)
	next("progress", `"best":110,"bound":100,"gap_percent":10.0`)
	b.call("POST", path+"/runs/1/stop", "")
	next("state", `"state":"stopped"`)
}

func TestAPlanIsInstalledInPartsButNotOverAnother(t *testing.T) {
	b := start(t, t.TempDir())
	_, path := b.example()
	b.call("POST", path+"/runs", `{"kind": "solve"}`)
	plan := `{"plan": "` + string(b.await(path+"/runs/1", "done").Plans[0].Content) + `"`
	b.call("POST", path+"/edits", `{"install": [{"id": "w1", "route": ["B", "C"]}]}`)
	clash := b.call("POST", path+"/install", plan+"}")
	b.call("POST", path+"/undo", "")
	installed := decoded[shownScenario](b, b.call("POST", path+"/install", plan+`, "lightpaths": ["w1"]}`))
	again := b.call("POST", path+"/install", plan+"}")
	if !strings.Contains(clash.body, "duplicate id") || len(installed.Edits) != 1 || !strings.Contains(again.body, "installed already") {
		t.Errorf("%s%+v%s", clash.body, installed, again.body)
	}
}

func TestConcurrentReadersShareAPlanWithTheRunThatBuildsOnIt(t *testing.T) {
	b := start(t, t.TempDir())
	path := "/api/scenarios/" + decoded[[]shownScenario](b, b.upload("/api/scenarios", "ring.json", strings.ReplaceAll(ring, `"}, {"a"`, `", "km": 9}, {"a"`)))[0].ID
	b.call("POST", path+"/edits", `{"remove_link": {"a": "C", "b": "A"}}`)
	b.call("POST", path+"/edits", `{"add_link": {"a": "C", "b": "A", "km": 7}}`)
	b.call("POST", path+"/runs", `{"kind": "solve"}`)
	content := string(b.await(path+"/runs/1", "done").Plans[0].Content)
	b.call("PATCH", path, `{"settings": {"start": "`+content+`"}}`)
	plan := "/api/plans/" + content
	var readers sync.WaitGroup
	for _, asked := range slices.Repeat([]string{plan, plan + "/workbook", plan + "/vs/" + content, path + "/runs/1/report", path + "/network"}, 3) {
		b.call("POST", path+"/runs", `{"kind": "solve"}`)
		readers.Go(func() {
			answer := httptest.NewRecorder()
			b.routes().ServeHTTP(answer, httptest.NewRequest("GET", asked, nil))
			if answer.Code != http.StatusOK {
				t.Errorf("%s: %s", asked, answer.Body)
			}
		})
	}
	readers.Wait()
	b.await(path+"/runs/16", "done")
}
