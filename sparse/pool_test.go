package sparse_test

import (
	"reflect"
	"slices"
	"testing"

	"github.com/dikin-go/dikin/sparse"
)

// Pool is an alias, so a method that its internal type exported would become public unseen.
func TestPoolHasOnlyItsDocumentedMethods(t *testing.T) {
	var names []string
	for method := range reflect.TypeFor[*sparse.Pool]().Methods() {
		names = append(names, method.Name)
	}
	if want := []string{"Close", "Threads"}; !slices.Equal(names, want) {
		t.Errorf("got %v, want %v", names, want)
	}
}
