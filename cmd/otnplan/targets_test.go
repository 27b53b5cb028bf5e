package main

import (
	"os"
	"testing"

	"golang.org/x/tools/go/packages"
)

// This is the compiler's own check, on the module and all that it imports. It leaves out only the making of code, which takes a minute a target.
func TestEveryPackageTypeChecksForOtherSystems(t *testing.T) {
	for system, machine := range map[string]string{"darwin": "arm64", "windows": "amd64"} {
		config := &packages.Config{
			Context: t.Context(),
			Mode:    packages.NeedName | packages.NeedImports | packages.NeedDeps | packages.NeedSyntax | packages.NeedTypes | packages.NeedTypesSizes,
			Env:     append(os.Environ(), "GOOS="+system, "GOARCH="+machine, "CGO_ENABLED=0"),
		}
		loaded, err := packages.Load(config, "../../...")
		if err != nil || len(loaded) == 0 {
			t.Fatalf("%s: %d packages: %v", system, len(loaded), err)
		}
		for p := range packages.Postorder(loaded) {
			for _, fault := range p.Errors {
				t.Errorf("%s: %v", system, fault)
			}
		}
	}
}
