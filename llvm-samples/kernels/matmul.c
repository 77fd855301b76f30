/* Two parallel loops around a sum: they collapse, and the work is even. */
#include "kernel.h"

void kernel(int n, double c[restrict n][n], double a[restrict n][n], double b[restrict n][n]) {
  for (int i = 0; i < n; i++)
    for (int j = 0; j < n; j++) {
      double sum = 0;
      for (int k = 0; k < n; k++)
        sum += a[i][k] * b[j][k];
      c[i][j] = sum;
    }
}

static unsigned long run(int size) {
  int n = 9 * size;
  void *a = numbers(n * n), *b = numbers(n * n + 1), *c = numbers(n * n);
  kernel(n, c, a, b);
  return checksum(c, n * n);
}
