package workbench

import (
	"net/http"
	"strings"
	"testing"
)

func TestOnlyTheHolderOfTheTokenGetsIn(t *testing.T) {
	b := start(t, t.TempDir())
	own := "http://" + b.door.address
	for name, c := range map[string]struct {
		method, path, cookie, host, origin string
		status                             int
	}{
		"the printed address":    {"GET", "/?token=" + b.door.token, "", "", "", 200},
		"the cookie":             {"GET", "/workbench.js", b.door.token, "", "", 200},
		"no token":               {"GET", "/", "", "", "", 401},
		"an asset":               {"GET", "/workbench.css", "", "", "", 401},
		"events":                 {"GET", "/api/events", "", "", "", 401},
		"an unknown path":        {"GET", "/nothing", "", "", "", 401},
		"an empty token":         {"GET", "/?token=", "", "", "", 401},
		"a wrong token":          {"POST", "/api/example?token=" + b.door.token[1:], "wrong", "", own, 401},
		"another host":           {"GET", "/?token=" + b.door.token, b.door.token, "planner.example", "", 403},
		"another port":           {"GET", "/", b.door.token, "127.0.0.1:1", "", 403},
		"its own page":           {"POST", "/api/example", b.door.token, "", own, 200},
		"a program":              {"POST", "/api/example?token=" + b.door.token, "", "", "", 200},
		"another origin":         {"POST", "/api/example", b.door.token, "", "http://planner.example", 403},
		"another port's page":    {"DELETE", "/api/scenarios/x", b.door.token, "", "http://127.0.0.1:1", 403},
		"a page without origin":  {"PATCH", "/api/scenarios/x", b.door.token, "", "null", 403},
		"an asset of the report": {"GET", "/report.js", b.door.token, "", "", 404},
	} {
		r := b.request(c.method, c.path, "")
		r.Header.Del("Cookie")
		if c.cookie != "" {
			r.AddCookie(&http.Cookie{Name: b.door.cookieName(), Value: c.cookie})
		}
		if c.origin != "" {
			r.Header.Set("Origin", c.origin)
		}
		r.Host = c.host
		got := b.send(r)
		policy := got.header.Get("Content-Security-Policy")
		if got.status != c.status || !strings.HasPrefix(policy, "default-src 'none'") || strings.Contains(policy, "unsafe") {
			t.Errorf("%s: %d under %q, want %d", name, got.status, policy, c.status)
		}
		if got.status != 200 && strings.Contains(got.body+got.header.Get("Set-Cookie"), b.door.token) {
			t.Errorf("%s: the refusal gives the token away", name)
		}
	}
	if len(b.store.State().Scenarios) != 2 {
		t.Error("a refused request has changed something")
	}
	cookie := b.call("GET", "/?token="+b.door.token, "").header.Get("Set-Cookie")
	if !strings.Contains(cookie, "HttpOnly") || !strings.Contains(cookie, "SameSite=Strict") || !strings.HasPrefix(b.door.address, "127.0.0.1:") {
		t.Errorf("%s sets %q", b.door.address, cookie)
	}
}
