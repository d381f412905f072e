package memory

import (
	"io/fs"
	"math"
	"path"
	"slices"
	"strings"
)

// hierarchy describes one version of Linux's control groups.
type hierarchy struct {
	fileSystem string
	controller string // empty in the second version, which has one hierarchy for all
	usualMount string
	// The names of a group's files, and what precedes a count that includes its descendants in memory.stat.
	limits           []string
	used, statPrefix string
}

// freeInGroups returns the least that the process's control groups and their ancestors have left.
func freeInGroups(root fs.FS) int64 {
	free := int64(math.MaxInt64)
	for _, h := range []hierarchy{
		// Beyond memory.high a process is not killed, but is slowed almost to a stop.
		{"cgroup2", "", "/sys/fs/cgroup", []string{"memory.max", "memory.high"}, "memory.current", "\n"},
		{"cgroup", "memory", "/sys/fs/cgroup/memory", []string{"memory.limit_in_bytes"}, "memory.usage_in_bytes", "\ntotal_"},
	} {
		mount, group := h.locate(root)
		for ; ; group = path.Dir(group) {
			free = min(free, h.freeIn(root, path.Join(".", mount, group)))
			if group == "/" {
				break
			}
		}
	}
	return free
}

// locate returns where the hierarchy is mounted, and the absolute path of the process's group within that mount.
func (h hierarchy) locate(root fs.FS) (mount, group string) {
	mount, group = h.usualMount, h.ownGroup(root)
	own := group
	table, _ := fs.ReadFile(root, "proc/self/mountinfo")
	unescape := strings.NewReplacer(`\040`, " ", `\011`, "\t", `\012`, "\n", `\134`, `\`)
	for line := range strings.Lines(string(table)) {
		before, after, _ := strings.Cut(line, " - ")
		place, kind := strings.Fields(before), strings.Fields(after)
		if len(place) < 5 || len(kind) < 3 || kind[0] != h.fileSystem || h.controller != "" && !h.isAmong(kind[2]) {
			continue
		}
		// A container often mounts only its own part of the hierarchy. A later mount may hide an earlier one.
		top := strings.TrimSuffix(unescape.Replace(place[3]), "/")
		if below, ok := strings.CutPrefix(own+"/", top+"/"); ok {
			mount, group = unescape.Replace(place[4]), path.Join("/", below)
		}
	}
	return mount, group
}

// ownGroup returns the path of the process's group, or the top if that is unknown or outside its namespace.
func (h hierarchy) ownGroup(root fs.FS) string {
	table, _ := fs.ReadFile(root, "proc/self/cgroup")
	for line := range strings.SplitSeq(string(table), "\n") {
		fields := strings.SplitN(line, ":", 3)
		if len(fields) == 3 && h.isAmong(fields[1]) && !strings.HasPrefix(fields[2]+"/", "/../") {
			return path.Join("/", fields[2])
		}
	}
	return "/"
}

func (h hierarchy) isAmong(controllers string) bool {
	return slices.Contains(strings.Split(controllers, ","), h.controller)
}

// freeIn returns what the group in a folder has left.
func (h hierarchy) freeIn(root fs.FS, folder string) int64 {
	limit := int64(math.MaxInt64)
	for _, name := range h.limits {
		if n, ok := number(root, path.Join(folder, name), ""); ok {
			limit = min(limit, n)
		}
	}
	if limit == math.MaxInt64 {
		return limit
	}
	// Cached files count as used, and in time fill any limit, but the kernel gives them up on demand.
	stat := path.Join(folder, "memory.stat")
	used, _ := number(root, path.Join(folder, h.used), "")
	active, _ := number(root, stat, h.statPrefix+"active_file ")
	inactive, _ := number(root, stat, h.statPrefix+"inactive_file ")
	return limit - max(used-active-inactive, 0)
}
