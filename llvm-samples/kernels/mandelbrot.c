/* The work of a row depends on the data. */
#include "kernel.h"

static int escape(double re, double im) {
  double x = 0, y = 0;
  int steps = 0;
  while (steps < 500 && x * x + y * y <= 4) {
    double next = x * x - y * y + re;
    y = 2 * x * y + im;
    x = next;
    steps++;
  }
  return steps;
}

void kernel(int height, int width, double *image) {
  for (int row = 0; row < height; row++)
    for (int column = 0; column < width; column++)
      image[row * width + column] = escape(3.0 * column / width - 2, 1.5 * row / height);
}

static unsigned long run(int size) {
  int n = 12 * size;
  double *image = numbers(n * n);
  kernel(n, n, image);
  return checksum(image, n * n);
}
