package workbench

import (
	"archive/zip"
	"fmt"
	"io"
	"net/http"
	"strings"
	"time"

	"github.com/otnplan/otnplan/formats"
	"github.com/otnplan/otnplan/internal/present/digest"
	"github.com/otnplan/otnplan/internal/present/report"
	"github.com/otnplan/otnplan/internal/present/table"
	"github.com/otnplan/otnplan/internal/present/workbench/scenario"
)

// downloadName names a file after its scenario and its run.
func downloadName(sc *scenario.Scenario, run scenario.Run, ending string) string {
	return scenario.FileName(strings.NewReplacer("/", "-", `\`, "-").Replace(fmt.Sprintf("%s-%d-%s", sc.Name, run.Number, ending)))
}

func (place planPlace) downloadName(ending string) string {
	if place.Year != "" {
		ending = "year-" + place.Year + "-" + ending
	}
	return downloadName(place.scenario, place.run, ending)
}

// downloadPlanAs sends something that is made of a request's plan, once that is verified.
func (s *Server) downloadPlanAs(w http.ResponseWriter, r *http.Request, ending, mediaType string, write func(io.Writer, digest.Plan) error) error {
	place, err := s.findPlan(scenario.Hash(r.PathValue("plan")))
	if err != nil {
		return err
	}
	plan, err := s.readPlan(place.Content)
	if err != nil {
		return err
	}
	return download(w, place.downloadName(ending), mediaType, func(w io.Writer) error { return write(w, plan) })
}

func (s *Server) downloadPlan(w http.ResponseWriter, r *http.Request) error {
	return s.downloadPlanAs(w, r, "plan.json", "application/json", func(w io.Writer, plan digest.Plan) error { return formats.WritePlan(w, plan.Plan) })
}

func (s *Server) downloadWorkbook(w http.ResponseWriter, r *http.Request) error {
	const xlsx = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
	return s.downloadPlanAs(w, r, "order.xlsx", xlsx, func(w io.Writer, plan digest.Plan) error { return table.WriteXLSX(w, plan.Orders()) })
}

func (s *Server) downloadReport(w http.ResponseWriter, r *http.Request) error {
	sc, run, err := s.runOf(r)
	if err != nil {
		return err
	}
	return download(w, downloadName(sc, *run, "report.html"), "text/html; charset=utf-8", func(w io.Writer) error { return s.writeReport(w, run) })
}

func (s *Server) writeReport(w io.Writer, run *scenario.Run) error {
	switch run.Kind {
	case scenario.Audit:
		a, err := s.auditOf(run)
		if err != nil {
			return err
		}
		return report.WriteDrawnAudit(w, a.igp, a.Audit)
	case scenario.Grow:
		years, err := s.yearsOf(run)
		if err != nil {
			return err
		}
		return report.WriteYears(w, years)
	}
	plans, err := plansOf(run, s.fullPlan)
	if err != nil {
		return err
	}
	return report.Write(w, plans)
}

// downloadInputs sends an archive of the files that a run's command reads.
func (s *Server) downloadInputs(w http.ResponseWriter, r *http.Request) error {
	sc, run, err := s.runOf(r)
	if err != nil {
		return err
	}
	files, err := run.Files(s.store.Content)
	if err != nil {
		return err
	}
	return download(w, downloadName(sc, *run, "inputs.zip"), "application/zip", func(w io.Writer) error { return writeArchive(w, files) })
}

func writeArchive(w io.Writer, files []*formats.File) error {
	archive := zip.NewWriter(w)
	for _, file := range files {
		entry, err := archive.CreateHeader(&zip.FileHeader{Name: file.Name, Method: zip.Deflate, Modified: time.Now()})
		if err == nil {
			_, err = entry.Write(file.Data)
		}
		if err != nil {
			return err
		}
	}
	return archive.Close()
}
