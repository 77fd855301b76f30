/* Each call works on a row of its own, which shows only in the callee's body. */
#include "kernel.h"

static void smooth(double *row, int length) {
  for (int pass = 0; pass < 40; pass++)
    for (int j = 1; j < length; j++)
      row[j] = (row[j] + row[j - 1]) / 2;
}

void kernel(int height, int width, double *image) {
  for (int i = 0; i < height; i++)
    smooth(image + i * width, width);
}

static unsigned long run(int size) {
  int n = 20 * size;
  double *image = numbers(n * n);
  kernel(n, n, image);
  return checksum(image, n * n);
}
