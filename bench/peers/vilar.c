#include "common.h"

enum { BINS = 17, STEPS_PER_SAMPLE = 20, DROPPED = 8000, END = 24000 };

int main(int count, char **arguments) {
  const double dt = 0.05, kick = sqrt(1e-3 * dt);
  seed();
  for (long run = 0; run < atol(arguments[1]); run += LANES) {
    double x[LANES] ALIGNED, y[LANES] ALIGNED, a[LANES] ALIGNED, b[LANES] ALIGNED, gap[LANES] ALIGNED = {0};
    double re[BINS][LANES] ALIGNED = {{0}}, im[BINS][LANES] ALIGNED = {{0}}, phase[2][BINS], turn[2][BINS];
    for (int k = 0; k < BINS; k++) {
      double angle = 2 * M_PI * (1e-3 + (k - BINS / 2) / (double)(END - DROPPED));
      phase[0][k] = 1, phase[1][k] = 0, turn[0][k] = cos(angle), turn[1][k] = sin(angle);
    }
    EACH(l) x[l] = y[l] = 0.5;
    for (int sample = 1; sample <= END; sample++) {
      for (int step = 0; step < STEPS_PER_SAMPLE; step++) {
        double beta = 0.99 + 0.05 * sin(2 * M_PI * 1e-3 * (sample - 1 + step * dt));
        normals(a, b);
        EACH(l) {
          double u = x[l], v = y[l];
          x[l] = u + u * (dt * (1 - u - beta * v) + kick * a[l]);
          y[l] = v + v * (dt * (1 - v - beta * u) + kick * b[l]);
        }
      }
      if (sample <= DROPPED) continue;
      EACH(l) gap[l] += a[l] = (x[l] - y[l]) * (x[l] - y[l]);
      for (int k = 0; k < BINS; k++) {
        double c = phase[0][k], s = phase[1][k];
        EACH(l) re[k][l] += c * a[l], im[k][l] += s * a[l];
        phase[0][k] = c * turn[0][k] - s * turn[1][k];
        phase[1][k] = s * turn[0][k] + c * turn[1][k];
      }
    }
    for (int l = 0; l < LANES; l++) {
      double power[2] = {0};
      for (int k = 0; k < BINS; k++) power[k == BINS / 2] += re[k][l] * re[k][l] + im[k][l] * im[k][l];
      report("gap", gap[l] / (END - DROPPED));
      report("dB", 10 * log10(power[1] / (power[0] / (BINS - 1))));
    }
  }
}
