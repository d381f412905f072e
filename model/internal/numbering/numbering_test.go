package numbering

import (
	"slices"
	"testing"

	"github.com/dikin-go/dikin/model/traffic"
)

func TestNumbersKeepTheirNamesAndNeverClash(t *testing.T) {
	net := &traffic.Network{}
	names := []string{"7", "Mill", "07", "-2", "8", "Quay"}
	numbers := slices.Concat(Add(net, names[:4]), Add(net, names[4:]))
	if !slices.Equal(numbers, []int{7, 8, 9, -2, 10, 11}) {
		t.Fatalf("got %v", numbers)
	}
	for k, number := range numbers {
		if got := net.NodeName(number); got != names[k] {
			t.Errorf("node %d is called %q, want %q", number, got, names[k])
		}
	}
}
