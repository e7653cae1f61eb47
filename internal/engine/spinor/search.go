package spinor

import "mathls/internal/engine/search"

// SearchOptions returns the settings of a search from start, guided or not.
func SearchOptions(start search.State, rank search.Ranker) search.Options {
	o := search.Options{Rank: rank, Growth: search.Growth, Beam: 8, Branch: 4, Rollout: 6, Trust: 0.2, Patience: 100_000}
	if rank != nil {
		o.Patience = 5000
	}
	return o
}
