package network

import "github.com/dikin-go/dikin/internal/finitejson"

// MarshalJSON writes each field under its own name, those of the embedded result too, with null for a NaN or an infinity.
func (r Result) MarshalJSON() ([]byte, error) { return finitejson.Marshal(r) }
