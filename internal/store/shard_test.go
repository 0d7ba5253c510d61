package store

import (
	"slices"
	"strings"
	"testing"
)

func TestShardsDealEveryStartOnceAndEvenly(t *testing.T) {
	for _, starts := range []int{1, 2, 7, 100} {
		for count := 1; count < 12; count++ {
			manifest := testManifest(starts)
			var dealt []int
			for index := 1; index <= count; index++ {
				manifest.Shard = &Shard{index, count}
				share := manifest.Share(&manifest.Problems[0], testMethod)
				if share.Count != starts/count && share.Count != (starts+count-1)/count {
					t.Errorf("%s has %d of %d starts", manifest.Shard, share.Count, starts)
				}
				for k := range share.Count {
					dealt = append(dealt, share.Start(k))
					if testManifest(1000).Problems[0].ShardOf(testMethod, share.Start(k), count) != index {
						t.Errorf("start %d leaves %s when starts are raised", share.Start(k), manifest.Shard)
					}
				}
			}
			if slices.Sort(dealt); len(slices.Compact(dealt)) != starts || dealt[starts-1] != starts {
				t.Errorf("%d shards have the starts %v", count, dealt)
			}
		}
	}
}

func TestBadShardsAreRefused(t *testing.T) {
	for _, text := range []string{"", "1", "0/2", "3/2", "1/0", "-1/-1", "1/2/3", "a/b", "1/99999999999"} {
		if _, err := ParseShard(text); err == nil {
			t.Errorf("%q was taken", text)
		}
	}
}

func TestCompareSeesBackendsButNotTheirPaths(t *testing.T) {
	build := func(oracle, version, path string) *Manifest {
		m := tracedManifest(oracle)
		m.Problems[0].AutoOracle, m.Oracles = oracle, []Oracle{{Name: oracle, Version: version, Command: []string{path}}}
		return m
	}
	earlier := build("clp", "1", "/a/clp")
	if found := Compare(earlier, build("clp", "1", "/b/clp")); len(found) > 0 {
		t.Error(found)
	}
	for want, later := range map[string]*Manifest{`version "2"`: build("clp", "2", "/a/clp"), "auto chooses glpk": build("glpk", "1", "/a/glpk")} {
		if found := Compare(earlier, later); len(found) != 1 || found[0].Kind != Changed || !strings.Contains(found[0].Text, want) {
			t.Errorf("got %v, want %s", found, want)
		}
	}
}
