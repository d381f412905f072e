package peer

import (
	"cmp"
	"context"
	"crypto/sha256"
	"embed"
	"fmt"
	"os"
	"path/filepath"
	"strings"
)

//go:embed drivers
var sources embed.FS

// library says how to compile against a peer.
type library struct {
	name     string // of the library, of the driver's source file, and for pkg-config
	packages string // Debian's
}

// driver returns the library's driver, which it compiles unless the cache has one that still runs.
func (l library) driver(ctx context.Context) (driver, error) {
	cache, err := os.UserCacheDir()
	if err != nil {
		return driver{}, fmt.Errorf("no folder for the %s driver: %w", l.name, err)
	}
	command := l.command(ctx)
	d := driver{path: filepath.Join(cache, "dikin", "peers", l.name+"-"+l.fingerprint(ctx, command))}
	if d.version, err = output(ctx, "", d.path, "version"); err == nil {
		return d, nil
	}
	if err := l.compile(ctx, d.path, command); err != nil {
		return driver{}, cmp.Or(ctx.Err(), err)
	}
	d.version, err = output(ctx, "", d.path, "version")
	return d, err
}

// command returns the compiler's command line. LEMON is all templates, so its speed depends on these flags.
func (l library) command(ctx context.Context) []string {
	// Debian's Ipopt lists libraries, such as -llapack, that its package does not bring and a shared library does not
	// need. Without pkg-config, the compiler's own paths may do.
	paths, _ := output(ctx, "", "pkg-config", "--cflags", "--libs-only-L", l.name)
	compiler := cmp.Or(strings.TrimSpace(os.Getenv("CXX")), "c++")
	return strings.Fields(fmt.Sprintf("%s -std=c++14 -O3 -march=native -DNDEBUG -w -o driver %s.cpp %s -l%[2]s",
		compiler, l.name, paths))
}

// fingerprint changes with the driver's source, the command line and the library's version.
func (l library) fingerprint(ctx context.Context, command []string) string {
	version, _ := output(ctx, "", "pkg-config", "--modversion", l.name)
	hash := sha256.New()
	fmt.Fprintln(hash, command, version)
	for _, name := range []string{"protocol.hpp", l.name + ".cpp"} {
		source, _ := sources.ReadFile("drivers/" + name)
		hash.Write(source)
	}
	return fmt.Sprintf("%x", hash.Sum(nil)[:8])
}

// compile works in a folder of its own, so that concurrent builds never see half a program.
func (l library) compile(ctx context.Context, path string, command []string) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
		return err
	}
	scratch, err := os.MkdirTemp(filepath.Dir(path), "build")
	if err != nil {
		return err
	}
	defer os.RemoveAll(scratch)
	if err := os.CopyFS(scratch, sources); err != nil {
		return err
	}
	folder := filepath.Join(scratch, "drivers")
	if _, err := output(ctx, folder, command[0], command[1:]...); err != nil {
		return missing(l.name, l.packages, err)
	}
	return os.Rename(filepath.Join(folder, "driver"), path)
}
