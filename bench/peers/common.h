// What the C peers share. With LANES = 1 they are plain C, one run at a time, with a ziggurat.
// With more, they advance that many runs together and leave the lanes to the vectoriser and libmvec.
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define EACH(l) _Pragma("omp simd") for (int l = 0; l < LANES; l++)
#define ALIGNED __attribute__((aligned(64)))

// xoshiro256++ (Blackman and Vigna 2021), one generator for each lane.
static uint64_t words[4][LANES] ALIGNED;

static inline uint64_t rotate(uint64_t x, int k) { return x << k | x >> (64 - k); }

static inline uint64_t next_bits(int l) {
  uint64_t a = words[0][l], b = words[1][l], c = words[2][l] ^ a, d = words[3][l] ^ b;
  uint64_t result = rotate(a + words[3][l], 23) + a;
  words[0][l] = a ^ d;
  words[1][l] = b ^ c;
  words[2][l] = c ^ b << 17;
  words[3][l] = rotate(d, 45);
  return result;
}

static inline double uniform(int l) { return ((int64_t)(next_bits(l) >> 11) + 0.5) * 0x1p-53; }

// The ziggurat of Marsaglia and Tsang (2000), with 256 layers.
static double edges[257];
static const double TAIL = 3.6541528853610088, LAYER_AREA = 0.00492867323399;

static inline double ziggurat(void) {
  for (;;) {
    uint64_t bits = next_bits(0);
    int layer = bits & 255;
    double x = ((int64_t)bits >> 11) * 0x1p-52 * edges[layer];
    if (__builtin_expect(fabs(x) < edges[layer + 1], 1)) return x;
    if (layer == 0) {
      double beyond;
      do beyond = -log(uniform(0)) / TAIL; while (-2 * log(uniform(0)) < beyond * beyond);
      return copysign(TAIL + beyond, x);
    }
    double low = exp(-edges[layer] * edges[layer] / 2), high = exp(-edges[layer + 1] * edges[layer + 1] / 2);
    if (low + uniform(0) * (high - low) < exp(-x * x / 2)) return x;
  }
}

static void seed(void) {
  uint64_t z = 1;
  for (int i = 0; i < 4 * LANES; i++) {
    z = z * 6364136223846793005u + 1442695040888963407u;
    words[i % 4][i / 4] = (z ^ z >> 31) * 0x94d049bb133111ebu;
  }
  edges[0] = LAYER_AREA / exp(-TAIL * TAIL / 2);
  edges[1] = TAIL;
  for (int i = 2; i < 256; i++) edges[i] = sqrt(-2 * log(LAYER_AREA / edges[i - 1] + exp(-edges[i - 1] * edges[i - 1] / 2)));
}

// Two standard normals in each lane.
static inline void normals(double *restrict a, double *restrict b) {
#if LANES == 1
  *a = ziggurat();
  *b = ziggurat();
#else
  double radius[LANES] ALIGNED;
  EACH(l) {
    radius[l] = uniform(l);
    b[l] = 2 * M_PI * uniform(l);
  }
  EACH(l) radius[l] = sqrt(-2 * log(radius[l]));
  // Apart, or the compiler joins them into a sincos that it cannot vectorise.
  EACH(l) a[l] = radius[l] * cos(b[l]);
  EACH(l) b[l] = radius[l] * sin(b[l]);
#endif
}

// The benchmark reads one such line for each run and measure.
static void report(const char *measure, double value) { printf("%s %.17g\n", measure, value); }
