package workbench

import (
	"encoding/json"
	"fmt"
	"net/http"
	"time"
)

// streamEvents sends the state at once and after each change, and the progress of each run four times a second.
// Every event is whole, so a reader that falls behind or connects anew has missed nothing.
func (s *Server) streamEvents(w http.ResponseWriter, r *http.Request) error {
	w.Header().Set("Content-Type", "text/event-stream")
	tick := time.NewTicker(250 * time.Millisecond)
	defer tick.Stop()
	state := s.store.State()
	sent := sendEvent(w, "state", s.showState(state))
	for sent {
		select {
		case <-r.Context().Done():
			return nil
		case <-state.Changed:
			state = s.store.State()
			sent = sendEvent(w, "state", s.showState(state))
		case <-tick.C:
			for _, p := range s.progress.now() {
				sent = sent && sendEvent(w, "progress", p)
			}
		}
	}
	return nil
}

// sendEvent reports false if the reader has left. It passes over a value that JSON cannot hold, such as an infinite bound.
func sendEvent[T any](w http.ResponseWriter, name string, value T) bool {
	data, err := json.Marshal(value)
	if err != nil {
		return true
	}
	_, err = fmt.Fprintf(w, "event: %s\ndata: %s\n\n", name, data)
	return err == nil && http.NewResponseController(w).Flush() == nil
}
