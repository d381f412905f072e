package memory

import (
	"testing"
	"testing/fstest"
)

func TestFreeMemory(t *testing.T) {
	const meminfo = "MemTotal: 900 kB\nMemAvailable: 100 kB\n"
	for name, c := range map[string]struct {
		files map[string]string
		want  int64
	}{
		"unknown system": {nil, assumed},
		"no limits": {map[string]string{
			"proc/meminfo":             meminfo,
			"proc/self/limits":         "Max address space unlimited unlimited bytes\n",
			"sys/fs/cgroup/memory.max": "max\n",
		}, 100 << 10},
		"address space": {map[string]string{
			"proc/meminfo":     meminfo,
			"proc/self/limits": "Max address space 5000 unlimited bytes\n",
			"proc/self/status": "VmSize: 2 kB\n",
		}, 5000 - 2048},
		"container full of cached files": {map[string]string{
			"proc/meminfo":                 meminfo,
			"sys/fs/cgroup/memory.max":     "1000\n",
			"sys/fs/cgroup/memory.current": "990\n",
			"sys/fs/cgroup/memory.stat":    "anon 290\nfile 700\ninactive_file 500\nactive_file 200\n",
		}, 710},
		"the same with the first version of control groups": {map[string]string{
			"proc/meminfo": meminfo,
			"sys/fs/cgroup/memory/memory.limit_in_bytes": "1000\n",
			"sys/fs/cgroup/memory/memory.usage_in_bytes": "990\n",
			"sys/fs/cgroup/memory/memory.stat": "cache 1\nactive_file 1\n" +
				"total_inactive_file 500\ntotal_active_file 200\n",
		}, 710},
	} {
		root := fstest.MapFS{}
		for path, content := range c.files {
			root[path] = &fstest.MapFile{Data: []byte(content)}
		}
		if got := freeIn(root); got != c.want {
			t.Errorf("%s: %d bytes, want %d", name, got, c.want)
		}
	}
}
