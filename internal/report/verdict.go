package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/condg/condg/internal/store"
	"github.com/condg/condg/internal/text"
)

// contest sets the levels of one factor, such as the step rules, against each other.
type contest struct {
	levels []string
	// matches each hold a result for every level, on one problem and with all else equal.
	matches  [][]*result
	problems int
	last     *problem
}

// contests has one entry for each set of levels that met, the largest first.
func (a *analysis) contests(f factor) []*contest {
	var all []*contest
	for _, p := range a.started {
		for _, match := range p.matches(f) {
			var levels []string
			for _, r := range match {
				levels = append(levels, *f.of(&r.Method))
			}
			k := slices.IndexFunc(all, func(c *contest) bool { return slices.Equal(c.levels, levels) })
			if k < 0 {
				k, all = len(all), append(all, &contest{levels: levels})
			}
			c := all[k]
			if c.matches = append(c.matches, match); c.last != p {
				c.last = p
				c.problems++
			}
		}
	}
	slices.SortStableFunc(all, func(x, y *contest) int { return cmp.Compare(y.problems, x.problems) })
	return all
}

// matches groups the results that differ only in f, each group by the names of its levels.
func (p *problem) matches(f factor) [][]*result {
	var groups [][]*result
	index := map[store.Method]int{}
	for _, r := range p.results {
		rest := r.Method
		*f.of(&rest) = ""
		if _, seen := index[rest]; !seen {
			index[rest], groups = len(groups), append(groups, nil)
		}
		groups[index[rest]] = append(groups[index[rest]], r)
	}
	for _, group := range groups {
		slices.SortFunc(group, func(x, y *result) int { return cmp.Compare(*f.of(&x.Method), *f.of(&y.Method)) })
	}
	return slices.DeleteFunc(groups, func(group []*result) bool { return len(group) < 2 })
}

// score counts, for each level, the matches in which it was best, and those in which it alone was.
func (c *contest) score(m measure) (best, alone []int, ties, unsolved int) {
	best, alone = make([]int, len(c.levels)), make([]int, len(c.levels))
	for _, match := range c.matches {
		winners := m.best(match)
		for _, r := range winners {
			best[slices.Index(match, r)]++
		}
		switch len(winners) {
		case 0:
			unsolved++
		case 1:
			alone[slices.Index(match, winners[0])]++
		default:
			ties++
		}
	}
	return best, alone, ties, unsolved
}

// converged counts a level's runs over all matches.
func (c *contest) converged(level int) (converged, runs int) {
	for _, match := range c.matches {
		converged, runs = converged+match[level].converged(), runs+match[level].Runs
	}
	return converged, runs
}

// leaders are the levels that were best most often, among those that are reliable over the whole contest.
func (c *contest) leaders(best []int) (leaders []int) {
	shares := make([]float64, len(c.levels))
	for k := range shares {
		converged, runs := c.converged(k)
		shares[k] = float64(converged) / float64(runs)
	}
	most := 1
	for k, share := range shares {
		if share < leastReliability*slices.Max(shares) || best[k] < most {
			continue
		}
		if best[k] > most {
			most, leaders = best[k], nil
		}
		leaders = append(leaders, k)
	}
	return leaders
}

