package bounds

import (
	"context"
	"io"

	"github.com/pincer-timetabling/pincer/bounds/internal/certify"
	"github.com/pincer-timetabling/pincer/host"
)

// Certify writes a proof in VeriPB's format of as much of a result's bound as it can, or that there is no
// timetable. It is much quicker if the bound has a [Prover]'s outline. The proof is about the model that
// pincer --certificate writes beside it.
//
// The context's deadline ends the search, and what is proved by then is still written. Cancelling it ends all.
func Certify(ctx context.Context, result *host.Result, proof io.Writer) (*host.Certificate, error) {
	return certify.Write(ctx, result, proof)
}
