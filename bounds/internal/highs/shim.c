#include "shim.h"

#include <dlfcn.h>
#include <math.h>
#include <stdio.h>

#include "_cgo_export.h"

enum {
  simplex_interrupt = 1,
  ipm_interrupt = 2,
  mip_improving_solution = 4,
  mip_interrupt = 6,
};

// HiGHS's input structure has always begun with its interrupt flag, so int * stands for it. The
// output structure changes between versions and is read by name.
typedef void (*callback)(int kind, const char *message, const void *out, int *interrupt, void *user);

static void (*destroy)(void *h);
static int (*setCallback)(void *h, callback function, void *user);
static int (*startCallback)(void *h, int kind);
static const void *(*getCallbackDataOutItem)(const void *out, const char *name);

#define X(result, name, parameters, arguments) \
  static result(*name) parameters;             \
  result pincer_highs_##name parameters { return name arguments; }
PINCER_HIGHS_API(X)
#undef X

int pincer_highs_load(const char *path, char *problem, int size) {
  void *library = dlopen(path, RTLD_NOW | RTLD_LOCAL);
  if (!library) {
    snprintf(problem, size, "%s", dlerror());
    return -1;
  }
#define BIND(name)                                                                    \
  if (!(*(void **)&name = dlsym(library, "Highs_" #name))) {                          \
    snprintf(problem, size, "%s is not HiGHS or too old: no Highs_%s", path, #name);  \
    dlclose(library);                                                                 \
    return -1;                                                                        \
  }
#define X(result, name, parameters, arguments) BIND(name)
  PINCER_HIGHS_API(X)
  BIND(destroy)
  BIND(setCallback)
  BIND(startCallback)
  BIND(getCallbackDataOutItem)
  return 0;
}

void pincer_highs_destroy(void *h) { destroy(h); }

static double number(const void *out, const char *name) {
  const double *value = getCallbackDataOutItem(out, name);
  return value ? *value : NAN;
}

static void relay(int kind, const char *message, const void *out, int *interrupt, void *user) {
  (void)message;
  uintptr_t listener = (uintptr_t)user;
  if (kind == mip_improving_solution) {
    pincerHighsImproved(listener, number(out, "objective_function_value"),
                        (double *)getCallbackDataOutItem(out, "mip_solution"));
    if (interrupt) *interrupt = 0;  // HiGHS keeps the flag between calls and forbids it here
  } else if (interrupt) {
    *interrupt = pincerHighsPoll(listener, kind == mip_interrupt ? number(out, "mip_dual_bound") : NAN);
  }
}

int pincer_highs_listen(void *h, uintptr_t listener) {
  return setCallback(h, relay, (void *)listener) || startCallback(h, simplex_interrupt) ||
         startCallback(h, ipm_interrupt) || startCallback(h, mip_improving_solution) ||
         startCallback(h, mip_interrupt);
}
