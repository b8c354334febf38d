// Package look holds what Pincer's pages share: the style sheet, the chart of a run, and the words for terms.
package look

import (
	"crypto/sha256"
	_ "embed" // for the style sheet and the chart
	"encoding/base64"
	"html/template"
)

//go:embed style.css
var shared string

// ChartTemplate defines the template "figure", which draws a [Chart].
//
//go:embed chart.html
var ChartTemplate string

// Sheet is what a page needs to carry its styles in one style element.
type Sheet struct {
	Style template.CSS
	// StyleHash is the SHA-256 by which a content security policy admits Style, in base 64.
	StyleHash string
}

// With returns the shared styles, followed by a page's own.
func With(own string) Sheet {
	style := shared + own
	hash := sha256.Sum256([]byte(style))
	return Sheet{Style: template.CSS(style), StyleHash: base64.StdEncoding.EncodeToString(hash[:])}
}
