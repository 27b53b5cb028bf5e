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
	t.Skip("the report's clicks are not tested: there is no Chromium on PATH (or set OTNPLAN_BROWSER)")
	return ""
}

// Open starts a browser on a file. It ends with the test.
func Open(t *testing.T, page string) *Browser {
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
	ctx, cancel := context.WithTimeout(context.Background(), 2*time.Minute)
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
	b.Call("Page.navigate", fmt.Sprintf(`{"url": %q}`, "file://"+filepath.ToSlash(page)))
	for b.Eval(`document.readyState + location.protocol`) != "completefile:" {
		time.Sleep(20 * time.Millisecond)
	}
	return b
}

// Reply is the answer to a command.
type Reply struct {
	TargetID, SessionID string
	Result              struct{ Value string }
	ExceptionDetails    json.RawMessage
}

// Call sends a command and waits for its reply. An error in the page's script fails the test.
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
			Error  json.RawMessage
		}
		if err != nil || json.Unmarshal([]byte(strings.TrimSuffix(data, "\x00")), &message) != nil ||
			message.Error != nil || message.Result.ExceptionDetails != nil || message.Method == "Runtime.exceptionThrown" {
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
	quoted, err := json.Marshal("String(" + expression + ")")
	if err != nil {
		b.t.Fatal(err)
	}
	return b.Call("Runtime.evaluate", `{"expression": `+string(quoted)+`}`).Result.Value
}

// Click presses the real mouse on the middle of an element, so what lies on top gets it.
func (b *Browser) Click(selector string) {
	b.t.Helper()
	at := b.Eval(fmt.Sprintf(`(e => { e.scrollIntoView({block: "center"}); const r = e.getBoundingClientRect();
		return '"x": ' + (r.x + r.width / 2) + ', "y": ' + (r.y + r.height / 2); })(document.querySelector(%q))`, selector))
	for _, kind := range []string{"mousePressed", "mouseReleased"} {
		b.Call("Input.dispatchMouseEvent", fmt.Sprintf(`{"type": %q, "button": "left", "clickCount": 1, %s}`, kind, at))
	}
}
