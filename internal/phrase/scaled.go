package phrase

import (
	"strconv"
	"strings"
)

// Scaled writes a cost divided by a scale, to six decimals at most. A scale of zero stands for one.
func Scaled(cost, scale int) string {
	if scale <= 1 {
		return strconv.Itoa(cost)
	}
	return strings.TrimSuffix(strings.TrimRight(strconv.FormatFloat(float64(cost)/float64(scale), 'f', 6, 64), "0"), ".")
}
