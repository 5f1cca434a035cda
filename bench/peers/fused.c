// Each workload as one loop, fused by hand and vectorised by the compiler:
// Philox4x32-10, 52-bit uniforms, and Box-Muller on glibc's vector functions.
// Its results depend on the compiler and the processor.
//
// Usage: fused asian|heston PATHS
// Prints the price, then the wall and processor seconds.
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#define BLOCK 256
#define STEPS 64
#define DT (1.0 / STEPS)
#define GROWTH (1 + 0.05 * DT)
#define EACH_PATH for (int p = 0; p < BLOCK; p++)

// Eight 32-bit words, each in the low half of a lane.
typedef uint64_t lanes __attribute__((vector_size(64)));

#ifdef __AVX512F__
#include <immintrin.h>
static inline lanes widen(lanes x, uint32_t m) { return (lanes)_mm512_mul_epu32((__m512i)x, _mm512_set1_epi32(m)); }
#else
static inline lanes widen(lanes x, uint32_t m) { return (x & UINT32_MAX) * m; }
#endif

// Uniforms in [1, 2) at first, and normals afterwards.
static union {
  lanes bits[BLOCK / 8];
  double value[BLOCK];
} z1, z2;

static inline lanes mantissa(lanes high, lanes low) {
  return ((high << 32 | (low & UINT32_MAX)) & ((1ull << 52) - 1)) | 1023ull << 52;
}

static void draw(uint32_t first, uint32_t step) {
#pragma GCC unroll 4
  for (int v = 0; v < BLOCK / 8; v++) {
    lanes x[4] = {(lanes){0} + step, (lanes){0, 1, 2, 3, 4, 5, 6, 7} + (first + 8 * v)};
#pragma GCC unroll 10
    for (uint32_t r = 0; r < 10; r++) {
      lanes left = widen(x[0], 0xD2511F53), right = widen(x[2], 0xCD9E8D57);
      x[0] = right >> 32 ^ x[1] ^ (7 + r * 0x9E3779B9);
      x[2] = left >> 32 ^ x[3] ^ (r * 0xBB67AE85);
      x[1] = right;
      x[3] = left;
    }
    z1.bits[v] = mantissa(x[0], x[1]);
    z2.bits[v] = mantissa(x[2], x[3]);
  }
  EACH_PATH {
    // With sin and cos of one angle, the compiler would call the scalar sincos.
    double length = sqrt(-2 * log(2 - z1.value[p])), turn = z2.value[p];
    z1.value[p] = length * cos(2 * M_PI * turn);
    z2.value[p] = length * cos(2 * M_PI * (turn - 0.25));
  }
}

// A workload sets what the call is written on, for a block of paths.
static void asian(uint32_t first, double *restrict average) {
  const double deviation = 0.2 * sqrt(DT);
  double price[BLOCK];
  EACH_PATH price[p] = 100, average[p] = 0;
  for (int pair = 0; pair < STEPS / 2; pair++) {
    draw(first, pair);
    EACH_PATH {
      double between = price[p] * (GROWTH + deviation * z1.value[p]);
      price[p] = between * (GROWTH + deviation * z2.value[p]);
      average[p] += between + price[p];
    }
  }
  EACH_PATH average[p] = (average[p] + (100 - price[p]) / 2) / STEPS;
}

static void heston(uint32_t first, double *restrict price) {
  const double kappa = 1.2, theta = 0.04, xi = 0.3, rho = -0.5, own = sqrt(1 - rho * rho);
  double variance[BLOCK];
  EACH_PATH price[p] = 100, variance[p] = theta;
  for (int step = 0; step < STEPS; step++) {
    draw(first, step);
    EACH_PATH {
      double floored = fmax(variance[p], 0), deviation = sqrt(floored * DT);
      variance[p] += kappa * DT * (theta - floored) + deviation * (xi * rho * z1.value[p] + xi * own * z2.value[p]);
      price[p] *= GROWTH + deviation * z1.value[p];
    }
  }
}

static double seconds(clockid_t clock) {
  struct timespec now;
  clock_gettime(clock, &now);
  return now.tv_sec + 1e-9 * now.tv_nsec;
}

int main(int argc, char **argv) {
  if (argc != 3) return 2;
  void (*workload)(uint32_t, double *) = strcmp(argv[1], "asian") ? heston : asian;
  const uint32_t paths = atol(argv[2]);
  const double wall = seconds(CLOCK_MONOTONIC), processor = seconds(CLOCK_PROCESS_CPUTIME_ID);
  double payoffs = 0, underlying[BLOCK];
  for (uint32_t first = 0; first < paths; first += BLOCK) {
    workload(first, underlying);
    EACH_PATH payoffs += fmax(underlying[p] - 100, 0);
  }
  printf("%f %f %f\n", exp(-0.05) * payoffs / paths, seconds(CLOCK_MONOTONIC) - wall, seconds(CLOCK_PROCESS_CPUTIME_ID) - processor);
}
