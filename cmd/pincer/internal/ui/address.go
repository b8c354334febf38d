package ui

import (
	"crypto/tls"
	"errors"
	"fmt"
	"net"
	"net/netip"
	"net/url"
	"strconv"
	"strings"
)

// DefaultAddress is on loopback. Its port is fixed, so that links outlast a restart.
const DefaultAddress = "127.0.0.1:7421"

// Address is where to listen, and what keeps the traffic private if that is not loopback.
type Address struct {
	Listen string
	// Certificate and Key name PEM files. Both are given, or neither.
	Certificate, Key string
	// Proxy is the URL at which browsers reach a reverse proxy that stands in front.
	Proxy string
}

// place is an address at which it is safe to listen.
type place struct {
	host, port  string
	certificate *tls.Certificate
	proxy       *url.URL
}

// check neither looks a name up nor opens a socket.
func (a Address) check() (p place, err error) {
	if p.host, p.port, err = net.SplitHostPort(a.Listen); err == nil {
		_, err = strconv.ParseUint(p.port, 10, 16)
	}
	if err != nil {
		return p, fmt.Errorf("the address %q is not HOST:PORT, as %s is", a.Listen, DefaultAddress)
	}
	if strings.EqualFold(p.host, "localhost") {
		p.host = "127.0.0.1" // whatever a resolver would say
	}
	if (a.Certificate == "") != (a.Key == "") {
		return p, errors.New("--tls-cert and --tls-key go together; give both")
	}
	if a.Certificate != "" {
		certificate, err := tls.LoadX509KeyPair(a.Certificate, a.Key)
		if err != nil {
			return p, fmt.Errorf("reading the certificate %s and its key %s: %w", a.Certificate, a.Key, err)
		}
		p.certificate = &certificate
	}
	if a.Proxy != "" {
		if p.proxy, err = url.Parse(a.Proxy); err != nil || p.proxy.Hostname() == "" || strings.TrimSuffix(a.Proxy, "/") != "https://"+p.proxy.Host {
			return p, fmt.Errorf("--behind-proxy is %q; give the proxy's https address without a path, such as https://timetables.example.edu", a.Proxy)
		}
	}
	if !isLoopback(p.host) && !p.isEncrypted() {
		return p, fmt.Errorf("other machines could reach %s, and the secret and the data would travel in the clear: "+
			"give --tls-cert and --tls-key, or --behind-proxy, or listen on 127.0.0.1:%s", a.Listen, p.port)
	}
	return p, nil
}

func isLoopback(host string) bool {
	ip, _ := netip.ParseAddr(host)
	return ip.IsLoopback() || strings.EqualFold(host, "localhost")
}

// isEncrypted reports whether browsers come by https.
func (p place) isEncrypted() bool { return p.certificate != nil || p.proxy != nil }

func (p place) listen() (net.Listener, error) {
	listener, err := net.Listen("tcp", net.JoinHostPort(p.host, p.port))
	if err != nil {
		return nil, fmt.Errorf("%w; --listen names another address", err)
	}
	if p.certificate != nil {
		listener = tls.NewListener(listener, &tls.Config{Certificates: []tls.Certificate{*p.certificate}})
	}
	return listener, nil
}

// url is what a browser should open, given where the listener is.
func (p place) url(bound net.Addr) string {
	switch {
	case p.proxy != nil:
		return "https://" + p.proxy.Host
	case p.certificate == nil:
		return "http://" + bound.String()
	}
	_, port, _ := net.SplitHostPort(bound.String())
	leaf := p.certificate.Leaf
	names := append([]string{p.host}, leaf.DNSNames...)
	for _, ip := range leaf.IPAddresses {
		names = append(names, ip.String())
	}
	for _, name := range names {
		if !strings.HasPrefix(name, "*") && leaf.VerifyHostname(name) == nil {
			return "https://" + net.JoinHostPort(name, port)
		}
	}
	return "https://" + bound.String()
}

// answersTo reports whether a request's Host is one of ours. Any other is a name that someone else has
// pointed here, to have a browser take this page for part of their site.
func (p place) answersTo(host string) bool {
	name := (&url.URL{Host: host}).Hostname()
	return isLoopback(name) ||
		p.proxy != nil && strings.EqualFold(name, p.proxy.Hostname()) ||
		p.certificate != nil && p.certificate.Leaf.VerifyHostname(name) == nil
}
