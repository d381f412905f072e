package argv

import (
	"runtime"
	"runtime/debug"
)

// Version returns the module's version, which the go command takes from the tag or commit that it builds.
func Version() string {
	release := "(devel)"
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		release = info.Main.Version
	}
	return release + " " + runtime.Version() + " " + runtime.GOOS + "/" + runtime.GOARCH
}
