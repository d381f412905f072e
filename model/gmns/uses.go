package gmns

import (
	"maps"
	"slices"
	"strings"
)

// uses are the kinds of vehicle, and their groups. Each name is a class, in lower case.
type uses struct {
	sizes  map[string]float64 // of every name, or 0
	groups map[string][]string
	// allowed remembers each list's verdict on each class.
	allowed map[[2]string]bool
}

func readUses(f folder) (*uses, error) {
	u := &uses{map[string]float64{}, map[string][]string{}, map[[2]string]bool{}}
	err := f.optional("use_definition", []string{"use"}, func(r *row) error {
		u.sizes[strings.ToLower(r.id("use"))] = orElse(r.size("pce"), 0)
		return nil
	})
	if err != nil {
		return nil, err
	}
	return u, f.optional("use_group", []string{"use_group", "uses"}, func(r *row) error {
		u.groups[u.note(r.text("use_group"))] = strings.Split(u.note(r.text("uses")), ",")
		return nil
	})
}

// note returns a list in its plain form, and makes a class of each name in it.
func (u *uses) note(list string) string {
	var names []string
	for name := range strings.FieldsFuncSeq(strings.ToLower(list), func(c rune) bool { return c == ',' || c == ';' }) {
		if name = strings.TrimSpace(name); name != "" {
			names = append(names, name)
			u.sizes[name] += 0
		}
	}
	return strings.Join(names, ",")
}

func (u *uses) classes() []string {
	return slices.DeleteFunc(slices.Sorted(maps.Keys(u.sizes)), func(name string) bool { return name == "" })
}

// expand adds names, and all that their groups hold, to a set.
func (u *uses) expand(set map[string]bool, names []string) {
	for _, name := range names {
		if !set[name] {
			set[name] = true
			u.expand(set, u.groups[name])
		}
	}
}

// allow reports whether a list, which is empty for all, has a class. Trips without a class are ordinary cars, and a
// group needs each of its uses to be allowed.
func (u *uses) allow(list, class string) bool {
	if list == "" {
		return true
	}
	allowed, known := u.allowed[[2]string{list, class}]
	if known {
		return allowed
	}
	listed, members := map[string]bool{}, map[string]bool{}
	u.expand(listed, strings.Split(list, ","))
	if u.expand(members, []string{class}); class == "" {
		allowed = listed["auto"] || listed["car"] || listed["sov"]
	} else {
		allowed = !slices.ContainsFunc(slices.Collect(maps.Keys(members)), func(name string) bool {
			return u.groups[name] == nil && !listed[name]
		})
	}
	allowed = allowed || listed["all"] && u.groups["all"] == nil
	u.allowed[[2]string{list, class}] = allowed
	return allowed
}
