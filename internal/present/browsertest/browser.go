// Package browsertest lets tests use a page as a person does, in headless Chromium.
package browsertest

import (
	"bufio"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"time"
)

// Browser drives one page of headless Chromium over the DevTools protocol, on a pipe.
type Browser struct {
	t       *testing.T
	in      *os.File
	out     *bufio.Reader
	session string
	last    int
}

// findBrowser skips the test if there is no browser, unless OTNPLAN_BROWSER names one.
func findBrowser(t *testing.T) string {
	t.Helper()
	if name := os.Getenv("OTNPLAN_BROWSER"); name != "" {
		return name
	}
	for _, name := range []string{"chromium", "chromium-browser", "google-chrome"} {
		if path, err := exec.LookPath(name); err == nil && runtime.GOOS != "windows" {
			return path
		}
	}
	t.Skip("the pages are not tested: there is no Chromium on PATH (or set OTNPLAN_BROWSER)")
	return ""
}

// Open starts a browser on a file. It ends with the test.
func Open(t *testing.T, page string) *Browser {
	t.Helper()
	return Visit(t, "file://"+filepath.ToSlash(page))
}

// Visit is Open for an address.
func Visit(t *testing.T, url string) *Browser {
	t.Helper()
	program := findBrowser(t)
	profile, err := os.MkdirTemp("", "otnplan-browser-")
	theirIn, in, errIn := os.Pipe()
	out, theirOut, errOut := os.Pipe()
	if err != nil || errIn != nil || errOut != nil {
		t.Fatal(err, errIn, errOut)
	}
	args := []string{
		"--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking", "--disable-component-update",
		"--disable-sync", "--remote-debugging-pipe", "--window-size=1400,2400", "--user-data-dir=" + profile,
	}
	if os.Geteuid() == 0 {
		args = append(args, "--no-sandbox") // Chromium does not start as root without it
	}
	ctx, cancel := context.WithTimeout(context.Background(), 6*time.Minute)
	cmd := exec.CommandContext(ctx, program, args...)
	cmd.ExtraFiles = []*os.File{theirIn, theirOut}
	if err := errors.Join(cmd.Start(), theirIn.Close(), theirOut.Close()); err != nil {
		cancel()
		t.Fatal(err)
	}
	t.Cleanup(func() { // closing the pipe ends the browser; what it leaves behind is no failure of the page
		_, _, _, _ = in.Close(), cmd.Wait(), out.Close(), os.RemoveAll(profile)
		cancel()
	})
	b := &Browser{t: t, in: in, out: bufio.NewReader(out)}
	target := b.Call("Target.createTarget", `{"url": "about:blank"}`).TargetID
	b.session = b.Call("Target.attachToTarget", fmt.Sprintf(`{"targetId": %q, "flatten": true}`, target)).SessionID
	b.Call("Runtime.enable", "{}")
	b.Call("Log.enable", "{}")
	b.Call("Emulation.setFocusEmulationEnabled", `{"enabled": true}`)
	b.Go(url)
	return b
}

// Go leaves the page, and loads an address afresh.
func (b *Browser) Go(url string) {
	b.t.Helper()
	for _, address := range []string{"about:blank", url} {
		b.Call("Page.navigate", fmt.Sprintf(`{"url": %s}`, quote(address)))
		b.Await(fmt.Sprintf(`document.readyState == "complete" && location.href.startsWith(%s)`, quote(address[:4])))
	}
}

// quote writes a text as JSON, and so as JavaScript.
func quote(s string) string {
	quoted, _ := json.Marshal(s) // a text can always be encoded
	return string(quoted)
}

// Reply is the answer to a command.
type Reply struct {
	TargetID, SessionID string
	Result              struct{ Value string }
	ExceptionDetails    json.RawMessage
}

// Call sends a command and waits for its reply. An error in the page's script fails the test, and so does a breach of its security policy.
func (b *Browser) Call(method, params string) Reply {
	b.t.Helper()
	b.last++
	if _, err := fmt.Fprintf(b.in, `{"id": %d, "sessionId": %q, "method": %q, "params": %s}`+"\x00", b.last, b.session, method, params); err != nil {
		b.t.Fatal(err)
	}
	for {
		data, err := b.out.ReadString(0)
		var message struct {
			ID     int
			Method string
			Result Reply
			Params struct{ Entry struct{ Source string } }
			Error  json.RawMessage
		}
		if err != nil || json.Unmarshal([]byte(strings.TrimSuffix(data, "\x00")), &message) != nil ||
			message.Error != nil || message.Result.ExceptionDetails != nil || message.Method == "Runtime.exceptionThrown" ||
			message.Params.Entry.Source == "security" {
			b.t.Fatalf("%s: %v %s", method, err, data)
		}
		if message.ID == b.last {
			return message.Result
		}
	}
}

// Eval returns the value of an expression in the page, as text.
func (b *Browser) Eval(expression string) string {
	b.t.Helper()
	return b.Call("Runtime.evaluate", `{"expression": `+quote("String("+expression+")")+`}`).Result.Value
}

// Await waits until an expression in the page is true.
func (b *Browser) Await(condition string) {
	b.t.Helper()
	deadline := time.Now().Add(2 * time.Minute)
	for b.Eval("Boolean("+condition+")") != "true" {
		if time.Now().After(deadline) {
			b.t.Fatalf("waited in vain for %s; the page reads:\n%s", condition, b.Eval("document.body.innerText"))
		}
		time.Sleep(25 * time.Millisecond)
	}
}
