package memory

import (
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"
)

// Bytes is an amount of memory. A pointer to one is the value of a flag.
type Bytes int64

// The units, which are decimal.
const (
	MB Bytes = 1e6
	GB Bytes = 1e9
)

// largest is more than any machine has, and leaves room to add amounts up.
const largest = 1e6 * GB

var (
	amountPattern = regexp.MustCompile(`^(\d+(?:\.\d+)?) ?([mgt])(i?)b?$`)
	decimalUnits  = map[string]float64{"m": 1e6, "g": 1e9, "t": 1e12}
	binaryUnits   = map[string]float64{"m": 1 << 20, "g": 1 << 30, "t": 1 << 40}
)

// Set reads an amount such as 800MB, 1.5GB or 2GiB. It insists on the unit, as some programs count
// a bare number in bytes and others in megabytes.
func (b *Bytes) Set(text string) error {
	fields := amountPattern.FindStringSubmatch(strings.ToLower(strings.TrimSpace(text)))
	if fields == nil {
		return errors.New("give a number and a unit, such as 800MB, 1.5GB or 2GiB")
	}
	units := decimalUnits
	if fields[3] != "" {
		units = binaryUnits
	}
	number, _ := strconv.ParseFloat(fields[1], 64) // infinite if it is too long
	amount := min(number*units[fields[2]], float64(largest))
	if amount < float64(MB) {
		return errors.New("give at least 1MB")
	}
	*b = Bytes(amount)
	return nil
}

// String rounds the amount for people.
func (b Bytes) String() string {
	if b == 0 {
		return "0" // which the help takes for no default
	}
	if b < GB {
		return fmt.Sprintf("%.0f MB", float64(b)/float64(MB))
	}
	return strings.TrimSuffix(fmt.Sprintf("%.1f", float64(b)/float64(GB)), ".0") + " GB"
}

// Type names the flag's value in the help.
func (*Bytes) Type() string { return "size" }

// Usage returns the help for a --memory-limit flag.
func Usage(who string) string {
	return fmt.Sprintf("keep %s within this `SIZE`: 800MB, 4GB (default %d%% of the machine's memory)", who, defaultPercent)
}
