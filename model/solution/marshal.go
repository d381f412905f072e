package solution

import "bytes"

// MarshalJSON returns what [WriteJSON] writes, for [Read] to read.
func (s File) MarshalJSON() ([]byte, error) {
	var text bytes.Buffer
	err := WriteJSON(&text, &s)
	return text.Bytes(), err
}
