/* What the drivers share. Each reads the file `input`, and fails if its project misbehaves. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define CHECK(condition) \
  ((condition) ? (void)0 : (fprintf(stderr, "line %d: %s\n", __LINE__, #condition), exit(1)))

enum { CAPACITY = 1 << 20 };
static char input[CAPACITY + 1];

static size_t read_input(void) {
  FILE *file = fopen("input", "rb");
  CHECK(file);
  size_t size = fread(input, 1, CAPACITY, file);
  fclose(file);
  return size;
}

/* Text, then noise, long runs and a short period, which each take other paths in a compressor. */
static size_t read_mixed_input(void) {
  size_t size = read_input();
  unsigned noise = 1;
  if (size > 200000) size = 200000;
  for (int k = 0; k < 70000; k++) input[size++] = (noise = noise * 1103515245 + 12345) >> 16;
  for (int k = 0; k < 40000; k++) input[size++] = k / 3000;
  for (int k = 0; k < 110000; k++) input[size++] = "abcab"[k % 5];
  return size;
}
