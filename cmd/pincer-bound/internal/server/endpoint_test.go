package server

import (
	"crypto/ed25519"
	"crypto/rand"
	"crypto/tls"
	"crypto/x509"
	"encoding/pem"
	"net"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"google.golang.org/grpc"
	"google.golang.org/grpc/credentials"
	"google.golang.org/grpc/credentials/insecure"
	healthpb "google.golang.org/grpc/health/grpc_health_v1"
	reflectionpb "google.golang.org/grpc/reflection/grpc_reflection_v1"

	"github.com/pincer-timetabling/pincer/internal/testkit"
	"github.com/pincer-timetabling/pincer/plugin"
	pincerv1 "github.com/pincer-timetabling/pincer/proto/pincer/v1"
)

// anyPort is a free port on loopback.
const anyPort = "127.0.0.1:0"

// serve runs a service that can only describe itself until the test ends, and returns its address.
func serve(t *testing.T, address string, files TLSFiles) string {
	t.Helper()
	endpoint, err := NewEndpoint(address, files)
	if err != nil {
		t.Fatal(err)
	}
	targets, stopped := make(chan string), make(chan error)
	go func() {
		stopped <- Serve(t.Context(), plugin.Service{MaxClients: 1, MaxThreads: 1}, endpoint, func(target string) { targets <- target })
	}()
	select {
	case err := <-stopped:
		t.Fatal(err)
		return ""
	case target := <-targets:
		t.Cleanup(func() {
			if err := <-stopped; err != nil {
				t.Error(err)
			}
		})
		return target
	}
}

func dial(t *testing.T, target string, security credentials.TransportCredentials) *grpc.ClientConn {
	t.Helper()
	conn, err := grpc.NewClient(target, grpc.WithTransportCredentials(security), grpc.WithNoProxy())
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = conn.Close() })
	return conn
}

// identity is a self-signed certificate for loopback, in memory and in files.
type identity struct {
	pair             tls.Certificate
	trusted          *x509.CertPool
	certificate, key string
}

func newIdentity(t *testing.T) identity {
	t.Helper()
	check := func(err error) {
		if err != nil {
			t.Fatal(err)
		}
	}
	public, private, err := ed25519.GenerateKey(nil)
	check(err)
	template := &x509.Certificate{NotAfter: time.Now().Add(time.Hour), IPAddresses: []net.IP{{127, 0, 0, 1}}}
	der, err := x509.CreateCertificate(rand.Reader, template, template, public, private)
	check(err)
	keyDER, err := x509.MarshalPKCS8PrivateKey(private)
	check(err)

	id := identity{trusted: x509.NewCertPool(), certificate: filepath.Join(t.TempDir(), "pem"), key: filepath.Join(t.TempDir(), "key")}
	check(os.WriteFile(id.certificate, pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: der}), 0o600))
	check(os.WriteFile(id.key, pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: keyDER}), 0o600))
	id.pair, err = tls.LoadX509KeyPair(id.certificate, id.key)
	check(err)
	id.trusted.AddCert(id.pair.Leaf)
	return id
}

// NewEndpoint opens nothing, so no address here is ever bound or dialled.
func TestOnlyThisMachineIsServedWithoutMutualTLS(t *testing.T) {
	id := newIdentity(t)
	mutual := TLSFiles{id.certificate, id.key, id.certificate}
	for _, address := range []string{DefaultAddress, "localhost:1", "127.8.0.1:1", "[::1]:1", "unix:pincer.sock"} {
		if _, err := NewEndpoint(address, TLSFiles{}); err != nil {
			t.Errorf("%s: %v", address, err)
		}
	}
	for _, address := range []string{":1", "0.0.0.0:1", "[::]:1", "192.0.2.1:1", "[2001:db8::1]:1", "localhost.invalid:1"} {
		if _, err := NewEndpoint(address, TLSFiles{}); err == nil || !strings.Contains(err.Error(), "needs TLS") {
			t.Errorf("%s without TLS: got error %v", address, err)
		}
		if _, err := NewEndpoint(address, TLSFiles{Certificate: id.certificate, Key: id.key}); err == nil {
			t.Errorf("%s is allowed without client authentication", address)
		}
		if _, err := NewEndpoint(address, mutual); err != nil {
			t.Errorf("%s with mutual TLS: %v", address, err)
		}
	}
}

