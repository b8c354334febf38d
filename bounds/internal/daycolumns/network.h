// The inner loops of a network, which network.go describes. They are in C for its compilers' vector
// instructions, and work on memory that Go owns.
#ifndef PINCER_NETWORK_H
#define PINCER_NETWORK_H

#include <stdbool.h>
#include <stdint.h>

enum {
  PATTERNS = 64,
  // MOST limits every amount, so that no sum overflows. What would pass it is dropped, which can
  // only lower the bound.
  MOST = 1 << 27,
  // OUT is the amount of a pattern that has left its node's domain.
  OUT = 6 * MOST,
};

typedef int32_t amounts[PATTERNS];

typedef struct {
  uint64_t domain;
  int32_t first, last; // its ends, the last one excluded
} node;

// end is a node's place in a join. The other two are in the order of their places.
typedef struct {
  int32_t nodes[2], ends[2];
  bool whole; // the place is that of the union
} end;

typedef struct {
  int64_t *bound;
  node *nodes;
  const end *ends;
  amounts *beliefs; // by node
  amounts *rests;   // by end, with a spare one on either side
  bool *stale;      // by end: whether its join has changed since the node last pulled from it
} network;

// pincer_network_pass visits nodes in one direction. It returns the node at which no plan below the
// limit was left, or -1.
int32_t pincer_network_pass(network n, const int32_t *nodes, int count, int64_t limit, bool backward);

// pincer_network_settle moves to the bound all that the nodes with one pattern cost, and the joins that
// have only such nodes. It reports whether their patterns fit together.
bool pincer_network_settle(network n, const int32_t *nodes, int count);

// pincer_network_gather pulls from all of a node's joins, with minima that are soft within 2^warmth, which is
// exact at zero. Beliefs may then be negative, until they are collected.
void pincer_network_gather(network n, int32_t v, int warmth);

// pincer_network_narrow drops a node's patterns outside a set, and collects: it moves the least belief to the bound.
void pincer_network_narrow(network n, int32_t v, uint64_t keep);

// pincer_network_spread collects, and then shares out a node's beliefs among all its joins.
void pincer_network_spread(network n, int32_t v);

#endif
