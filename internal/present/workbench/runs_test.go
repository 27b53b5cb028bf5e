package workbench

import (
	"bufio"
	"context"
	"net/http"
	"strings"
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
