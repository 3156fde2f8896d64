// Euler's scheme on a periodic cube, with a layer of ghost cells.
#include "common.h"

enum { SIDE = 64 };

static double fields[2][SIDE + 2][SIDE + 2][SIDE + 2];

#define CELLS for (int i = 1; i <= SIDE; i++) for (int j = 1; j <= SIDE; j++) for (int k = 1; k <= SIDE; k++)

int main(int count, char **arguments) {
  const double dt = 0.02, root = sqrt(dt);
  seed();
  for (long run = 0; run < atol(arguments[1]); run++) {
    CELLS fields[0][i][j][k] = 2 * uniform(0) - 1;
    for (int step = 0; step < 200; step++) {
      double (*restrict u)[SIDE + 2][SIDE + 2] = fields[step % 2], (*restrict next)[SIDE + 2][SIDE + 2] = fields[1 - step % 2];
      for (int a = 1; a <= SIDE; a++) {
        for (int b = 1; b <= SIDE; b++) {
          u[0][a][b] = u[SIDE][a][b], u[SIDE + 1][a][b] = u[1][a][b];
          u[a][0][b] = u[a][SIDE][b], u[a][SIDE + 1][b] = u[a][1][b];
          u[a][b][0] = u[a][b][SIDE], u[a][b][SIDE + 1] = u[a][b][1];
        }
      }
      CELLS {
        double c = u[i][j][k];
        double around = u[i - 1][j][k] + u[i + 1][j][k] + u[i][j - 1][k] + u[i][j + 1][k] + u[i][j][k - 1] + u[i][j][k + 1];
        next[i][j][k] = c + dt * (around - 5 * c - c * c * c) + root * ziggurat();
      }
    }
    double squares = 0;
    CELLS squares += pow(fields[0][i][j][k], 2);
    report("square", squares / (SIDE * SIDE * SIDE));
  }
}
