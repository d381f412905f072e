package peer

import (
	"context"
	"errors"
	"fmt"
	"os/exec"
	"strings"
	"time"
)

// killDelay bounds the wait for a killed process's children to let go of its output.
const killDelay = 200 * time.Millisecond

// output runs a command in a folder and returns what it printed.
func output(ctx context.Context, folder, name string, args ...string) (string, error) {
	cmd := exec.CommandContext(ctx, name, args...)
	cmd.Dir = folder
	return capture(cmd)
}

// capture runs a command. If that fails, the error quotes the first of its complaints.
func capture(cmd *exec.Cmd) (string, error) {
	cmd.WaitDelay = killDelay
	printed, err := cmd.Output()
	if exit, ok := errors.AsType[*exec.ExitError](err); ok && len(exit.Stderr) > 0 {
		first, _, _ := strings.Cut(strings.TrimSpace(string(exit.Stderr)), "\n")
		err = fmt.Errorf("%w: %s", err, first)
	}
	return strings.TrimSpace(string(printed)), err
}
