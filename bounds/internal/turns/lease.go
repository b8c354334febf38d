package turns

import (
	"time"

	"github.com/pincer-timetabling/pincer/internal/memory"
)

const (
	// firstTenure is how long a job runs before it gives way to the queue: long enough to build a
	// model and prove the first points, which are the cheapest.
	firstTenure = time.Second
	// tenureGrowth lets every job run for as long as it needs in the end. It counts twice for an
	// essential job.
	tenureGrowth = 2
)

// lease is a job's standing with the rationer.
type lease struct {
	need      memory.Bytes  // as far as earlier runs have shown
	granted   memory.Bytes  // the most that this run has reserved at once
	refused   memory.Bytes  // the last reservation that it did not get
	began     time.Duration // on the job's clock, when this run did
	tenure    time.Duration
	queued    bool
	notBefore time.Time  // it may not start again sooner
	leaving   *departure // set from when it is told to give way until it has
}

// departure is how things stood when a job was told to give way.
type departure struct {
	held  memory.Bytes // by the process
	more  memory.Bytes // that the job wanted beyond what it held
	alone bool
}

// stint returns how long the job has run since it last started.
func (j *Job) stint() time.Duration { return j.Spent() - j.began }

// extendTenure gives a job that has given way longer next time.
func (j *Job) extendTenure() {
	next := j.stint() * tenureGrowth
	if j.Essential {
		next *= tenureGrowth
	}
	j.tenure = max(j.tenure, next)
}
