package tntp_test

import (
	"strings"
	"testing"

	"github.com/dikin-go/dikin/model/tntp"
)

func TestBlanksOnAClosedLink(t *testing.T) {
	const head, open = "<NUMBER OF LINKS> 2\n", "\t1\t2\t100\t1\t5\t0.15\t4\t0\t0\t1\t;\n"
	for _, blanks := range []string{"0\t\t0.15\t4", "\t\t\t", "1\t \t0.15\t4"} {
		closed := "\t2\t1\t0\t" + blanks + "\t0\t0\t1\t;\n"
		for k, links := range []string{closed + open, open + closed} {
			net, err := tntp.Read(t.Context(), strings.NewReader(head+links), nil)
			if err != nil || !net.Links[k].Closed() || net.Links[1-k].FreeFlowTime != 5 {
				t.Errorf("%q: got %+v, %v", links, net, err)
			}
		}
		wide := strings.Replace(closed, "\t0\t", "\t9\t", 1)
		if _, err := tntp.Read(t.Context(), strings.NewReader(head+open+wide), nil); err == nil {
			t.Errorf("%q was read, though its capacity is not 0", wide)
		}
	}
}
