package loaded

import (
	"github.com/dikin-go/dikin/model"
	"github.com/dikin-go/dikin/model/commodity"
	"github.com/dikin-go/dikin/model/expr"
	"github.com/dikin-go/dikin/model/network"
	"github.com/dikin-go/dikin/model/traffic"
)

// Problem is a problem of any kind. One of its pointers is set.
type Problem struct {
	Network *network.Network
	Program *model.Program
	Traffic *traffic.Network
	Smooth  *expr.Program
	// Commodities is a network with demands by origin and destination.
	Commodities *commodity.Problem
	// Warning is anything doubtful that loading it showed, or is empty.
	Warning string
}
