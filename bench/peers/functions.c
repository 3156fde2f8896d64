#include "common.h"

int main(int count, char **arguments) {
  const double dt = 0.01, kick = 0.3 * sqrt(dt);
  seed();
  for (long run = 0; run < atol(arguments[1]); run += LANES) {
    double x[LANES] ALIGNED = {0}, y[LANES] ALIGNED = {0}, square[LANES] ALIGNED = {0}, a[LANES] ALIGNED, b[LANES] ALIGNED;
    for (int sample = 1; sample <= 2000; sample++) {
      for (int step = 0; step < 100; step++) {
        normals(a, b);
        EACH(l) {
          double u = x[l], v = y[l];
          x[l] = u + dt * (exp(-v * v) - u + sin(3 * v)) + kick * a[l];
          y[l] = v + dt * (sin(u) - v * pow(1 + u * u, 0.7) + exp(-u * u)) + kick * b[l];
        }
      }
      EACH(l) square[l] += x[l] * x[l];
    }
    for (int l = 0; l < LANES; l++) report("square", square[l] / 2000);
  }
}
