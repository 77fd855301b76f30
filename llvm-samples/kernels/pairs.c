/* A triangular nest with two reductions. */
#include "kernel.h"

double kernel(int n, const double *x, const double *y, long *neighbours) {
  double farthest = 0;
  long close = 0;
  for (int i = 0; i < n; i++)
    for (int j = 0; j < i; j++) {
      double dx = x[i] - x[j], dy = y[i] - y[j];
      double distance = dx * dx + dy * dy;
      if (distance > farthest)
        farthest = distance;
      close += distance < 0.01;
    }
  *neighbours = close;
  return farthest;
}

static unsigned long run(int size) {
  int n = 300 * size;
  long neighbours;
  double farthest = kernel(n, numbers(n), numbers(n + 1), &neighbours);
  return checksum(&farthest, 1) + neighbours;
}
