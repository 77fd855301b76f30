/* Parallel only if the arrays do not overlap, which the line tests. The second call overlaps. */
#include "kernel.h"

void kernel(int n, int taps, double *out, const double *in) {
  for (int i = 0; i < n; i++) {
    double sum = 0;
    for (int k = 0; k < taps; k++)
      sum += in[i + k] / (k + 2);
    out[i] = sum / 8;
  }
}

static unsigned long run(int size) {
  int n = 4000 * size, taps = 1000;
  double *in = numbers(n + taps), *out = numbers(n);
  kernel(n, taps, out, in);
  kernel(n / 50, taps, out + 1, out);
  return checksum(out, n);
}
