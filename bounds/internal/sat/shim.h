// A C face on the part of CaDiCaL's C++ interface that Pincer uses. CaDiCaL's own C interface
// lacks phases, and would cost a call from Go for every literal.
#ifndef PINCER_SAT_SHIM_H
#define PINCER_SAT_SHIM_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct pincer_sat pincer_sat;

const char *pincer_sat_version(void);
pincer_sat *pincer_sat_new(void);
void pincer_sat_free(pincer_sat *);
void pincer_sat_option(pincer_sat *, const char *name, int value);

// Starts a trace in binary DRAT, before the first clause.
void pincer_sat_trace(pincer_sat *);

// Returns the trace since the last call. It is valid until the solver is next used.
const char *pincer_sat_take_trace(pincer_sat *, size_t *size);

// Adds clauses, each ended by a zero.
void pincer_sat_add(pincer_sat *, const int32_t *literals, size_t count);

// Returns 10 (satisfiable), 20 (unsatisfiable) or 0. A negative limit on conflicts is no limit.
// The search calls pincerShouldStop(context) as it goes.
int pincer_sat_solve(pincer_sat *, const int32_t *assumptions, size_t count, int conflicts, uintptr_t context);

// Sets values[v] for each variable v from 1 up to but excluding count.
void pincer_sat_model(pincer_sat *, uint8_t *values, size_t count);

// Moves the failed assumptions to the front and returns their number.
size_t pincer_sat_core(pincer_sat *, int32_t *assumptions, size_t count);

// Forces the phases of decisions, or with force zero lets the solver choose again.
void pincer_sat_phase(pincer_sat *, const int32_t *literals, size_t count, int force);

#ifdef __cplusplus
}
#endif

#endif
