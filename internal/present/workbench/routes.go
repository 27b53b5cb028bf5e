package workbench

import (
	"net/http"

	"github.com/otnplan/otnplan/internal/present/assets"
)

// api lists the whole of it. A part of a path in braces is only ever looked up among the scenarios.
func (s *Server) api() map[string]handler {
	const one, run, plan = "/api/scenarios/{id}", "/api/scenarios/{id}/runs/{run}", "/api/plans/{plan}"
	return map[string]handler{
		"GET /api/events":     s.streamEvents,
		"GET /api/scenarios":  answer(s.listScenarios),
		"POST /api/scenarios": answer(s.openFiles),
		"POST /api/example":   answer(s.openExample),

		"GET " + one:                    answer(s.getScenario),
		"PATCH " + one:                  answer(s.patchScenario),
		"DELETE " + one:                 answer(s.deleteScenario),
		"POST " + one + "/copy":         answer(s.copyScenario),
		"POST " + one + "/files":        answer(s.addFiles),
		"PATCH " + one + "/files/{at}":  answer(s.setRole),
		"DELETE " + one + "/files/{at}": answer(s.removeFile),
		"GET " + one + "/network":       answer(s.getNetwork),
		"POST " + one + "/edits":        answer(s.addEdit),
		"POST " + one + "/install":      answer(s.installPlanned),
		"POST " + one + "/undo":         answer(s.undo),
		"POST " + one + "/redo":         answer(s.redo),

		"POST " + one + "/runs":       answer(s.startRun),
		"GET " + run:                  answer(s.getRun),
		"POST " + run + "/stop":       answer(s.stopRun),
		"DELETE " + run:               answer(s.deleteRun),
		"GET " + run + "/audit":       answer(s.getAudit),
		"GET " + run + "/years":       answer(s.getYears),
		"GET " + run + "/report":      s.downloadReport,
		"GET " + run + "/inputs":      s.downloadInputs,
		"GET " + plan:                 answer(s.getPlan),
		"POST " + plan + "/fail":      answer(s.fail),
		"GET " + plan + "/file":       s.downloadPlan,
		"GET " + plan + "/workbook":   s.downloadWorkbook,
		"GET " + plan + "/vs/{other}": answer(s.compare),
	}
}

// routes adds the page to the API.
func (s *Server) routes() http.Handler {
	mux := http.NewServeMux()
	for pattern, h := range s.api() {
		mux.Handle(pattern, h)
	}
	mux.Handle("GET /{$}", asset("workbench.html", "text/html"))
	mux.Handle("GET /workbench.js", asset("workbench.js", "text/javascript"))
	mux.Handle("GET /workbench.css", asset("workbench.css", "text/css"))
	mux.Handle("GET /licences.txt", asset("licences.txt", "text/plain"))
	return mux
}

// asset serves one that is embedded. Its type is stated, since a system's own table of types may be wrong.
func asset(name, mediaType string) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("Content-Type", mediaType+"; charset=utf-8")
		http.ServeFileFS(w, r, assets.Built, "built/"+name)
	}
}
