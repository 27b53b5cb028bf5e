package browsertest

import (
	"fmt"
	"strings"
)

// Each action waits for its element, and for the page to be no longer busy.

// settled returns the expression for an element, once that is there.
func (b *Browser) settled(element string) string {
	b.t.Helper()
	b.Await(`!document.querySelector("[aria-busy=true]") && ` + element)
	return element
}

func bySelector(selector string) string { return "document.querySelector(" + quote(selector) + ")" }

// Click presses the real mouse on the middle of an element, so what lies on top gets it.
func (b *Browser) Click(selector string) {
	b.t.Helper()
	b.click(bySelector(selector))
}

func (b *Browser) click(element string) {
	b.t.Helper()
	at := b.Eval(fmt.Sprintf(`(e => { e.scrollIntoView({block: "center"}); const r = e.getBoundingClientRect();
		return '"x": ' + (r.x + r.width / 2) + ', "y": ' + (r.y + r.height / 2); })(%s)`, b.settled(element)))
	for _, kind := range []string{"mousePressed", "mouseReleased"} {
		b.Call("Input.dispatchMouseEvent", fmt.Sprintf(`{"type": %q, "button": "left", "clickCount": 1, %s}`, kind, at))
	}
}

// byText finds the first of some elements whose text, or label, begins so.
func byText(selector, text string) string {
	return fmt.Sprintf(`[...document.querySelectorAll(%s)].find(e => (e.ariaLabel ?? e.labels?.[0]?.textContent ?? e.textContent).trim().startsWith(%s))`,
		quote(selector), quote(text))
}

// Press clicks a button, a link, a check box or a row by the beginning of its text.
func (b *Browser) Press(text string) {
	b.t.Helper()
	b.click(byText("button:enabled, a, input[type=checkbox], tr[tabindex]", text))
}

// Link returns the address of a link with some text.
func (b *Browser) Link(text string) string {
	b.t.Helper()
	return b.Eval(b.settled(byText("a", text)) + ".href")
}

// Type replaces what a labelled input holds. It leaves the focus there.
func (b *Browser) Type(label, text string) {
	b.t.Helper()
	b.Eval(fmt.Sprintf(`(e => { e.focus(); e.select(); })(%s)`, b.settled(byText("input", label))))
	b.Call("Input.insertText", `{"text": `+quote(text)+`}`)
}

// Choose picks, from a labelled list, the last option whose text begins so.
func (b *Browser) Choose(label, option string) {
	b.t.Helper()
	found := fmt.Sprintf(`[...%s?.options ?? []].findLast(o => o.text.startsWith(%s))`, byText("select", label), quote(option))
	b.Eval(fmt.Sprintf(`(o => { const list = o.parentElement; list.focus(); o.selected = true; list.dispatchEvent(new Event("change", {bubbles: true})); })(%s)`,
		b.settled(found)))
}

// Key presses one by its name, such as Enter, ArrowLeft, + or Control+z.
func (b *Browser) Key(name string) {
	b.t.Helper()
	const control = 2
	key, withControl := strings.CutPrefix(name, "Control+")
	modifiers, text := 0, map[string]string{"Enter": "\r"}[key]
	if withControl {
		modifiers = control
	}
	code := map[string]int{"Enter": 13, "Tab": 9, "Escape": 27}[key]
	b.settled("true")
	for _, kind := range []string{"keyDown", "keyUp"} {
		b.Call("Input.dispatchKeyEvent", fmt.Sprintf(`{"type": %q, "key": %q, "text": %q, "windowsVirtualKeyCode": %d, "modifiers": %d}`, kind, key, text, code, modifiers))
	}
}

// Drop drags files from the disk onto the page, at a share of its width from the left.
func (b *Browser) Drop(across float64, paths ...string) {
	b.t.Helper()
	var quoted []string
	for _, path := range paths {
		quoted = append(quoted, quote(path))
	}
	b.settled(bySelector(".drop"))
	x := b.Eval(fmt.Sprint("innerWidth * ", across))
	for _, kind := range []string{"dragEnter", "dragOver", "dragOver", "drop"} {
		b.Call("Input.dispatchDragEvent", fmt.Sprintf(`{"type": %q, "x": %s, "y": 300, "data": {"items": [], "files": [%s], "dragOperationsMask": 1}}`,
			kind, x, strings.Join(quoted, ", ")))
		if kind != "drop" {
			b.Await(bySelector(".drop:not([hidden])"))
		}
	}
}

// Read returns the text of an element.
func (b *Browser) Read(selector string) string {
	b.t.Helper()
	return b.Eval(b.settled(bySelector(selector)) + ".textContent")
}

// See waits until an element has some text in it.
func (b *Browser) See(selector, text string) {
	b.t.Helper()
	b.settled(fmt.Sprintf(`[...document.querySelectorAll(%s)].some(e => e.textContent.includes(%s))`, quote(selector), quote(text)))
}
