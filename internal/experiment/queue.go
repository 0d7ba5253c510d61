package experiment

import (
	"maps"
	"slices"
	"sync"

	"github.com/condg/condg/internal/store"
)

// queue hands out the grid one job at a time, and passes finished runs on in
// the grid's order. It holds jobs back while too many runs wait for an earlier one.
type queue struct {
	mutex   sync.Mutex
	changed sync.Cond

	list *jobList

	sink                      Sink
	workers, total, maxBytes  int
	issued, finished, written int
	waiting                   map[int]store.Line
	waitingBytes              int
	stopped                   bool

	// scratch is the folder for what traces cannot keep in memory.
	scratch string
	// underWay holds a guess at the share done of each unfinished trace, and solves counts the solves of all traces.
	underWay map[int]float64
	solves   int
}

func newQueue(plan *Plan, sink Sink, workers, maxBytes int) *queue {
	q := &queue{
		list: plan.jobs(nil), total: plan.Manifest.Runs(), sink: sink, workers: workers, maxBytes: maxBytes,
		waiting: map[int]store.Line{}, underWay: map[int]float64{},
	}
	q.changed.L = &q.mutex
	return q
}

// take gives a job to a worker that has the given number unfinished. It never
// waits, because the run that all others wait for may be one of those.
func (q *queue) take(held int) (job, bool) {
	q.mutex.Lock()
	defer q.mutex.Unlock()
	// Without this, a worker that batches would take all of a small grid.
	hasItsShare := held*q.workers >= q.total-q.finished
	if q.over() || q.backedUp() || hasItsShare {
		return job{}, false
	}
	next, _ := q.list.next()
	next.position = q.issued
	q.issued++
	return next, true
}

// await blocks a worker that holds no job until there is one, and reports
// false if there never will be.
func (q *queue) await() bool {
	q.mutex.Lock()
	defer q.mutex.Unlock()
	for q.backedUp() && !q.over() {
		q.changed.Wait()
	}
	return !q.over()
}

func (q *queue) over() bool     { return q.stopped || q.issued == q.total }
func (q *queue) backedUp() bool { return q.waitingBytes > q.maxBytes }

func (q *queue) finish(position int, line store.Line) error {
	q.mutex.Lock()
	defer q.mutex.Unlock()
	defer q.changed.Broadcast()
	q.finished++
	delete(q.underWay, position)
	q.waiting[position] = line
	q.waitingBytes += line.Size()
	for {
		line, ready := q.waiting[q.written]
		if !ready {
			return nil
		}
		delete(q.waiting, q.written)
		q.waitingBytes -= line.Size()
		q.written++
		if err := q.sink.Append(line); err != nil {
			return err
		}
	}
}

// advance notes one more solve of a trace.
func (q *queue) advance(position int, share float64) {
	q.mutex.Lock()
	defer q.mutex.Unlock()
	q.underWay[position] = share
	q.solves++
}

// flush saves what has been passed on, and says how far the grid is.
func (q *queue) flush() (Progress, error) {
	q.mutex.Lock()
	defer q.mutex.Unlock()
	done := float64(q.finished)
	for _, share := range q.underWay {
		done += share
	}
	return Progress{Finished: q.finished, Solves: q.solves, Share: done / float64(q.total)}, q.sink.Flush()
}

func (q *queue) stop() {
	q.mutex.Lock()
	defer q.mutex.Unlock()
	q.stopped = true
	q.changed.Broadcast()
}

// drain, once the workers have ended, passes on the runs that wait for an abandoned one.
func (q *queue) drain() error {
	for _, position := range slices.Sorted(maps.Keys(q.waiting)) {
		if err := q.sink.Append(q.waiting[position]); err != nil {
			return err
		}
	}
	return nil
}
