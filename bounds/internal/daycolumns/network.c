#include "network.h"

// Each entry point is compiled, with all that it calls, for each width of vector.
#if defined(__x86_64__) && defined(__GLIBC__)
#define VECTORISED __attribute__((target_clones("avx512f", "avx2", "default")))
#else
#define VECTORISED
#endif
#define INLINE static inline __attribute__((always_inline))
#define EACH(p) for (int p = 0; p < PATTERNS; p++)

enum { HARD = -1 };
static const int64_t no_limit = INT64_MAX / 2;

// barred[0][q] is OUT for the patterns that overlap q, and barred[1][q] for those that do not hold it.
static _Alignas(64) amounts barred[2][PATTERNS];
static _Alignas(64) uint32_t bit[32];

__attribute__((constructor)) static void tabulate(void) {
  EACH(q) {
    bit[q % 32] = 1u << q % 32;
    EACH(p) {
      barred[0][q][p] = (p & q) == 0 ? 0 : OUT;
      barred[1][q][p] = (p & q) == q ? 0 : OUT;
    }
  }
}

INLINE int32_t min(int32_t a, int32_t b) { return a < b ? a : b; }
INLINE int32_t max(int32_t a, int32_t b) { return a > b ? a : b; }

// soft_min dips below the minimum where a and b are within 2^warmth, so that an ascent does not stall at a tie.
INLINE int32_t soft_min(int32_t a, int32_t b, int warmth) {
  if (warmth == HARD) return min(a, b);
  int32_t near = max((1 << warmth) - __builtin_abs(a - b), 0);
  return min(a, b) - (near * near >> (warmth + 2));
}

INLINE bool is_open(network n, int32_t v) { return n.nodes[v].domain & (n.nodes[v].domain - 1); }

INLINE void touch(network n, int32_t e) { n.stale[n.ends[e].ends[0]] = n.stale[n.ends[e].ends[1]] = true; }

// pull moves to a node no more than the least that each of its patterns costs in a join. The union of disjoint
// patterns is their sum, so each pattern q of one other node lines up the third's amounts by a shift.
INLINE void pull(network n, int32_t v, int32_t e, int warmth) {
  const end *at = &n.ends[e];
  uint64_t domains[2] = {n.nodes[at->nodes[0]].domain, n.nodes[at->nodes[1]].domain};
  int side = at->whole && __builtin_popcountll(domains[1]) < __builtin_popcountll(domains[0]);
  const int32_t *other = n.rests[at->ends[side]], *third = n.rests[at->ends[!side]];
  amounts least;
  EACH(p) least[p] = OUT;
  for (uint64_t set = domains[side]; set; set &= set - 1) {
    int q = __builtin_ctzll(set);
    const int32_t *shifted = at->whole ? third - q : third + q, *bar = barred[at->whole][q];
    EACH(p) least[p] = soft_min(least[p], other[q] + shifted[p] + bar[p], warmth);
  }
  int32_t *restrict own = n.rests[e], *restrict belief = n.beliefs[v];
  EACH(p) {
    bool out = (belief[p] == OUT) | (least[p] > OUT / 2);
    int32_t left = max(min(-least[p], MOST), -MOST), gained = min(belief[p] + own[p] - left, MOST);
    belief[p] = out ? OUT : gained;
    own[p] = out ? OUT : left;
  }
  n.stale[e] = false;
}

// collect moves a node's least belief to the bound, and drops the patterns that would take that to the
// limit. It reports whether any is left.
INLINE bool collect(network n, int32_t v, int64_t limit) {
  int32_t *restrict belief = n.beliefs[v], least = OUT;
  EACH(p) least = min(least, belief[p]);
  if (least == OUT || (*n.bound += least) >= limit) return false;
  int32_t slack = limit - *n.bound > 2 * MOST ? 2 * MOST : limit - *n.bound;
  EACH(p) belief[p] = belief[p] - least < slack ? min(belief[p] - least, MOST) : OUT;
  uint32_t low = 0, high = 0;
  for (int p = 0; p < 32; p++) {
    low |= -(belief[p] != OUT) & bit[p];
    high |= -(belief[32 + p] != OUT) & bit[p];
  }
  uint64_t domain = (uint64_t)high << 32 | low;
  if (domain != n.nodes[v].domain) {
    n.nodes[v].domain = domain;
    for (int32_t e = n.nodes[v].first, last = n.nodes[v].last; e < last; e++) {
      int32_t *restrict own = n.rests[e];
      EACH(p) own[p] = belief[p] == OUT ? OUT : own[p];
      touch(n, e);
    }
  }
  return true;
}

