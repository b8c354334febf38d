package ui

import (
	"context"
	"crypto/rand"
	"crypto/sha256"
	"crypto/subtle"
	"errors"
	"fmt"
	"io/fs"
	"net/http"
	"net/url"
	"os"
	"path"
	"path/filepath"
	"strings"
)

const (
	secretField = "secret"
	// cookieLife, 400 days in seconds, is the longest that browsers allow.
	cookieLife = 400 * 24 * 60 * 60
)

// isToken recognises the 130 random bits of [rand.Text], which make the secret and name browsers and runs.
func isToken(text string) bool { return text != "" && token().FindString(text) == text }

// loadSecret returns the folder's secret, and makes one if there is none.
func loadSecret(folder string) (string, error) {
	file := filepath.Join(folder, "secret")
	stored, err := os.ReadFile(file)
	if errors.Is(err, fs.ErrNotExist) {
		stored = []byte(rand.Text() + "\n")
		err = writeFile(file, stored)
	}
	secret := strings.TrimSpace(string(stored))
	if err == nil && !isToken(secret) {
		err = fmt.Errorf("%s holds no secret of Pincer's; delete it to have a new one made", file)
	}
	return secret, err
}

// guard decides who is admitted. A browser shows the secret once in a URL, and from then on in a cookie,
// which also holds a name of its own for the list of its runs.
type guard struct {
	place          place
	secret, cookie string
	origins        http.CrossOriginProtection
	refuse         func(http.ResponseWriter, *http.Request, error)
}

func newGuard(p place, secret string, refuse func(http.ResponseWriter, *http.Request, error)) *guard {
	// Cookies know no ports, so two servers on one machine need two names.
	hash := sha256.Sum256([]byte(secret))
	return &guard{place: p, secret: secret, cookie: fmt.Sprintf("pincer-%x", hash[:4]), refuse: refuse}
}

type browserKey struct{}

// browserOf names the browser that an admitted request came from.
func browserOf(r *http.Request) string {
	name, _ := r.Context().Value(browserKey{}).(string)
	return name
}

func (g *guard) wrap(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("Cache-Control", "no-store")
		w.Header().Set("Referrer-Policy", "same-origin")
		w.Header().Set("X-Content-Type-Options", "nosniff")
		browser := g.recognise(r)
		switch {
		case !g.place.answersTo(r.Host):
			g.refuse(w, r, errWrongHost)
		case g.isForeign(r):
			g.refuse(w, r, errForeign)
		case g.isSecret(r.URL.Query().Get(secretField)):
			g.admit(w, r, browser)
		case browser == "":
			g.refuse(w, r, errNoSecret)
		default:
			next.ServeHTTP(w, r.WithContext(context.WithValue(r.Context(), browserKey{}, browser)))
		}
	})
}

func (g *guard) isSecret(text string) bool {
	return subtle.ConstantTimeCompare([]byte(text), []byte(g.secret)) == 1
}

// recognise returns the browser's name, or nothing if it lacks the secret.
func (g *guard) recognise(r *http.Request) string {
	for _, cookie := range r.CookiesNamed(g.cookie) {
		if secret, browser, _ := strings.Cut(cookie.Value, "."); g.isSecret(secret) && isToken(browser) {
			return browser
		}
	}
	return ""
}

// isForeign reports whether another site made the request, other than by a link that was followed.
func (g *guard) isForeign(r *http.Request) bool {
	strict := *r
	if r.Header.Get("Sec-Fetch-Dest") != "document" {
		strict.Method = http.MethodPost // the check lets every GET pass
	}
	return g.origins.Check(&strict) != nil
}

// admit moves the secret from the address bar to the cookie.
func (g *guard) admit(w http.ResponseWriter, r *http.Request, browser string) {
	if browser == "" {
		browser = rand.Text()
	}
	http.SetCookie(w, &http.Cookie{
		Name: g.cookie, Value: g.secret + "." + browser, Path: "/", MaxAge: cookieLife,
		HttpOnly: true, Secure: g.place.isEncrypted(), SameSite: http.SameSiteLaxMode,
	})
	http.Redirect(w, r, (&url.URL{Path: path.Clean("/" + r.URL.Path)}).String(), http.StatusSeeOther)
}
