// Dormand and Prince's 5(4) pair with a step of its own in each lane, on ln N and the 16 coefficients.
#include "common.h"

enum { SIZE = 20 };
typedef double State[SIZE][LANES];

static const double R[4] = {0.2, 1, 1, 1}, C[4] = {0.01, 0.35, 0.35, 0.35}, START[4] = {0.03, 2.5, 0.15, 0.14};
static const double A[7][6] = {
    {0}, {1. / 5}, {3. / 40, 9. / 40}, {44. / 45, -56. / 15, 32. / 9},
    {19372. / 6561, -25360. / 2187, 64448. / 6561, -212. / 729},
    {9017. / 3168, -355. / 33, 46732. / 5247, 49. / 176, -5103. / 18656},
    {35. / 384, 0, 500. / 1113, 125. / 192, -2187. / 6784, 11. / 84}};
static const double E[7] = {71. / 57600, 0, -71. / 16695, 71. / 1920, -17253. / 339200, 22. / 525, -1. / 40};

static inline void slope(State u, const double *rate, State du) {
  double n[4][LANES] ALIGNED;
  for (int i = 0; i < 4; i++) EACH(l) n[i][l] = exp(u[i][l] < -700 ? -700 : u[i][l]);
#pragma GCC unroll 4
  for (int i = 0; i < 4; i++) {
    EACH(l) du[i][l] = R[i] * (1 - C[i] * n[i][l]);
#pragma GCC unroll 4
    for (int j = 0; j < 4; j++) {
      EACH(l) du[4 + 4 * i + j][l] = (n[i][l] * n[j][l] - u[4 + 4 * i + j][l]) * rate[l];
      if (j != i) EACH(l) du[i][l] -= u[4 + 4 * i + j][l] * n[j][l];
    }
  }
}

int main(int count, char **arguments) {
  long runs = atol(arguments[1]);
  for (long run = 0; run < runs; run += LANES) {
    State u ALIGNED, next ALIGNED, k[7] ALIGNED;
    double rate[LANES] ALIGNED, left[LANES] ALIGNED, h[LANES] ALIGNED;
    EACH(l) rate[l] = 1 / (29 + 4.0 * (run + l) / (runs - 1)), left[l] = 5000, h[l] = 0.01;
    for (int i = 0; i < SIZE; i++) EACH(l) u[i][l] = i < 4 ? log(START[i]) : START[i / 4 - 1] * START[i % 4];
    slope(u, rate, k[0]);
    for (double most = 1; most > 0;) {
#pragma GCC unroll 6
      for (int s = 1; s < 7; s++) {
        for (int i = 0; i < SIZE; i++) {
          EACH(l) {
            double sum = 0;
#pragma GCC unroll 6
            for (int q = 0; q < s; q++) sum += A[s][q] * k[q][i][l];
            next[i][l] = u[i][l] + h[l] * sum;
          }
        }
        slope(next, rate, k[s]);
      }
      double error[LANES] ALIGNED = {0};
      for (int i = 0; i < SIZE; i++) {
        EACH(l) {
          double sum = 0;
#pragma GCC unroll 7
          for (int q = 0; q < 7; q++) sum += E[q] * k[q][i][l];
          sum *= h[l] / (1e-10 * (1 + (i < 4 ? 1e-3 : 1) * fabs(next[i][l])));
          error[l] += sum * sum / SIZE;
        }
      }
      for (int i = 0; i < SIZE; i++) {
        EACH(l) {
          double kept = u[i][l], taken = next[i][l], first = k[0][i][l], last = k[6][i][l];
          u[i][l] = error[l] <= 1 ? taken : kept;
          k[0][i][l] = error[l] <= 1 ? last : first;
        }
      }
      EACH(l) {
        left[l] -= error[l] <= 1 ? h[l] : 0;
        h[l] = fmin(left[l], h[l] * fmin(5, fmax(0.2, 0.9 * pow(error[l] + 1e-100, -0.1))));
      }
      most = 0;
      for (int l = 0; l < LANES; l++) most = fmax(most, left[l]);
    }
    for (int l = 0; l < LANES; l++) report("N2", exp(u[1][l]));
  }
}
