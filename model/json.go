package model

import "github.com/dikin-go/dikin/internal/finitejson"

// MarshalJSON writes each field of the embedded result under its own name, with null for a NaN or an infinity.
func (r Result) MarshalJSON() ([]byte, error) { return finitejson.Marshal(r) }
