package input

import (
	"errors"
	"fmt"

	"github.com/dikin-go/dikin/cmd/internal/argv"
)

// senseFlag returns a flag that overrides the sense of a program's objective.
func (o *Options) senseFlag(name string, maximize bool) argv.Flag {
	usage := "MPS, LP: minimise the objective, whatever the file says"
	if maximize {
		usage = "MPS, LP: maximise the objective, whatever the file says"
	}
	return argv.Flag{Name: name, Usage: usage, Set: func(value string) error {
		var on bool
		if err := argv.Switch(&on)(value); err != nil || !on {
			return err
		}
		if o.Maximize != nil && *o.Maximize != maximize {
			return errors.New("give only one of --maximize and --minimize")
		}
		o.Maximize = &maximize
		return nil
	}}
}

func (r *Reader) checkSense() error {
	if r.Maximize != nil && r.Detected != MPS && r.Detected != LP {
		return fmt.Errorf("--maximize and --minimize are for the mps and lp formats, and this file is read as %s", r.Detected)
	}
	return nil
}
