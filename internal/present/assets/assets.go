// Package assets embeds what the pages need: the scripts and styles that web/build.js has built, and the outlines of the countries.
package assets

import "embed"

// Built holds the folder built, which the workbench serves.
//
//go:embed built
var Built embed.FS

// ReportScript runs the map and the tables of a report.
//
//go:embed built/report.js
var ReportScript string

// ReportStyle is the style sheet of every report.
//
//go:embed built/report.css
var ReportStyle string

// Licences are those of all the libraries and data that are embedded.
//
//go:embed built/licences.txt
var Licences string

// Countries is TopoJSON: Natural Earth 4.1.0 at 1:50 million, as world-atlas 2.0.2 publishes it.
//
//go:embed atlas/countries-50m.json
var Countries []byte
