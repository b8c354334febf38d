package ui

import (
	"strings"
	"testing"
)

// Checking an address opens no socket.
func TestAddressesBeyondLoopbackNeedTLSOrAProxy(t *testing.T) {
	const exposed, proxy = "other machines could reach", "https://timetables.test"
	for address, refusal := range map[Address]string{
		{Listen: DefaultAddress}: "", {Listen: "localhost:0"}: "", {Listen: "[::1]:80"}: "",
		{Listen: ":7421"}: exposed, {Listen: "0.0.0.0:7421"}: exposed, {Listen: "[::]:7421"}: exposed, {Listen: "localhost.test:7421"}: exposed,
		{Listen: ":7421", Proxy: proxy}:                    "",
		{Listen: ":7421", Proxy: "http://timetables.test"}: "the proxy's https address",
		{Listen: ":7421", Proxy: proxy + "/pincer"}:        "without a path",
		{Listen: ":7421", Certificate: "cert.pem"}:         "go together",
		{Listen: ":7421", Certificate: "no", Key: "no"}:    "reading the certificate",
		{Listen: "7421"}: "is not HOST:PORT",
	} {
		if _, err := address.check(); (err == nil) != (refusal == "") || err != nil && !strings.Contains(err.Error(), refusal) {
			t.Errorf("%+v: got %v, want %q", address, err, refusal)
		}
	}
}
