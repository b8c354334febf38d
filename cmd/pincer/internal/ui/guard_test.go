package ui_test

import (
	"crypto/ed25519"
	"crypto/rand"
	"crypto/tls"
	"crypto/x509"
	"encoding/pem"
	"io/fs"
	"net"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

func TestOnlyABrowserWithTheSecretIsAdmitted(t *testing.T) {
	t.Parallel()
	link := serve(t, usualOptions(t))
	_, secret, _ := strings.Cut(link, "secret=")
	run, v := visit(t, link).submit(small(t)), stranger(t, link)
	for _, path := range []string{"/", "/?secret=", "/?secret=" + secret[1:], "/template.xlsx", run, run + "/progress"} {
		if p := v.get(path).want(http.StatusUnauthorized, "needs its full link"); strings.Contains(p.body, "small.ectt") {
			t.Errorf("%s tells a stranger of the run", path)
		}
	}
	v.upload("/runs", small(t)).want(http.StatusUnauthorized)

	if p := v.get(run+"?secret="+secret).want(http.StatusOK, "small.ectt"); strings.Contains(p.path+p.body, secret) {
		t.Errorf("the secret is still in the address %s or in its page", p.path)
	}
	if home := v.get("/").want(http.StatusOK); strings.Contains(home.body, run) {
		t.Error("one browser's list has another's run")
	}
	v.get(run[:len(run)-1]).want(http.StatusNotFound, "no such run", "30 days")
}

func TestOtherSitesAreRefused(t *testing.T) {
	t.Parallel()
	v := visit(t, serve(t, usualOptions(t)))
	run := v.submit(small(t))
	for _, headers := range [][]string{{"Sec-Fetch-Site", "cross-site"}, {"Sec-Fetch-Site", "same-site"}, {"Origin", "https://other.test"}} {
		v.do(http.MethodPost, run+"/delete", nil, append(headers, "Sec-Fetch-Dest", "document")...).want(http.StatusForbidden, "another site")
		v.do(http.MethodGet, run, nil, headers...).want(http.StatusForbidden)
		v.do(http.MethodGet, run, nil, append(headers, "Sec-Fetch-Dest", "document")...).want(http.StatusOK) // a link in a letter
	}
	v.do(http.MethodGet, run, nil, "Host", "other.test").want(http.StatusMisdirectedRequest)
}

func TestBehindAProxy(t *testing.T) {
	t.Parallel()
	// The server does not tell its own port in this case, so it is given one that was free just now.
	free, err := net.Listen("tcp", "127.0.0.1:0")
	must(t, err)
	options := usualOptions(t)
	options.Address.Listen, options.Address.Proxy = free.Addr().String(), "https://timetables.test/"
	must(t, free.Close())
	query, ok := strings.CutPrefix(serve(t, options), "https://timetables.test/?")
	if !ok {
		t.Fatalf("the link is %s", query)
	}
	proxy := stranger(t, "http://"+options.Address.Listen)
	proxy.client.CheckRedirect = func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse }
	cookie, err := http.ParseSetCookie(proxy.do(http.MethodGet, "/?"+query, nil, "Host", "timetables.test").want(http.StatusSeeOther).header.Get("Set-Cookie"))
	must(t, err)
	if !cookie.Secure || !cookie.HttpOnly || cookie.SameSite != http.SameSiteLaxMode {
		t.Errorf("the cookie is %v", cookie)
	}
	proxy.do(http.MethodGet, "/", nil, "Host", "timetables.test", "Cookie", cookie.Name+"="+cookie.Value).want(http.StatusOK)
	proxy.do(http.MethodGet, "/?"+query, nil, "Host", "other.test").want(http.StatusMisdirectedRequest)
}

func TestOverTLS(t *testing.T) {
	t.Parallel()
	public, private, err := ed25519.GenerateKey(nil)
	must(t, err)
	wanted := &x509.Certificate{NotAfter: time.Now().Add(time.Hour), IPAddresses: []net.IP{net.IPv4(127, 0, 0, 1)}}
	certificate, err := x509.CreateCertificate(rand.Reader, wanted, wanted, public, private)
	must(t, err)
	key, err := x509.MarshalPKCS8PrivateKey(private)
	must(t, err)
	both := append(pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: certificate}), pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: key})...)
	options, path := usualOptions(t), filepath.Join(t.TempDir(), "server.pem")
	must(t, os.WriteFile(path, both, 0o600))
	options.Address.Certificate, options.Address.Key = path, path

	link := serve(t, options)
	v, roots := stranger(t, link), x509.NewCertPool()
	roots.AppendCertsFromPEM(both)
	v.client.Transport.(*http.Transport).TLSClientConfig = &tls.Config{RootCAs: roots}
	if v.get(strings.TrimPrefix(link, v.site)).want(http.StatusOK, "Drop your workbook"); !strings.HasPrefix(link, "https://127.0.0.1:") {
		t.Errorf("the link is %s", link)
	}
}

func TestAFileNameChoosesNoFolder(t *testing.T) {
	t.Parallel()
	options := usualOptions(t)
	v := visit(t, serve(t, options))
	for name, kept := range map[string]string{
		"../../secret": "secret.txt", `C:\Users\Ng\Peña (2).ectt`: "Peña (2).ectt", "--json": "json.txt", "..": "unnamed.txt",
		"tables": "tables.txt", `<b>"x".ectt`: "_b__x_.ectt", strings.Repeat("é", 300) + ".ectt": strings.Repeat("é", 72) + ".ectt",
	} {
		run := v.submit(file{"data", name, small(t).content})
		if _, err := fs.Stat(os.DirFS(options.Folder), run[1:]+"/data/"+kept); err != nil {
			t.Errorf("%s: %v", name, err)
		}
	}
}
