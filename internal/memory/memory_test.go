package memory

import (
	"fmt"
	"runtime/debug"
	"strings"
	"testing"
)

func TestAmountsAreReadAsPeopleWriteThem(t *testing.T) {
	for text, want := range map[string]Bytes{
		"1GB": GB, "1gb": GB, "1 G": GB, "1.5GB": 1500 * MB, "800MB": 800 * MB, "800m": 800 * MB, "0.5G": 500 * MB,
		"2GiB": 2 << 30, "512Mi": 512 << 20, "1TB": 1000 * GB, strings.Repeat("9", 400) + "TB": largest,
		// Zero stands for a refusal.
		"": 0, "1000": 0, "GB": 0, "0GB": 0, "-1GB": 0, "1,5GB": 0, "1e3MB": 0, "500kB": 0, "50%": 0, "1GB2": 0,
	} {
		var got Bytes
		if err := got.Set(text); got != want || (err != nil) != (want == 0) {
			t.Errorf("%.20q is read as %d, %v", text, got, err)
		}
	}
}

func TestAmountsAreRoundedForPeople(t *testing.T) {
	if got := fmt.Sprint(25_400_000*Bytes(1), GB, 1240*MB, 10*GB); got != "25 MB 1 GB 1.2 GB 10 GB" {
		t.Error(got)
	}
}

func TestPluginsShareWhatTheParentLeaves(t *testing.T) {
	for _, c := range []struct {
		name    string
		plugins []Bytes // the first is the one that asks
		now     Bytes
	}{
		{"alone, it has all", []Bytes{200}, 900},
		{"it may use what another does not", []Bytes{700, 50}, 850},
		{"a newcomer gets an equal share", []Bytes{10, 890}, 450},
		{"the one above its share gives way", []Bytes{890, 300}, 600},
	} {
		if granted, _ := share(1000, 100, c.plugins[0], c.plugins); granted != (Allowance{Now: c.now, Most: 900}) {
			t.Errorf("%s: %#v", c.name, granted)
		}
	}
}

func TestAPluginObeysTheLastAllowanceThatItIsTold(t *testing.T) {
	t.Cleanup(func() {
		allowance.Store(nil)
		debug.SetMemoryLimit(ownGoLimit)
	})
	last := Allowance{Now: 700 * MB, Most: 900 * MB}
	news := make(chan Allowance, 2)
	news <- Allowance{Now: GB, Most: GB}
	news <- last
	close(news)
	var input strings.Builder
	tell(&input, news)
	Obey(strings.NewReader(input.String() + "news of a later release\nmemory 1 2"))
	if got, limited := Allowed(); got != last || !limited {
		t.Errorf("%q gives %v, %t", input.String(), got, limited)
	}
}

func TestTheProcessFitsInTheDefault(t *testing.T) {
	if held, limit := Held(), Default(); held < MB || limit <= held || limit >= largest/2 {
		t.Errorf("the process holds %v of %v", held, limit)
	}
}
