package input

import (
	"bytes"
	"regexp"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/otnplan/otnplan/internal/text"
)

var (
	declaredEncoding = regexp.MustCompile(`^\s*<\?xml[^>]*encoding\s*=\s*["']([^"']+)["']`)
	codeFence        = regexp.MustCompile("^\\s*```\\w*\n")
	webPage          = regexp.MustCompile(`(?is)^\s*(<\?xml[^>]*>\s*)?(<!--.*?-->\s*)*<(!doctype\s+html|html|head|body|meta|script)[\s>]`)
)

// signatures are the beginnings of files that hold no readable text.
var signatures = []struct{ prefix, advice string }{
	{"\x1f\x8b", "this is a gzip archive; unpack it first"},
	{"PK\x03\x04", "this is a zip archive or a workbook, where text is expected"},
	{"\xd0\xcf\x11\xe0", "this is an old .xls workbook or a password-protected Office file; save it as .xlsx without a password, or as CSV"},
	{"%PDF-", "this is a PDF document, not a data file"},
	{"version https://git-lfs", "this is a Git LFS pointer, not the data; fetch the real file"},
}

// Decode is the one place where bytes become text: UTF-8, with \n for line ends.
func Decode(f *File, notes *Notes) (string, error) {
	at, data := Place{File: f.Name}, f.Data
	if len(data) > MaxFileBytes {
		return "", TooLarge(f.Name)
	}
	for _, s := range signatures {
		if bytes.HasPrefix(data, []byte(s.prefix)) {
			return "", at.Errorf("%s", s.advice)
		}
	}
	enc := wideEncoding(data)
	if enc == nil && !utf8.Valid(data) {
		data = bytes.TrimPrefix(data, []byte("\xef\xbb\xbf"))
		if enc = legacyEncoding(data); enc == nil {
			var err error
			if data, err = decodeUndeclared(data, at, notes); err != nil {
				return "", err
			}
		}
	}
	if enc != nil {
		var err error
		if data, err = enc.NewDecoder().Bytes(data); err != nil {
			return "", at.Errorf("the text cannot be decoded: %v", err)
		}
	}
	content := strings.TrimRight(strings.TrimLeft(string(data), "\ufeff"), "\x00\x1a")
	if strings.Contains(content, "\r") {
		content = strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n").Replace(content)
	}
	fence := codeFence.FindString(Head(content))
	if fence != "" { // pasted from Markdown; the line numbers stay
		content = strings.Repeat("\n", strings.Count(fence, "\n")) + strings.TrimSuffix(strings.TrimRight(content[len(fence):], " \n"), "```")
	}
	switch {
	case strings.TrimSpace(content) == "":
		return "", at.Errorf("the file is empty")
	case strings.Contains(content, "\x00"):
		return "", at.Errorf("this is a binary file, not text")
	case webPage.MatchString(Head(content)):
		return "", at.Errorf("this is a web page (HTML), not the data; download the raw file")
	}
	return content, nil
}

// Head returns enough of a text to recognise its format.
func Head(content string) string { return content[:min(len(content), 16<<10)] }

// wideEncoding recognises UTF-16 and UTF-32, by a byte-order mark or by the
// zero bytes of the first characters.
func wideEncoding(data []byte) encoding.Encoding {
	has := func(prefix string) bool { return bytes.HasPrefix(data, []byte(prefix)) }
	var zeros [2]int
	sample := data[:min(len(data), 256)]
	for i, b := range sample {
		if b == 0 {
			zeros[i%2]++
		}
	}
	switch {
	case has("\xff\xfe\x00\x00"):
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)
	case has("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)
	case has("\xff\xfe"), zeros[1] > len(sample)/8 && zeros[0] < zeros[1]/4:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case has("\xfe\xff"), zeros[0] > len(sample)/8 && zeros[1] < zeros[0]/4:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	return nil
}

// decodeUndeclared reads text that is not valid UTF-8 and names no encoding: as
// UTF-8 with stray Windows-1252 bytes if it is mostly that, else as Windows-1252.
// Long runs of high bytes are another script's code page, which cannot be guessed.
func decodeUndeclared(data []byte, at Place, notes *Notes) ([]byte, error) {
	const longestInLatin = 4
	valid, stray := 0, 0
	for rest := data; len(rest) > 0; {
		r, size := utf8.DecodeRune(rest)
		if rest = rest[size:]; size > 1 {
			valid++
		} else if r == utf8.RuneError {
			stray++
		}
	}
	mixed, run := valid >= stray, 0
	out := make([]byte, 0, len(data)+2*stray)
	for i := 0; i < len(data); i++ {
		if _, size := utf8.DecodeRune(data[i:]); data[i] < utf8.RuneSelf || (mixed && size > 1) {
			out, i, run = append(out, data[i:i+size]...), i+size-1, 0
			continue
		}
		if run++; run > longestInLatin && !bytes.Contains(data, []byte{0}) {
			at.Line = 1 + bytes.Count(data[:i], []byte("\n"))
			return nil, at.Errorf("the text is neither UTF-8 nor Windows-1252, and its code page cannot be told; save it as UTF-8")
		}
		out = utf8.AppendRune(out, charmap.Windows1252.DecodeByte(data[i]))
	}
	if mixed {
		notes.Addf("%s is UTF-8 but for %s, read as Windows-1252", at.File, text.Count(stray, "byte"))
	} else {
		notes.Addf("%s is not UTF-8; it was read as Windows-1252 (save it as UTF-8 if names look wrong)", at.File)
	}
	return out, nil
}

// legacyEncoding returns the code page that an XML file declares, if any.
func legacyEncoding(data []byte) encoding.Encoding {
	match := declaredEncoding.FindSubmatch(data[:min(len(data), 512)])
	if match == nil || bytes.HasPrefix(bytes.ToLower(match[1]), []byte("utf")) {
		return nil
	}
	enc, err := htmlindex.Get(string(match[1]))
	if err != nil {
		return nil
	}
	return enc
}
