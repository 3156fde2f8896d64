// Binomial draws by inversion, which is the fastest exact way at means of up to about 20.
#include "common.h"

static double reciprocals[1012];

static inline int binomial(int n, double odds, double log_of_failure) {
  if (n == 0 || odds == 0) return 0;
  double probability = exp(n * log_of_failure), left = uniform(0) - probability;
  int k = 0;
  for (; left > 0 && k < n; k++) {
    probability *= odds * (n - k) * reciprocals[k + 1];
    left -= probability;
  }
  return k;
}

int main(int count, char **arguments) {
  const double odds_of_recovery = expm1(0.1);
  seed();
  for (int k = 1; k < 1012; k++) reciprocals[k] = 1.0 / k;
  for (long run = 0; run < atol(arguments[1]); run++) {
    int susceptible = 1000, infectious = 10;
    for (int day = 0; day < 150; day++) {
      double force = 0.2 / 1010 * infectious;
      int infected = binomial(susceptible, exp(force) - 1, -force);
      infectious += infected - binomial(infectious, odds_of_recovery, -0.1);
      susceptible -= infected;
    }
    report("left", susceptible);
  }
}
