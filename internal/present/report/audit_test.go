package report

import (
	"bytes"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/otnplan/otnplan/internal/present/browsertest"
	"github.com/otnplan/otnplan/internal/present/digest"
	"github.com/otnplan/otnplan/internal/testnet"
	"github.com/otnplan/otnplan/model"
)

func TestAClickOnTheAuditFailsALink(t *testing.T) {
	in := testnet.Parse("A-B B-C C-<D> <D>-A", "A-B:6 B-C:6")
	testnet.Install(in, "A-B B-C C-<D> <D>-A")
	audit, err := model.AuditIGP(t.Context(), in)
	if err != nil {
		t.Fatal(err)
	}
	var page bytes.Buffer
	err = WriteAudit(&page, digest.IGP{IGPAudit: audit, Instance: in})
	if err != nil || strings.Contains(page.String(), "<D>") || !strings.Contains(page.String(), "2 of 4 lightpaths can be above 100%") {
		t.Fatal(err, page.String())
	}
	path := filepath.Join(t.TempDir(), "audit.html")
	err = os.WriteFile(path, page.Bytes(), 0o666)
	if err != nil {
		t.Fatal(err)
	}
	b := browsertest.Open(t, path)
	shown := func() string {
		return b.Eval(`document.querySelector(".panel").innerText`)
	}
	if !strings.HasPrefix(shown(), "Worst case") {
		t.Errorf("at first it shows %q", shown())
	}
	b.Click(`[data-link="0"]`)
	if !strings.Contains(shown(), "Link A – B fails") || !strings.Contains(shown(), "old2\t120%\t60%") || strings.Contains(shown(), "Worst case") {
		t.Errorf("after a click it shows %q", shown())
	}
}