func TestBadAddressesAndFilesAreNamed(t *testing.T) {
	for _, address := range []string{"", "7420", "unix:", "localhost:http", "localhost:70000"} {
		if _, err := NewEndpoint(address, TLSFiles{}); err == nil || !strings.Contains(err.Error(), "neither HOST:PORT") {
			t.Errorf("%q: got error %v", address, err)
		}
	}
	id := newIdentity(t)
	for want, files := range map[string]TLSFiles{
		"missing.key":        {id.certificate, "missing.key", id.certificate},
		"missing.pem":        {id.certificate, id.key, "missing.pem"},
		"no PEM certificate": {id.certificate, id.key, id.key},
	} {
		if _, err := NewEndpoint(anyPort, files); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got error %v, want one with %q", err, want)
		}
	}
}

func TestMutualTLSAdmitsOnlyKnownClients(t *testing.T) {
	server, known, stranger := newIdentity(t), newIdentity(t), newIdentity(t)
	target := serve(t, anyPort, TLSFiles{server.certificate, server.key, known.certificate})
	presenting := func(pairs ...tls.Certificate) credentials.TransportCredentials {
		return credentials.NewTLS(&tls.Config{RootCAs: server.trusted, Certificates: pairs})
	}
	for name, security := range map[string]credentials.TransportCredentials{
		"known": presenting(known.pair), "a stranger": presenting(stranger.pair),
		"no certificate": presenting(), "no TLS": insecure.NewCredentials(),
	} {
		_, err := pincerv1.NewBoundServiceClient(dial(t, target, security)).Describe(t.Context(), &pincerv1.DescribeRequest{})
		if (err == nil) != (name == "known") {
			t.Errorf("%s: got error %v", name, err)
		}
	}
}

func TestHealthAndReflection(t *testing.T) {
	const name = "pincer.v1.BoundService"
	conn := dial(t, serve(t, anyPort, TLSFiles{}), insecure.NewCredentials())
	for _, service := range []string{"", name} {
		health, err := healthpb.NewHealthClient(conn).Check(t.Context(), &healthpb.HealthCheckRequest{Service: service})
		if health.GetStatus() != healthpb.HealthCheckResponse_SERVING {
			t.Errorf("the health of %q is %v, with error %v", service, health, err)
		}
	}
	stream, err := reflectionpb.NewServerReflectionClient(conn).ServerReflectionInfo(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	_ = stream.Send(&reflectionpb.ServerReflectionRequest{
		MessageRequest: &reflectionpb.ServerReflectionRequest_FileContainingSymbol{FileContainingSymbol: name},
	})
	if response, err := stream.Recv(); len(response.GetFileDescriptorResponse().GetFileDescriptorProto()) == 0 {
		t.Errorf("reflection gave %v and error %v", response, err)
	}
}

func TestAUnixSocketReplacesOnlyAStaleOne(t *testing.T) {
	folder := testkit.ShortTempDir(t)
	socket, notes := filepath.Join(folder, "socket"), filepath.Join(folder, "notes")
	stale, err := net.ListenUnix("unix", &net.UnixAddr{Name: socket})
	if err != nil {
		t.Fatal(err)
	}
	stale.SetUnlinkOnClose(false)
	_ = stale.Close()
	if err := os.WriteFile(notes, nil, 0o600); err != nil {
		t.Fatal(err)
	}

	target := serve(t, "unix:"+socket, TLSFiles{})
	if info, err := os.Stat(socket); err != nil || info.Mode().Perm() != 0o600 {
		t.Errorf("the socket is %v, with error %v", info, err)
	}
	for _, taken := range []string{socket, notes} {
		if _, err := (Endpoint{network: "unix", address: taken}).listen(); err == nil {
			t.Errorf("%s was replaced", taken)
		}
	}
	client := pincerv1.NewBoundServiceClient(dial(t, target, insecure.NewCredentials()))
	if _, err := client.Describe(t.Context(), &pincerv1.DescribeRequest{}); err != nil {
		t.Error(err)
	}
}
