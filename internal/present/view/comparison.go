package view

import (
	"strings"

	"github.com/otnplan/otnplan/internal/present/chart"
	"github.com/otnplan/otnplan/internal/present/digest"
)

// Comparison sets labelled plans side by side.
func Comparison(plans []digest.Plan, labels []string) Section {
	t := digest.ComparisonColumns(digest.Compare(plans))
	copy(t.Header[1:], labels)
	short := make([]string, len(labels))
	for i, label := range labels {
		short[i], _, _ = strings.Cut(strings.Replace(label, "spare-unprotected", "spare-unprot.", 1), ", best")
	}
	return Section{Title: "Comparison", Caption: "Savings are against the dearest plan.", Charts: []chart.Chart{costChart(plans, short)}, Table: t}
}
