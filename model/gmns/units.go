package gmns

import (
	"fmt"
	"math"
	"strings"

	"github.com/dikin-go/dikin/internal/text"
)

// config is what config.csv says.
type config struct {
	name string
	// minutes turns a length over a speed into minutes. It is 0 unless both have units.
	minutes float64
	metres  float64 // in a unit of length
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
			c.minutes, c.metres = metres(length)/metresAMinute(speed), metres(length)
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

// straight returns the length of a short, straight link, or NaN unless the units and coordinates tell.
func (c config) straight(from, to [2]float64) float64 {
	if !c.degrees || c.metres == 0 {
		return math.NaN()
	}
	const radian, earthRadius = math.Pi / 180, 6_371_000
	east := (to[0] - from[0]) * math.Cos((from[1]+to[1])/2*radian)
	return math.Hypot(east, to[1]-from[1]) * radian * earthRadius / c.metres
}
