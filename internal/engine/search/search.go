package search

import (
	"cmp"
	"container/heap"
	"context"
	"math"
	"slices"
)

// Growth is the limit on new terms that the networks are trained with.
const Growth = 1

// Options shape a search. Its limits count states, not seconds, so that it
// gives the same result on every machine.
type Options struct {
	Rank     Ranker  // nil tries every move of a state
	Growth   int     // the most terms that one move may add
	Beam     int     // how many states are expanded together once a rollout has failed
	Branch   int     // how many ranked moves of a state are tried at a time
	Rollout  int     // how many steps the best-ranked moves are followed without a gain
	Trust    float64 // the terms that a move's surprise of one nat is worth
	Patience int     // the search stops after so many states without a gain
}

// Step is a move that was made, and its result.
type Step struct {
	Move Move
	Identity string
	Result   State
}

// Outcome is the smallest state that a search saw.
type Outcome struct {
	Best    State
	Steps   []Step
	Found   int // how many states were visited until Best was
	Visited int
}

// node is a visited state. It returns to the frontier while it has untried moves.
type node struct {
	state    State
	parent   *node
	move     Move
	serial   int
	surprise float64 // of the moves since the last one that helped
	priority float64
	ranked   bool
	untried  []choice
}

type choice struct {
	Move
	surprise float32 // minus the logarithm of its probability
}

type searcher struct {
	Options
	seen     map[uint64]struct{}
	frontier frontier
	best     *node
}

// Run looks for the smallest state that moves lead to. It follows the
// best-ranked move while that pays, then backtracks to the most promising
// states so far. It never visits a state twice. When ctx ends it returns the
// best so far; an error is the ranker's.
func Run(ctx context.Context, start State, options Options) (Outcome, error) {
	s := &searcher{Options: options, seen: map[uint64]struct{}{start.Hash(): {}}, best: &node{state: start}}
	lead, fruitless, width := s.best, 0, 1
	for ctx.Err() == nil && s.best.state.Terms() > 0 && len(s.seen)-s.best.serial < s.Patience {
		beam := s.fill(lead, width)
		if len(beam) == 0 {
			break
		}
		if err := s.rank(ctx, beam); err != nil {
			if ctx.Err() != nil {
				break
			}
			return Outcome{}, err
		}
		before := s.best
		lead = s.expand(ctx, beam[0], true)
		for _, n := range beam[1:] {
			s.expand(ctx, n, false)
		}
		if fruitless++; s.best != before {
			fruitless = 0
		}
		if lead != nil && fruitless > s.Rollout {
			heap.Push(&s.frontier, lead)
			lead = nil
		}
		if lead == nil {
			fruitless, width = 0, min(width+1, s.Beam)
		}
	}
	return s.outcome(), nil
}

// fill returns the lead, if there is one, and the best of the frontier.
func (s *searcher) fill(lead *node, width int) (beam []*node) {
	if lead != nil {
		beam = append(beam, lead)
	}
	for len(beam) < width && len(s.frontier) > 0 {
		beam = append(beam, heap.Pop(&s.frontier).(*node))
	}
	return beam
}

// keptMoves bounds the memory of a ranked state.
const keptMoves = 48

// rank lists the moves of the states that are new to the beam, best first.
func (s *searcher) rank(ctx context.Context, beam []*node) error {
	var fresh []*node
	var states []State
	var moves [][]Move
	for _, n := range beam {
		if n.ranked {
			continue
		}
		n.ranked = true
		if legal := n.state.Moves(s.Growth); len(legal) > 0 {
			fresh, states, moves = append(fresh, n), append(states, n.state), append(moves, legal)
		}
	}
	for i, n := range fresh {
		n.untried = make([]choice, len(moves[i]))
		for k, move := range moves[i] {
			n.untried[k].Move = move
		}
	}
	if s.Rank == nil || len(fresh) == 0 {
		return nil
	}
	logits, err := s.Rank(ctx, states, moves)
	if err != nil {
		return err
	}
	for i, n := range fresh {
		total := logSumExp(logits[i])
		for k, logit := range logits[i] {
			n.untried[k].surprise = total - logit
		}
		slices.SortFunc(n.untried, func(a, b choice) int { return cmp.Compare(a.surprise, b.surprise) })
		n.untried = slices.Clone(n.untried[:min(len(n.untried), keptMoves)])
	}
	return nil
}

func logSumExp(logits []float32) float32 {
	top, sum := slices.Max(logits), 0.0
	for _, logit := range logits {
		if logit-top > -12 {
			sum += math.Exp(float64(logit - top))
		}
	}
	return top + float32(math.Log(sum))
}

// expand tries the next moves of n. If n leads a rollout, its first new child
// is returned to lead on; every other child joins the frontier.
func (s *searcher) expand(ctx context.Context, n *node, leads bool) (lead *node) {
	for made := 0; len(n.untried) > 0 && (s.Rank == nil || made < s.Branch) && ctx.Err() == nil; {
		child := s.visit(n, n.untried[0])
		n.untried = n.untried[1:]
		if child == nil {
			continue
		}
		if made++; made == 1 && leads && s.Rank != nil {
			lead = child
		} else {
			heap.Push(&s.frontier, child)
		}
	}
	if len(n.untried) == 0 {
		n.untried = nil
	} else {
		n.priority = n.state.Promise() + s.Trust*(n.surprise+float64(n.untried[0].surprise)) + float64(n.untried[0].Growth)
		heap.Push(&s.frontier, n)
	}
	return lead
}

// visit makes a move, unless it grows the sum too much or closes a cycle.
func (s *searcher) visit(parent *node, c choice) *node {
	state := parent.state.Apply(c.Move)
	if state == nil || state.Terms() > parent.state.Terms()+s.Growth {
		return nil
	}
	if _, seen := s.seen[state.Hash()]; seen {
		return nil
	}
	child := &node{state: state, parent: parent, move: c.Move, serial: len(s.seen)}
	s.seen[state.Hash()] = struct{}{}
	if state.Terms() >= parent.state.Terms() {
		child.surprise = parent.surprise/2 + float64(c.surprise)
	}
	child.priority = state.Promise() + s.Trust*child.surprise
	if state.Size() < s.best.state.Size() {
		s.best = child
	}
	return child
}

func (s *searcher) outcome() Outcome {
	o := Outcome{Best: s.best.state, Found: s.best.serial, Visited: len(s.seen) - 1}
	for n := s.best; n.parent != nil; n = n.parent {
		o.Steps = append(o.Steps, Step{n.move, n.parent.state.Describe(n.move), n.state})
	}
	slices.Reverse(o.Steps)
	return o
}

// frontier is a heap of the states that have moves left, oldest first among equals.
type frontier []*node

func (f frontier) Len() int      { return len(f) }
func (f frontier) Swap(i, j int) { f[i], f[j] = f[j], f[i] }
func (f *frontier) Push(n any)   { *f = append(*f, n.(*node)) }

func (f frontier) Less(i, j int) bool {
	return f[i].priority < f[j].priority || f[i].priority == f[j].priority && f[i].serial < f[j].serial
}

func (f *frontier) Pop() any {
	last := (*f)[len(*f)-1]
	*f = (*f)[:len(*f)-1]
	return last
}
