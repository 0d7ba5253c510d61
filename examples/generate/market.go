package main

import "math/rand/v2"

const (
	assets, perSector, months = 20, 5, 100
	// Standard deviations of the monthly factors, in percent.
	marketRisk, sectorRisk = 3.0, 2.0
)

// market is a factor model of monthly returns in percent: one factor for the
// whole market, one for each sector, and each asset's own noise.
type market struct {
	assets, sectors     []string
	mean, beta, ownRisk []float64
	returns             [][]float64
}

func newMarket() *market {
	random := rand.New(rand.NewPCG(1, 1))
	m := &market{sectors: []string{"energy", "finance", "health", "tech"}}
	for _, sector := range m.sectors {
		m.assets = append(m.assets, numbered(sector, perSector)...)
	}
	for range assets {
		beta := 0.5 + random.Float64()
		m.beta, m.ownRisk = append(m.beta, beta), append(m.ownRisk, 2+3*random.Float64())
		m.mean = append(m.mean, 0.7*beta+0.15*random.NormFloat64())
	}
	for range months {
		m.returns = append(m.returns, m.draw(random))
	}
	return m
}

func (m *market) draw(random *rand.Rand) []float64 {
	returns := make([]float64, assets)
	whole, sector := marketRisk*random.NormFloat64(), 0.0
	for j := range returns {
		if j%perSector == 0 {
			sector = sectorRisk * random.NormFloat64()
		}
		returns[j] = m.mean[j] + m.beta[j]*whole + sector + m.ownRisk[j]*random.NormFloat64()
	}
	return returns
}

func (m *market) covariance(i, j int) float64 {
	value := m.beta[i]*m.beta[j]*marketRisk*marketRisk + membership(i/perSector, j)*sectorRisk*sectorRisk
	if i == j {
		value += m.ownRisk[i] * m.ownRisk[i]
	}
	return value
}

func membership(sector, asset int) float64 {
	if asset/perSector == sector {
		return 1
	}
	return 0
}
