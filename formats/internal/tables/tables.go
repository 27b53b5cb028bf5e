// Package tables reads links, nodes, demands and risk groups from tables.
package tables

import (
	"github.com/otnplan/otnplan/formats/internal/input"
	"github.com/otnplan/otnplan/formats/internal/raw"
	"github.com/otnplan/otnplan/formats/internal/sheet"
)

// Reader reads the sheets of one book.
type Reader struct {
	*input.Context
	Book *sheet.Book
	// Alone is set if the book was given for one job, so that a sheet need not be named for it.
	Alone bool
}

// ReadNetwork reads the links, and the sheets of nodes and risk groups that a workbook has beside them.
func (r Reader) ReadNetwork() (*raw.Network, error) {
	d := raw.New(&r.Notes)
	r.Alone = true
	if err := r.readLinks(d); err != nil {
		return nil, err
	}
	r.Alone = false
	var err error
	d.Groups, err = r.ReadGroups(d.Names, d.Links, d.Groups)
	if err != nil {
		return nil, err
	}
	d.Nodes, err = r.ReadNodes(d.Names, d.Nodes)
	return d, err
}
