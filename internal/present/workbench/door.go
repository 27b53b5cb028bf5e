package workbench

import (
	"crypto/subtle"
	"errors"
	"net/http"
	"strings"
)

// door lets in only the user who has seen the server's address.
type door struct {
	// address is the host and the port.
	address string
	token   string
}

// The page may run only its own script, and reach only its own server. It cannot make markup of a text.
var headers = map[string]string{
	"Content-Security-Policy": "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data:; connect-src 'self'; " +
		"base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'; trusted-types 'none'",
	"Cross-Origin-Opener-Policy":   "same-origin",
	"Cross-Origin-Resource-Policy": "same-origin",
	"Referrer-Policy":              "same-origin",
	"X-Content-Type-Options":       "nosniff",
	"Cache-Control":                "no-store",
}

// cookieName has the port in it, since a browser sends its cookies to every port of a host.
func (d door) cookieName() string {
	return "otnplan-" + d.address[strings.LastIndex(d.address, ":")+1:]
}

func (d door) isToken(given string) bool {
	return subtle.ConstantTimeCompare([]byte(given), []byte(d.token)) == 1
}

func (d door) guard(next http.Handler) http.Handler {
	host := strings.TrimSuffix(d.address, ":80") // as a browser writes it
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		for name, value := range headers {
			w.Header().Set(name, value)
		}
		inQuery := d.isToken(r.URL.Query().Get("token"))
		cookie, err := r.Cookie(d.cookieName())
		inCookie := err == nil && d.isToken(cookie.Value)
		switch {
		case r.Host != host && r.Host != d.address: // a name that someone else has pointed here
			refuse(w, http.StatusForbidden, errors.New("this server answers only as "+host+"; open the address that otnplan serve has printed"))
		case !inQuery && !inCookie:
			refuse(w, http.StatusUnauthorized, errors.New("the token is missing or wrong; open the address that otnplan serve has printed"))
		case isForeignChange(r, "http://"+host):
			refuse(w, http.StatusForbidden, errors.New("only the workbench's own page may change it"))
		default:
			if inQuery {
				http.SetCookie(w, &http.Cookie{Name: d.cookieName(), Value: d.token, Path: "/", HttpOnly: true, SameSite: http.SameSiteStrictMode})
			}
			next.ServeHTTP(w, r)
		}
	})
}

// isForeignChange relies on browsers, which name the origin of every request that is not for reading. A program names none.
func isForeignChange(r *http.Request, own string) bool {
	origin := r.Header.Get("Origin")
	return r.Method != http.MethodGet && r.Method != http.MethodHead && origin != "" && origin != own
}
