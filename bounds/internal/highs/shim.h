// The part of HiGHS's C API that the package uses, reached through dlsym so that building needs
// neither HiGHS nor its headers. Indices are 32 bits wide, which pincer_highs_load checks.
#ifndef PINCER_HIGHS_SHIM_H
#define PINCER_HIGHS_SHIM_H

#include <stdint.h>

// PINCER_HIGHS_API lists each function as X(result, name, parameters, arguments).
#define PINCER_HIGHS_API(X)                                                                        \
  X(int, versionMajor, (void), ())                                                                 \
  X(int, versionMinor, (void), ())                                                                 \
  X(int, versionPatch, (void), ())                                                                 \
  X(void *, create, (void), ())                                                                    \
  X(int, run, (void *h), (h))                                                                      \
  X(int, clearSolver, (void *h), (h))                                                              \
  X(int, readModel, (void *h, const char *path), (h, path))                                        \
  X(int, getSizeofHighsInt, (void *h), (h))                                                        \
  X(int, getNumCol, (void *h), (h))                                                                \
  X(int, getNumNz, (void *h), (h))                                                                 \
  X(int, getNumRow, (void *h), (h))                                                                \
  X(int, getModelStatus, (void *h), (h))                                                           \
  X(double, getObjectiveValue, (void *h), (h))                                                     \
  X(int, getInt64InfoValue, (void *h, const char *name, int64_t *value), (h, name, value))         \
  X(int, getDoubleInfoValue, (void *h, const char *name, double *value), (h, name, value))         \
  X(int, setStringOptionValue, (void *h, const char *name, const char *value), (h, name, value))   \
  X(int, changeObjectiveOffset, (void *h, double offset), (h, offset))                             \
  X(int, changeColBounds, (void *h, int column, double lo, double up), (h, column, lo, up))        \
  X(int, changeRowBounds, (void *h, int row, double lo, double up), (h, row, lo, up))              \
  X(int, changeColsCostByRange, (void *h, int from, int to, double *cost), (h, from, to, cost))    \
  X(int, changeColsIntegralityByRange, (void *h, int from, int to, int *kind), (h, from, to, kind))\
  X(int, deleteColsBySet, (void *h, int count, int *set), (h, count, set))                         \
  X(int, addRows,                                                                                  \
    (void *h, int count, double *lo, double *up, int entries, int *start, int *index,              \
     double *value),                                                                               \
    (h, count, lo, up, entries, start, index, value))                                              \
  X(int, addCols,                                                                                  \
    (void *h, int count, double *cost, double *lo, double *up, int entries, int *start,            \
     int *index, double *value),                                                                   \
    (h, count, cost, lo, up, entries, start, index, value))                                        \
  X(int, getSolution, (void *h, double *value, double *reduced, double *activity, double *dual),   \
    (h, value, reduced, activity, dual))                                                           \
  X(int, setSolution, (void *h, double *value, double *activity, double *reduced, double *dual),   \
    (h, value, activity, reduced, dual))

#define X(result, name, parameters, arguments) result pincer_highs_##name parameters;
PINCER_HIGHS_API(X)
#undef X

// pincer_highs_load binds the functions to a library and returns 0, or describes the failure in
// problem and returns -1.
int pincer_highs_load(const char *path, char *problem, int size);

void pincer_highs_destroy(void *h);

// pincer_highs_listen routes a solver's callbacks to the Go listener with the given handle.
int pincer_highs_listen(void *h, uintptr_t listener);

#endif
