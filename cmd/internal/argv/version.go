package argv

import (
	"runtime"
	"runtime/debug"
)

// Version returns the module's version, which the go command takes from the tag or commit that it builds.
func Version() string {
	release := "v0.0.0-devel" // with no number here, Pyomo would take Go's for ours
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" && info.Main.Version != "(devel)" {
		release = info.Main.Version
	}
	return release + " " + runtime.Version() + " " + runtime.GOOS + "/" + runtime.GOARCH
}
