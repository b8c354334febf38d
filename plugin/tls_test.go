//go:build unix

package plugin

import (
	"bufio"
	"crypto/tls"
	"crypto/x509"
	"encoding/base64"
	"os/exec"
	"strings"
	"testing"

	goplugin "github.com/hashicorp/go-plugin"
	"google.golang.org/grpc"
	"google.golang.org/grpc/credentials"
	"google.golang.org/grpc/credentials/insecure"

	"github.com/pincer-timetabling/pincer/internal/testkit"
	pincerv1 "github.com/pincer-timetabling/pincer/proto/pincer/v1"
)

// launchByHand starts a plugin as a host does, but leaves its socket in place. It returns the socket
// and the plugin's certificate.
func launchByHand(t *testing.T, hostCertificate string) (socket string, trusted *x509.CertPool) {
	t.Helper()
	cmd := exec.Command(role(t, "brief"))
	cmd.Env = []string{
		handshake.MagicCookieKey + "=" + handshake.MagicCookieValue,
		certificateVariable + "=" + hostCertificate,
		goplugin.EnvUnixSocketDir + "=" + testkit.ShortTempDir(t),
	}
	lifeline, _ := cmd.StdinPipe()
	stdout, _ := cmd.StdoutPipe()
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _, _ = lifeline.Close(), cmd.Wait() })

	lines := bufio.NewScanner(stdout)
	for lines.Scan() && lines.Text() == memoryMark {
		continue
	}
	der, _ := base64.RawStdEncoding.DecodeString(strings.TrimPrefix(lines.Text(), certificateMark))
	certificate, err := x509.ParseCertificate(der)
	if err != nil || !lines.Scan() {
		t.Fatalf("got %q (%v) in place of a certificate and a handshake", lines.Text(), err)
	}
	trusted = x509.NewCertPool()
	trusted.AddCert(certificate)
	return strings.Split(lines.Text(), "|")[3], trusted
}

func TestThePluginAnswersOnlyItsHost(t *testing.T) {
	t.Parallel()
	own, certificate, err := hostTLS()
	if err != nil {
		t.Fatal(err)
	}
	other, _, err := hostTLS()
	if err != nil {
		t.Fatal(err)
	}
	socket, trusted := launchByHand(t, certificate)
	own.RootCAs, other.RootCAs = trusted, trusted

	for name, client := range map[string]credentials.TransportCredentials{
		"its host":       credentials.NewTLS(own),
		"another host":   credentials.NewTLS(other),
		"no certificate": credentials.NewTLS(&tls.Config{RootCAs: trusted, ServerName: peerName}),
		"no TLS":         insecure.NewCredentials(),
	} {
		conn, err := grpc.NewClient("unix:"+socket, grpc.WithTransportCredentials(client))
		if err != nil {
			t.Fatal(err)
		}
		_, err = pincerv1.NewBoundServiceClient(conn).Describe(t.Context(), &pincerv1.DescribeRequest{})
		if (err == nil) != (name == "its host") {
			t.Errorf("%s got error %v", name, err)
		}
		_ = conn.Close()
	}
}
