// Package workbench is the server behind otnplan serve: a page, and the JSON API of docs/api.md over the public library.
package workbench

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"net"
	"net/http"
	"slices"
	"sync"
	"time"

	"github.com/otnplan/otnplan/formats"
	"github.com/otnplan/otnplan/internal/present/digest"
	"github.com/otnplan/otnplan/internal/present/workbench/scenario"
	"github.com/otnplan/otnplan/internal/present/workbench/store"
)

// Options steer a Server.
type Options struct {
	// Port is 0 for any that is free.
	Port int
	// RunsAtOnce is the number beyond which runs wait in line.
	RunsAtOnce int
	// Example is the network that a new user is offered.
	Example *formats.File
}

// Server serves one store to one user.
type Server struct {
	store    *store.Store
	example  *formats.File
	listener net.Listener
	door     door
	line     line
	progress board

	// changing lets one request at a time check a change against a scenario, which may take seconds, and then make it.
	changing sync.Mutex

	networks memo[*network]
	plans    memo[digest.Plan]
	uptimes  memo[*digest.Uptime]
	efforts  memo[effort]
	audits   memo[*audit]
}

// Listen returns a server that has its port, on loopback.
func Listen(kept *store.Store, o Options) (*Server, error) {
	listener, err := net.Listen("tcp", fmt.Sprint("127.0.0.1:", o.Port))
	if err != nil {
		return nil, err
	}
	s := &Server{store: kept, example: o.Example, listener: listener, door: door{address: listener.Addr().String(), token: rand.Text()}}
	s.line.atOnce = max(1, o.RunsAtOnce)
	return s, nil
}

// URL returns the address that lets a browser in.
func (s *Server) URL() string { return "http://" + s.door.address + "/?token=" + s.door.token }

// Open makes the scenario of some files the one that the page shows first. If it was made before, that one serves again.
func (s *Server) Open(files []*formats.File) error {
	drafts, err := scenario.Open(scenario.Named(files))
	if err != nil {
		return err
	}
	kept := s.store.State().Scenarios
	for _, d := range drafts {
		k := slices.IndexFunc(kept, func(other *scenario.Scenario) bool { return other.Covers(d.Input) })
		if k < 0 {
			s.store.Create(d)
			continue
		}
		_, err = s.store.Update(kept[k].ID, func(*scenario.Draft) error { return nil })
	}
	return err
}

// Serve answers requests until ctx ends. It then stops all runs, and returns once they have saved their plans.
func (s *Server) Serve(ctx context.Context) error {
	const patience = 10 * time.Second
	server := &http.Server{Handler: s.door.guard(s.routes()), ReadHeaderTimeout: patience}
	failed := make(chan error, 1)
	go func() { failed <- server.Serve(s.listener) }()
	var err error
	select {
	case err = <-failed:
	case <-ctx.Done():
	}
	s.line.close()
	return errors.Join(err, server.Close())
}
