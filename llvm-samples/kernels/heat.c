/* Time steps run in order and each sweep in parallel. The counters are declared outside. */
#include "kernel.h"

void kernel(int steps, int n, double *restrict now, double *restrict next) {
  int t, i, j;
  double around;
  for (t = 0; t < steps; t++) {
    for (i = 1; i < n - 1; i++)
      for (j = 1; j < n - 1; j++) {
        around = now[(i - 1) * n + j] + now[(i + 1) * n + j] + now[i * n + j - 1] + now[i * n + j + 1];
        next[i * n + j] = (now[i * n + j] + around) / 5;
      }
    for (i = 1; i < n - 1; i++)
      for (j = 1; j < n - 1; j++) {
        around = next[(i - 1) * n + j] + next[(i + 1) * n + j] + next[i * n + j - 1] + next[i * n + j + 1];
        now[i * n + j] = (next[i * n + j] + around) / 5;
      }
  }
}

static unsigned long run(int size) {
  int n = 6 * size;
  double *now = numbers(n * n);
  kernel(10 * size, n, now, numbers(n * n));
  return checksum(now, n * n);
}
