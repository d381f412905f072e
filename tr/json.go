package tr

import "github.com/dikin-go/dikin/internal/finitejson"

// MarshalJSON writes each field under its own name, with null for a NaN or an infinity.
//
// A struct that embeds a Result inherits this method, which writes none of that struct's other fields. To have them
// written, give the Result a field name.
func (r Result) MarshalJSON() ([]byte, error) { return finitejson.Marshal(r) }
