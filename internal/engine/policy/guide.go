package policy

import (
	"cmp"
	"context"
	"runtime"

	"mathls/internal/engine/search"
)

// Guide ranks the moves of one request's searches.
type Guide struct {
	cpu *CPU
}

func NewGuide(device string, threads int) (*Guide, error) {
	return &Guide{cpu: NewCPU(cmp.Or(threads, runtime.GOMAXPROCS(0)))}, nil
}

func (g *Guide) score(_ context.Context, n *Network, batch []search.Features) [][]float32 {
	return g.cpu.Score(n, batch)
}
