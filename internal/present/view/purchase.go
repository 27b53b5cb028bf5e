package view

import (
	"strings"

	"github.com/otnplan/otnplan/internal/present/digest"
	"github.com/otnplan/otnplan/internal/text"
	"github.com/otnplan/otnplan/model"
)

// addPurchase puts first what is to be bought, if something is installed.
func (s *Summary) addPurchase(p digest.Plan) {
	if p.Purchase == nil {
		return
	}
	s.Tiles[gapTile].Label = "Possible saving"
	if p.Status != model.Optimal && p.LowerBound > 0 {
		s.Tiles[gapTile].Detail = "proved lower bound " + text.Number(digest.LeastPurchase(p.Plan))
	}
	s.Tiles[0], s.Tiles[1] = s.Tiles[1], s.Tiles[0]
	s.Tiles = append([]Tile{{Label: "Purchase", Value: text.Number(*p.Purchase), Detail: p.PurchaseParts()}}, s.Tiles...)
	order := Section{Title: "To order", Caption: "The equipment beyond what is installed, site by site.", Table: p.ToOrder()}
	if len(order.Table.Rows) == 0 {
		order.Caption, order.Table = "The installed equipment suffices.", nil
	}
	if len(p.ToRent()) > 0 {
		order.Caption += text.Printable(" Links to rent: " + strings.Join(p.ToRent(), ", ") + ".")
	}
	if len(p.Empty()) > 0 {
		order.Caption += text.Printable(" These installed lightpaths stay empty: " + strings.Join(p.Empty(), ", ") + ".")
	}
	s.Sections = append(s.Sections, order)
}
