#include "common.h"

enum { CELLS = 256 };

static double fields[2][2][CELLS + 2][LANES] ALIGNED;

int main(int count, char **arguments) {
  const double dt = 0.05, kick = 0.045 * sqrt(dt);
  seed();
  for (long run = 0; run < atol(arguments[1]); run += LANES) {
    for (int k = 0; k < CELLS + 2; k++) EACH(l) fields[0][0][k][l] = fields[0][1][k][l] = 0.25;
    for (int step = 0; step < 10000; step++) {
      double (*restrict p)[LANES] = fields[step % 2][0], (*restrict q)[LANES] = fields[step % 2][1];
      double (*restrict next_p)[LANES] = fields[1 - step % 2][0], (*restrict next_q)[LANES] = fields[1 - step % 2][1];
      EACH(l) p[0][l] = p[1][l], q[0][l] = q[1][l], p[CELLS + 1][l] = p[CELLS][l], q[CELLS + 1][l] = q[CELLS][l];
      for (int k = 1; k <= CELLS; k++) {
        double a[LANES] ALIGNED, b[LANES] ALIGNED;
        normals(a, b);
        EACH(l) {
          double m = p[k][l], n = q[k][l];
          double dm = m + dt * (m * (1 - 0.18 / (m + 0.3) - 1.62 * m - n) + p[k - 1][l] + p[k + 1][l] - 2 * m) + kick * a[l];
          double dn = n + dt * (n * (1 - 0.18 / (n + 0.3) - m - 1.62 * n) + q[k - 1][l] + q[k + 1][l] - 2 * n) + kick * b[l];
          next_p[k][l] = dm < 0 ? 0 : dm;
          next_q[k][l] = dn < 0 ? 0 : dn;
        }
      }
    }
    for (int l = 0; l < LANES; l++) {
      double sum = 0;
      for (int k = 1; k <= CELLS; k++) sum += pow(fields[0][0][k][l] - fields[0][1][k][l], 2);
      report("q2", sum / CELLS);
    }
  }
}
