/* What generated nests are written in. With TRACE they print each loop, iteration and access. */
#include <stddef.h>
#include <stdio.h>

#ifdef TRACE
static void *touch(void *address, char kind, size_t size, const char *text) {
  printf("%c %zu %zu %c\n", kind, (size_t)address, size, text[0]);
  return address;
}
#define GET(place) (*(__typeof__(place) *)touch(&(place), 'r', sizeof(place), #place))
#define SET(place, value) \
  { unsigned stored = (value); *(__typeof__(place) *)touch(&(place), 'w', sizeof(place), #place) = stored; }
#define ENTER printf("enter %d\n", __LINE__ + 1);
#define STEP(counter) printf("step %ld\n", (long)counter);
#define LEAVE puts("leave");
#else
#define GET(place) (place)
#define SET(place, value) place = (value);
#define ENTER
#define STEP(counter)
#define LEAVE
#endif

enum { SIDE = 96, MIDDLE = 1024 };
#define BYTES ((unsigned char *)B)
#define PARAMETERS \
  int n, int m, int s, unsigned A[restrict][SIDE], unsigned *restrict B, unsigned *P, unsigned *Q

static unsigned memory[SIDE * SIDE + 4 * MIDDLE];

static void try(int seed, unsigned nest(PARAMETERS)) {
  static const int inputs[][4] = {{4, 4, 1, 500}, {5, 3, 2, 1}, {3, 5, 0, 0}, {0, 2, -1, 2}, {4, 1, 3, -3}, {2, 0, 4, 500}};
  unsigned hash = 0, *flat = memory + SIDE * SIDE + MIDDLE, *shared = flat + 2 * MIDDLE;
#ifdef TRACE
  printf("seed %d\n", seed);
#endif
  for (size_t run = 0; run < sizeof inputs / sizeof *inputs; run++) {
    const int *input = inputs[run];
    for (size_t i = 0; i < sizeof memory / sizeof *memory; i++)
      memory[i] = (i + run) * 2654435761u >> 7;
    hash += nest(input[0], input[1], input[2], (void *)memory, flat, shared, shared + input[3]);
    for (size_t i = 0; i < sizeof memory / sizeof *memory; i++)
      hash = hash * 31 + memory[i];
  }
  printf("result %u\n", hash);
}
