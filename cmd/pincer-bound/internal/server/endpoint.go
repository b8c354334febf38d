package server

import (
	"crypto/tls"
	"crypto/x509"
	"errors"
	"fmt"
	"io/fs"
	"net"
	"net/netip"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
)

// DefaultAddress is on loopback, where no other machine can reach it.
const DefaultAddress = "127.0.0.1:7420"

// TLSFiles name the PEM files for mutual TLS. All are given, or none.
type TLSFiles struct {
	Certificate, Key string
	// ClientCA holds the authorities that a client's certificate must be signed by.
	ClientCA string
}

// Endpoint is a place where it is safe to listen: on this machine alone, or behind mutual TLS.
type Endpoint struct {
	network, address string
	tls              *tls.Config
}

// NewEndpoint checks an address, which is unix:PATH or HOST:PORT. It neither looks a name up nor
// opens a socket.
func NewEndpoint(address string, files TLSFiles) (Endpoint, error) {
	config, err := files.load()
	if err != nil {
		return Endpoint{}, err
	}
	if path, ok := strings.CutPrefix(address, "unix:"); ok && path != "" {
		// An absolute path is never taken for an abstract socket, which has no permissions.
		path, err = filepath.Abs(path)
		return Endpoint{"unix", path, config}, err
	}

	host, port, err := net.SplitHostPort(address)
	if err == nil {
		_, err = strconv.ParseUint(port, 10, 16)
	}
	if err != nil {
		return Endpoint{}, fmt.Errorf("the address %q is neither HOST:PORT nor unix:PATH", address)
	}
	if strings.EqualFold(host, "localhost") {
		host = "127.0.0.1" // whatever a resolver would say
	}
	if ip, _ := netip.ParseAddr(host); !ip.IsLoopback() && config == nil {
		return Endpoint{}, fmt.Errorf("other machines could reach %s, so it needs TLS and client authentication: "+
			"give --tls-cert, --tls-key and --client-ca, or listen on 127.0.0.1:%s", address, port)
	}
	return Endpoint{"tcp", net.JoinHostPort(host, port), config}, nil
}

// load returns nil where no file is named.
func (f TLSFiles) load() (*tls.Config, error) {
	if f == (TLSFiles{}) {
		return nil, nil
	}
	if f.Certificate == "" || f.Key == "" || f.ClientCA == "" {
		return nil, errors.New("--tls-cert, --tls-key and --client-ca go together; give all three")
	}
	certificate, err := tls.LoadX509KeyPair(f.Certificate, f.Key)
	if err != nil {
		return nil, fmt.Errorf("reading the certificate %s and its key %s: %w", f.Certificate, f.Key, err)
	}
	pem, err := os.ReadFile(f.ClientCA)
	if err != nil {
		return nil, fmt.Errorf("reading the clients' authority: %w", err)
	}
	authorities := x509.NewCertPool()
	if !authorities.AppendCertsFromPEM(pem) {
		return nil, fmt.Errorf("%s holds no PEM certificate", f.ClientCA)
	}
	return &tls.Config{
		Certificates: []tls.Certificate{certificate},
		ClientAuth:   tls.RequireAndVerifyClientCert,
		ClientCAs:    authorities,
		MinVersion:   tls.VersionTLS12,
	}, nil
}

// listen opens the endpoint. A Unix socket is for its owner alone.
func (e Endpoint) listen() (net.Listener, error) {
	if e.network != "unix" {
		return net.Listen(e.network, e.address)
	}
	removeIfStale(e.address)
	listener, err := net.Listen(e.network, e.address)
	if err != nil {
		return nil, err
	}
	if err := os.Chmod(e.address, 0o600); err != nil {
		return nil, errors.Join(err, listener.Close())
	}
	return listener, nil
}

// removeIfStale removes the socket of a server that was killed, and leaves any other file alone.
func removeIfStale(path string) {
	if info, err := os.Lstat(path); err != nil || info.Mode().Type() != fs.ModeSocket {
		return
	}
	conn, err := net.Dial("unix", path)
	if err == nil {
		_ = conn.Close()
	} else if errors.Is(err, syscall.ECONNREFUSED) {
		_ = os.Remove(path)
	}
}
