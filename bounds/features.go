package bounds

import "github.com/pincer-timetabling/pincer/internal/features"

// Features declares that the prover knows all that a problem may have; see [host.Bounder].
func (Prover) Features() []string { return features.All() }
