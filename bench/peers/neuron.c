// Heun's scheme with the bridge test of a crossing. A spike falls on the middle of its step.
#include "common.h"

#ifndef STEP
#define STEP 1e-4
#endif

int main(int count, char **arguments) {
  const double dt = STEP, leak = dt / 0.02, kick = 5 * sqrt(leak), threshold = 20;
  const double steepness = 2 / (kick * kick);
  seed();
  for (long run = 0; run < atol(arguments[1]); run++) {
    double v = 10;
    int spikes = 0;
    for (int step = 0; step < 100000; step++) {
      double next = v + (leak * (15 - v) + kick * ziggurat()) * (1 - leak / 2);
      // Beyond 20, a crossing within the step has a chance of 2e-9 and is not looked for.
      double distance = steepness * (threshold - v) * (threshold - next);
      v = next;
      if (distance < 20 && (distance <= 0 || uniform(0) < exp(-distance))) {
        spikes++;
        v = 10;
        step += lround(0.002 / dt) - 1 + (next_bits(0) >> 63);
      }
    }
    report("spikes", spikes);
  }
}
