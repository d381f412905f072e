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
		"a threshold for throttling, and no hard limit": {map[string]string{
			"sys/fs/cgroup/memory.max":     "max\n",
			"sys/fs/cgroup/memory.high":    "600\n",
			"sys/fs/cgroup/memory.current": "100\n",
		}, 500},
		"a hard limit below that threshold": {map[string]string{
			"sys/fs/cgroup/memory.max":  "400\n",
			"sys/fs/cgroup/memory.high": "600\n",
		}, 400},
		"cached files with the first version of control groups": {map[string]string{
			"proc/meminfo": meminfo,
			"sys/fs/cgroup/memory/memory.limit_in_bytes": "1000\n",
			"sys/fs/cgroup/memory/memory.usage_in_bytes": "990\n",
			"sys/fs/cgroup/memory/memory.stat": "cache 1\nactive_file 1\n" +
				"total_inactive_file 500\ntotal_active_file 200\n",
		}, 710},
		"a service with a limit of its own": {map[string]string{
			"proc/self/cgroup":                                    "0::/system.slice/a.service\n",
			"sys/fs/cgroup/system.slice/memory.max":               "max\n",
			"sys/fs/cgroup/system.slice/a.service/memory.max":     "1000\n",
			"sys/fs/cgroup/system.slice/a.service/memory.current": "100\n",
			"sys/fs/cgroup/system.slice/b.service/memory.max":     "5\n",
		}, 900},
		"a service in a slice that others have filled": {map[string]string{
			"proc/self/cgroup":                                "0::/system.slice/a.service\n",
			"sys/fs/cgroup/system.slice/memory.max":           "5000\n",
			"sys/fs/cgroup/system.slice/memory.current":       "4700\n",
			"sys/fs/cgroup/system.slice/a.service/memory.max": "1000\n",
		}, 300},
		"a step of a batch job, with both versions mounted": {map[string]string{
			"proc/self/cgroup": "5:cpu,cpuacct:/other\n4:hugetlb,memory:/slurm/job_7/step_0\n0::/user.slice\n",
			"proc/self/mountinfo": "30 24 0:26 / /sys/fs/cgroup/unified rw shared:4 - cgroup2 cgroup2 rw\n" +
				"31 24 0:27 / /my\\040groups rw shared:5 - cgroup cgroup rw,hugetlb,memory\n" +
				"32 24 0:28 / /sys/fs/cgroup/cpu rw - cgroup cgroup rw,cpu,cpuacct\n",
			"my groups/other/memory.limit_in_bytes":              "5\n",
			"my groups/slurm/job_7/memory.limit_in_bytes":        "1000\n",
			"my groups/slurm/job_7/memory.usage_in_bytes":        "400\n",
			"my groups/slurm/job_7/step_0/memory.limit_in_bytes": "9223372036854771712\n",
		}, 600},
		"a container that mounts its own part": {map[string]string{
			"proc/self/cgroup":                                  "4:memory:/docker/abc/worker\n",
			"proc/self/mountinfo":                               "31 24 0:27 /docker/abc /sys/fs/cgroup/memory ro - cgroup cgroup rw,memory\n",
			"sys/fs/cgroup/memory/memory.limit_in_bytes":        "1000\n",
			"sys/fs/cgroup/memory/worker/memory.limit_in_bytes": "800\n",
		}, 800},
		"a group outside the namespace": {map[string]string{
			"proc/self/cgroup":               "0::/../other\n",
			"sys/fs/cgroup/other/memory.max": "5\n",
		}, assumed},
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
