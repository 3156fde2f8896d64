// Here the lanes lie along a row, so that one run's fields stay in the cache.
#include "common.h"

enum { SIDE = 200 };

static double fields[2][2][SIDE + 2][SIDE + 2];

static void wrap(double f[SIDE + 2][SIDE + 2]) {
  for (int k = 1; k <= SIDE; k++) f[0][k] = f[SIDE][k], f[SIDE + 1][k] = f[1][k], f[k][0] = f[k][SIDE], f[k][SIDE + 1] = f[k][1];
}

int main(int count, char **arguments) {
  seed();
  for (long run = 0; run < atol(arguments[1]); run++) {
    for (int i = 1; i <= SIDE; i++) {
      for (int j = 1; j <= SIDE; j++) fields[0][0][i][j] = 0.1 + 0.3 * uniform(0), fields[0][1][i][j] = 0.1 + 0.3 * uniform(0);
    }
    for (int step = 0; step < 250; step++) {
      double (*restrict x)[SIDE + 2] = fields[step % 2][0], (*restrict y)[SIDE + 2] = fields[step % 2][1];
      double (*restrict next_x)[SIDE + 2] = fields[1 - step % 2][0], (*restrict next_y)[SIDE + 2] = fields[1 - step % 2][1];
      double beta = 0.99 + 0.1 * cos(2 * M_PI * step / 1000);
      wrap(x);
      wrap(y);
      for (int i = 1; i <= SIDE; i++) {
        for (int start = 1; start <= SIDE; start += LANES) {
          double a[LANES] ALIGNED, b[LANES] ALIGNED;
          normals(a, b);
          EACH(l) {
            int j = start + l;
            double u = x[i][j], v = y[i][j];
            next_x[i][j] = u * (2 * (1 - u - beta * v) + 1e-4 * a[l]) + 0.05 * (x[i - 1][j] + x[i + 1][j] + x[i][j - 1] + x[i][j + 1] - 4 * u);
            next_y[i][j] = v * (2 * (1 - v - beta * u) + 1e-4 * b[l]) + 0.05 * (y[i - 1][j] + y[i + 1][j] + y[i][j - 1] + y[i][j + 1] - 4 * v);
          }
        }
      }
    }
    double sum = 0, squares = 0;
    for (int i = 1; i <= SIDE; i++) {
      for (int j = 1; j <= SIDE; j++) sum += fields[0][0][i][j], squares += pow(fields[0][0][i][j], 2);
    }
    report("spread", sqrt(squares / (SIDE * SIDE) - pow(sum / (SIDE * SIDE), 2)));
  }
}
