package gmns

import (
	"fmt"
	"strings"

	"github.com/dikin-go/dikin/internal/text"
)

// config is what config.csv says.
type config struct {
	name string
	// minutes turns a length over a speed into minutes. It is 0 unless both have units.
	minutes float64
	degrees bool
}

func readConfig(f folder) (c config, err error) {
	err = f.optional("config", nil, func(r *row) error {
		c.name, c.degrees = r.id("dataset_name"), strings.HasSuffix(r.text("crs"), "4326")
		length, speed := r.text("long_length"), r.text("speed")
		switch {
		case length == "" || speed == "":
		case metres(length) == 0:
			return fmt.Errorf("the long_length %s is not mile, km, meter or foot", text.Quote(length))
		case metresAMinute(speed) == 0:
			return fmt.Errorf("the speed %s is not mph, kph, m/s or ft/s", text.Quote(speed))
		default:
			c.minutes = metres(length) / metresAMinute(speed)
		}
		return nil
	})
	return c, err
}

// metres returns the size of a unit of length, or 0.
func metres(unit string) float64 {
	switch strings.TrimSuffix(strings.ToLower(strings.TrimSpace(unit)), "s") {
	case "mile", "mi":
		return 1609.344
	case "km", "kilometer", "kilometre":
		return 1000
	case "m", "meter", "metre":
		return 1
	case "foot", "feet", "ft":
		return 0.3048
	}
	return 0
}

// metresAMinute returns the size of a unit of speed, or 0.
func metresAMinute(unit string) float64 {
	unit = strings.NewReplacer("mph", "mi/h", "kmph", "km/h", "kph", "km/h", "kmh", "km/h", "mps", "m/s", "fps", "ft/s", " per ", "/").
		Replace(strings.ToLower(unit))
	switch length, time, _ := strings.Cut(unit, "/"); strings.TrimSpace(time) {
	case "h", "hr", "hour":
		return metres(length) / 60
	case "s", "sec", "second":
		return metres(length) * 60
	}
	return 0
}