// push moves one of so many equal shares of a node's beliefs into each of some joins.
INLINE void push(network n, int32_t v, const int32_t *ends, int count, int shares) {
  int32_t *restrict belief = n.beliefs[v];
  amounts share;
  EACH(p) share[p] = belief[p] == OUT ? 0 : belief[p];
  if (shares > 1) {
    float fraction = 0.99999f / shares; // so that rounding never takes more than there is
    EACH(p) share[p] = (int32_t)(fraction * share[p]);
  }
  EACH(p) belief[p] -= share[p] * count;
  for (int i = 0; i < count; i++) {
    int32_t *restrict own = n.rests[ends[i]];
    EACH(p) own[p] = own[p] == OUT ? OUT : min(own[p] + share[p], MOST);
    touch(n, ends[i]);
  }
}

// visit pulls from a node's joins, collects, and pushes on to the joins that have an open node still to
// come, as in sequential reweighted message passing.
INLINE bool visit(network n, int32_t v, int64_t limit, bool backward) {
  node at = n.nodes[v];
  int32_t onward[at.last - at.first + 1];
  int count = 0, behind = 0;
  for (int32_t e = at.first; e < at.last; e++) {
    if (n.stale[e]) pull(n, v, e, HARD);
    bool ahead = false, any = false;
    for (int i = 0; i < 2; i++) {
      int32_t other = n.ends[e].nodes[i];
      any |= is_open(n, other);
      ahead |= is_open(n, other) & ((other > v) != backward);
    }
    onward[count] = e;
    count += ahead;
    behind += any & !ahead;
  }
  if (!collect(n, v, limit)) return false;
  if (count > 0 && is_open(n, v)) push(n, v, onward, count, max(count, behind));
  return true;
}

VECTORISED int32_t pincer_network_pass(network n, const int32_t *nodes, int count, int64_t limit, bool backward) {
  for (int i = 0; i < count; i++) {
    int32_t v = nodes[backward ? count - 1 - i : i];
    if (!visit(n, v, limit, backward)) return v;
  }
  return -1;
}

VECTORISED bool pincer_network_settle(network n, const int32_t *nodes, int count) {
  for (int i = 0; i < count; i++) {
    int32_t v = nodes[i];
    if (is_open(n, v)) continue;
    for (int32_t e = n.nodes[v].first; e < n.nodes[v].last; e++) {
      if (n.stale[e] && !is_open(n, n.ends[e].nodes[0]) && !is_open(n, n.ends[e].nodes[1])) pull(n, v, e, HARD);
    }
    if (!collect(n, v, no_limit)) return false;
  }
  return true;
}

VECTORISED void pincer_network_gather(network n, int32_t v, int warmth) {
  for (int32_t e = n.nodes[v].first; e < n.nodes[v].last; e++) {
    pull(n, v, e, warmth & 15); // the mask tells the compiler that it is not HARD
    n.stale[e] = true;
  }
}

VECTORISED void pincer_network_narrow(network n, int32_t v, uint64_t keep) {
  EACH(p) n.beliefs[v][p] = keep >> p & 1 ? n.beliefs[v][p] : OUT;
  collect(n, v, no_limit);
}

VECTORISED void pincer_network_spread(network n, int32_t v) {
  int count = n.nodes[v].last - n.nodes[v].first;
  int32_t ends[count + 1];
  for (int i = 0; i < count; i++) ends[i] = n.nodes[v].first + i;
  if (collect(n, v, no_limit) && count > 0) push(n, v, ends, count, count);
}
