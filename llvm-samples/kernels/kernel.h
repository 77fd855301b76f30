/* Each kernel defines `run`, which computes on a problem of the given size and returns a checksum
   that does not depend on the order of a reduction. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static unsigned long run(int size);

static double *numbers(size_t count) {
  double *values = malloc(count * sizeof *values);
  unsigned state = (unsigned)count;
  for (size_t i = 0; i < count; i++) {
    state = state * 1664525 + 1013904223;
    values[i] = (state >> 16) / 65536.0;
  }
  return values;
}

static unsigned long checksum(const double *values, size_t count) {
  unsigned long hash = 0;
  for (size_t i = 0; i < count; i++) {
    unsigned long bits = 0;
    memcpy(&bits, &values[i], sizeof bits);
    hash = hash * 31 + bits;
  }
  return hash;
}

/* The argument is the size in percent of the benchmark's. */
int main(int count, char **arguments) {
  printf("%lu\n", run(count > 1 ? atoi(arguments[1]) : 100));
}
