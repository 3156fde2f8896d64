// Heun's scheme, with the past in a ring whose size is a power of two.
#include "common.h"

enum { LAG = 100, RING = 128 };

int main(int count, char **arguments) {
  const double dt = 0.01, root = sqrt(dt);
  seed();
  for (long run = 0; run < atol(arguments[1]); run++) {
    double past[RING] = {0}, x = 0, squares = 0;
    for (unsigned step = 0; step < 100000;) {
      for (int i = 0; i < 100; i++, step++) {
        past[step % RING] = x;
        double kick = root * ziggurat(), first = -x * x * x - past[(step - LAG) % RING];
        double guess = x + dt * first + kick;
        x += dt / 2 * (first - guess * guess * guess - past[(step + 1 - LAG) % RING]) + kick;
      }
      squares += x * x;
    }
    report("square", squares / 1000);
  }
}
