package native

import "math"

// violation is a row past a side, or a basic column past a bound.
type violation struct {
	// row is −1 for the column in basic place b.
	row, b int
	// side is +1 past the upper side and −1 past the lower.
	side float64
	// amount is 0 if nothing is violated; size is what it rounds against.
	amount, size float64
}

// pricing picks the largest violation, or a random one to break a cycle.
type pricing struct {
	*simplex
	shuffle bool
	extent  float64
	best    violation
	score   float64
}

func (s *simplex) price(shuffle bool) violation {
	p := pricing{simplex: s, shuffle: shuffle, extent: s.extent()}
	for b := 1; b < len(s.basic); b++ {
		c := s.basic[b]
		p.offer(-1, b, 1, s.z[c]-s.upper[c])
		p.offer(-1, b, -1, s.lower[c]-s.z[c])
	}
	for id := len(s.objectives); id < s.firstPiece; id++ {
		if s.place[id] < 0 {
			p.offer(id, 0, 1, s.excess(id, 1))
			p.offer(id, 0, -1, s.excess(id, -1))
		}
	}
	for i, lift := range s.lift {
		if lift > 0 {
			p.offerObjective(i)
		}
	}
	if i := p.best.row; p.best.amount > 0 && i >= 0 && s.isObjective(i) {
		s.refreshKeys(i)
	}
	return p.best
}

// offerObjective offers the pieces of a binding objective. Those of any other
// cost nothing to rekey, so they only count towards that objective's value.
func (p *pricing) offerObjective(i int) {
	binds, hidden := p.place[i] >= 0, 0.0
	for t := p.objectives[i].firstTerm; t < p.objectives[i].endTerm; t++ {
		term, key, above := &p.terms[t], p.activity[p.key[t]], 0.0
		for id := term.from; id < term.to; id++ {
			if amount := p.activity[id] - key; amount > above && p.place[id] < 0 {
				above = amount
				if binds {
					p.offer(id, 0, 1, amount)
				}
			}
		}
		hidden += term.weight * above
	}
	if !binds {
		p.offer(i, 0, 1, p.excess(i, 1)+hidden/p.divisor[i])
	}
}

func (p *pricing) offer(row, b int, side, amount float64) {
	if amount > 0 && (amount > p.score || p.shuffle) {
		p.weigh(violation{row: row, b: b, side: side, amount: amount})
	}
}

func (p *pricing) weigh(v violation) {
	if v.row >= 0 {
		v.size = p.extent + p.magnitude(v.row)
	} else {
		v.size = p.extent + math.Abs(p.z[p.basic[v.b]])
	}
	if v.amount <= p.relative*v.size+p.floor {
		return
	}
	score := v.amount
	if p.shuffle {
		score = 1 + p.uniform()
	}
	if score > p.score {
		p.best, p.score = v, score
	}
}

// refreshKeys makes the largest piece the key of each term of an objective that does not bind.
func (s *simplex) refreshKeys(i int) {
	for t := s.objectives[i].firstTerm; t < s.objectives[i].endTerm; t++ {
		largest := s.key[t]
		for id := s.terms[t].from; id < s.terms[t].to; id++ {
			if s.activity[id] > s.activity[largest] {
				largest = id
			}
		}
		if largest != s.key[t] {
			s.rekey(largest)
		}
	}
}
