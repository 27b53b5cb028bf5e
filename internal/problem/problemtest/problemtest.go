// Package problemtest numbers instances for tests.
package problemtest

import (
	"testing"

	"github.com/otnplan/otnplan/internal/problem"
	"github.com/otnplan/otnplan/model"
)

// New is problem.New, and fails the test on an error.
func New(t testing.TB, in *model.Instance, policy model.Policy) *problem.Problem {
	t.Helper()
	p, err := problem.New(t.Context(), in, policy)
	if err != nil {
		t.Fatal(err)
	}
	return p
}
