//go:build !wasm

package clock

func yield() {}