func (c *contest) verdict(m measure) string {
	best, alone, ties, unsolved := c.score(m)
	leaders := c.leaders(best)
	switch {
	case unsolved == len(c.matches):
		return fmt.Sprintf("On %s there is no winner: none converged from most starts.", m.name)
	case len(leaders) == 0:
		return fmt.Sprintf("On %s there is no winner: the quickest converged less often than a rival.", m.name)
	case len(leaders) > 1:
		names := mapped(leaders, func(k int) string { return c.levels[k] })
		return fmt.Sprintf("On %s, %s tie: each was best or joint best in %d of %s.", m.name, text.Listed(names), best[leaders[0]], c.extent())
	}
	winner := leaders[0]
	var rest []string
	if joint := best[winner] - alone[winner]; joint > 0 {
		rest = append(rest, fmt.Sprintf("%d of those tied", joint))
		ties -= joint
	}
	for k, level := range c.levels {
		switch {
		case k == winner:
		case best[k] >= best[winner]:
			rest = append(rest, fmt.Sprintf("%s was best in %d but converged less often", level, best[k]))
		case alone[k] > 0:
			rest = append(rest, fmt.Sprintf("%s won %d", level, alone[k]))
		}
	}
	if ties > 0 {
		rest = append(rest, fmt.Sprintf("others tied in %d", ties))
	}
	if unsolved > 0 {
		rest = append(rest, fmt.Sprintf("in %d none converged from most starts", unsolved))
	}
	text := fmt.Sprintf("On %s, %s won: best in %d of %s", m.name, c.levels[winner], best[winner], c.extent())
	if len(rest) > 0 {
		text += " (" + strings.Join(rest, "; ") + ")"
	}
	return text + "." + c.margins(m, winner)
}

func (c *contest) extent() string {
	if len(c.matches) == c.problems {
		return text.Counted(c.problems, "problem")
	}
	return text.Counted(len(c.matches), "comparison") + " on " + text.Counted(c.problems, "problem")
}

// margins gives the geometric mean of each rival's cost over the winner's.
func (c *contest) margins(m measure, winner int) string {
	var parts []string
	for k, level := range c.levels {
		sum, count := 0.0, 0
		for _, match := range c.matches {
			ours, theirs := match[winner], match[k]
			if k != winner && ours.solved() && theirs.solved() && m.of(ours) > 0 && m.of(theirs) > 0 {
				sum += math.Log(m.of(theirs) / m.of(ours))
				count++
			}
		}
		if count > 0 {
			parts = append(parts, fmt.Sprintf("%s took %s×", level, rounded(math.Exp(sum/float64(count)))))
		}
	}
	if len(parts) == 0 {
		return ""
	}
	return fmt.Sprintf(" Where both converged, %s its %s.", text.Listed(parts), m.name)
}

// reliability is empty if every run converged.
func (c *contest) reliability() string {
	var parts []string
	perfect := true
	for k, level := range c.levels {
		converged, runs := c.converged(k)
		perfect = perfect && converged == runs
		parts = append(parts, fmt.Sprintf("%s %d of %d", level, converged, runs))
	}
	if perfect {
		return ""
	}
	return "Runs that converged: " + strings.Join(parts, ", ") + "."
}

// verdicts says which step rule, variant and backend won.
func (a *analysis) verdicts() []finding {
	const mostContests = 3
	var findings []finding
	var fixed []string
	for _, f := range factors() {
		contests := a.contests(f)
		for _, c := range contests[:min(len(contests), mostContests)] {
			// Backends solve the same subproblems, so time is what tells them apart.
			lines := []string{c.verdict(byIterations()), c.verdict(byTime()), c.reliability()}
			if f.name == "Backend" {
				lines = lines[1:]
			}
			if len(contests) > 1 {
				lines[0] = "Among " + text.Listed(c.levels) + ":\n" + lines[0]
			}
			findings = append(findings, finding{f.name, strings.TrimSpace(strings.Join(lines, "\n"))})
		}
		if len(contests) == 0 {
			fixed = append(fixed, strings.ToLower(f.name)+" ("+text.Listed(a.levels(f))+")")
		}
	}
	if len(fixed) > 0 {
		findings = append(findings, finding{"Not compared", "No problem ran with more than one " + strings.Join(fixed, " or ") + "."})
	}
	return findings
}

func (a *analysis) levels(f factor) (levels []string) {
	for _, method := range a.methods {
		if level := *f.of(&method); !slices.Contains(levels, level) {
			levels = append(levels, level)
		}
	}
	return levels
}
