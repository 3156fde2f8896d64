#include "common.h"

enum { NODES = 601, LAST = NODES - 1 };

// Node k stands at k + 1, between two mirror ghosts.
static double u[NODES + 2][LANES] ALIGNED, v[NODES + 2][LANES] ALIGNED, su[NODES][LANES] ALIGNED, sv[NODES][LANES] ALIGNED;

int main(int count, char **arguments) {
  const double dt = 0.02, r = dt / 2 / 4, kick = 0.01 * sqrt(dt);
  double pivot[NODES], below[NODES], above[NODES];
  for (int k = 0; k < NODES; k++) {
    double lower = k == 0 ? 0 : k == LAST ? 2 * r : r;
    pivot[k] = 1 / (1 + 2 * r - (k == 0 ? 0 : lower * above[k - 1]));
    below[k] = lower * pivot[k];
    above[k] = (k == LAST ? 0 : k == 0 ? 2 * r : r) * pivot[k];
  }
  seed();
  for (long run = 0; run < atol(arguments[1]); run += LANES) {
    double z[2][LANES] ALIGNED, rms[LANES] ALIGNED = {0};
    for (int k = 0; k < NODES; k++) EACH(l) u[k + 1][l] = 0.2, v[k + 1][l] = 0.4 + 1e-4 * (2 * k - 600);
    for (int step = 0; step < 10000; step++) {
      if (step % 2 == 0) normals(z[0], z[1]);
      double cu[LANES] ALIGNED = {0}, cv[LANES] ALIGNED = {0}, growth[LANES] ALIGNED;
      EACH(l) growth[l] = 1 + kick * z[step % 2][l];
      // A Crank-Nicolson step is twice the implicit half step, minus its start.
      for (int k = 0; k < NODES; k++) {
        EACH(l) {
          double a = u[k + 1][l], b = v[k + 1][l], share = 1 / (0.3 + a);
          u[k + 1][l] = a * (growth[l] + dt * (1 - a - b * share));
          v[k + 1][l] = b * (growth[l] + dt * (2 * a * share - 0.8));
          su[k][l] = cu[l] = pivot[k] * u[k + 1][l] + below[k] * cu[l];
          sv[k][l] = cv[l] = pivot[k] * v[k + 1][l] + below[k] * cv[l];
        }
      }
      for (int k = LAST; k >= 0; k--) {
        EACH(l) {
          cu[l] = su[k][l] + above[k] * cu[l];
          cv[l] = sv[k][l] + above[k] * cv[l];
          u[k + 1][l] = 2 * cu[l] - u[k + 1][l];
          v[k + 1][l] = 2 * cv[l] - v[k + 1][l];
        }
      }
      if (step >= 5000 && step % 50 == 49) {
        double sum[LANES] ALIGNED = {0};
        for (int k = 1; k < NODES; k++) EACH(l) sum[l] += (u[k + 1][l] - u[k][l]) * (u[k + 1][l] - u[k][l]);
        EACH(l) rms[l] += sqrt(sum[l] / 4 / LAST);
      }
    }
    for (int l = 0; l < LANES; l++) report("G", rms[l] / 100);
  }
}
