#include "shim.h"

#include <cadical.hpp>
#include <cstdio>
#include <cstdlib>

extern "C" int pincerShouldStop(uintptr_t context);

struct pincer_sat : CaDiCaL::Terminator {
  CaDiCaL::Solver solver;
  uintptr_t context = 0;
  unsigned polls = 0;
  FILE *trace = nullptr;
  char *traced = nullptr;
  size_t traced_size = 0;

  // CaDiCaL polls every few decisions; only one poll in this many crosses into Go.
  static const unsigned polls_per_call = 32;

  bool terminate() override { return ++polls % polls_per_call == 0 && pincerShouldStop(context); }
};

const char *pincer_sat_version(void) { return CaDiCaL::Solver::version(); }

pincer_sat *pincer_sat_new(void) {
  pincer_sat *sat = new pincer_sat;
  sat->solver.set("quiet", 1);
  sat->solver.connect_terminator(sat);
  return sat;
}

void pincer_sat_free(pincer_sat *sat) {
  sat->solver.disconnect_terminator();
  if (sat->trace) {
    sat->solver.close_proof_trace();
    fclose(sat->trace);
    free(sat->traced);
  }
  delete sat;
}

void pincer_sat_trace(pincer_sat *sat) {
  sat->trace = open_memstream(&sat->traced, &sat->traced_size);
  sat->solver.trace_proof(sat->trace, "memory");
}

const char *pincer_sat_take_trace(pincer_sat *sat, size_t *size) {
  sat->solver.flush_proof_trace();
  fflush(sat->trace);
  *size = ftell(sat->trace);
  rewind(sat->trace);
  return sat->traced;
}

void pincer_sat_option(pincer_sat *sat, const char *name, int value) { sat->solver.set(name, value); }

void pincer_sat_add(pincer_sat *sat, const int32_t *literals, size_t count) {
  for (size_t i = 0; i < count; i++) sat->solver.add(literals[i]);
}

int pincer_sat_solve(pincer_sat *sat, const int32_t *assumptions, size_t count, int conflicts, uintptr_t context) {
  for (size_t i = 0; i < count; i++) sat->solver.assume(assumptions[i]);
  sat->solver.limit("conflicts", conflicts);
  sat->context = context;
  return sat->solver.solve();
}

void pincer_sat_model(pincer_sat *sat, uint8_t *values, size_t count) {
  const size_t known = sat->solver.vars();
  for (size_t v = 1; v < count; v++) values[v] = v <= known && sat->solver.val(v) > 0;
}

size_t pincer_sat_core(pincer_sat *sat, int32_t *assumptions, size_t count) {
  size_t failed = 0;
  for (size_t i = 0; i < count; i++)
    if (sat->solver.failed(assumptions[i])) assumptions[failed++] = assumptions[i];
  return failed;
}

void pincer_sat_phase(pincer_sat *sat, const int32_t *literals, size_t count, int force) {
  for (size_t i = 0; i < count; i++) {
    if (force)
      sat->solver.phase(literals[i]);
    else
      sat->solver.unphase(literals[i]);
  }
}
