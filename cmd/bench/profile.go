package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"runtime"

	"github.com/pkg/profile"
)

// startProfile returns the function that ends the profile and says how to view it. An empty kind means no profile.
func startProfile(kind, folder string, log io.Writer) (stop func(), err error) {
	var (
		mode   func(*profile.Profile)
		file   = kind + ".pprof"
		viewer = "pprof -top"
	)
	switch kind {
	case "":
		if folder != "" {
			return nil, errors.New("--profile-dir needs --profile")
		}
		return func() {}, nil
	case "cpu":
		mode, viewer = profile.CPUProfile, "pprof -tags"
	case "mem":
		mode = func(p *profile.Profile) {
			profile.MemProfile(p)       // only this sets a rate of sampling
			profile.MemProfileAllocs(p) // by the end nothing of a solve is still in use
		}
	case "block":
		mode = profile.BlockProfile
	case "trace":
		mode, file, viewer = profile.TraceProfile, "trace.out", "trace"
	default:
		return nil, fmt.Errorf("unknown profile %q: want one of cpu, mem, block, trace", kind)
	}
	// pkg/profile ends the process if it cannot create its file.
	folder = filepath.Clean(folder)
	path := filepath.Join(folder, file)
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return nil, err
	}
	if err := os.WriteFile(path, nil, 0o666); err != nil {
		return nil, err
	}
	// Its own handler for Ctrl-C would exit with status 0, and lose the results.
	running := profile.Start(mode, profile.ProfilePath(folder), profile.NoShutdownHook, profile.Quiet)
	return func() {
		if kind == "mem" {
			runtime.GC() // the profile is as of the last collection
		}
		running.Stop()
		fmt.Fprintf(log, "To view the profile: go tool %s %s\n", viewer, path)
	}, nil
}
