/* What callees do. */
#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

int counter;
float table[100];
void unseen(float *);
static void scale(float *row, int length) {
  for (int j = 0; j < length; j++) row[j] *= table[3]; //: if
}
static void clear(float *row, int length) {
  for (int j = 0; j < length; j++) row[j] = 0; //: yes
}
static float lookup(float x) {
  int j = 0;
  while (table[j] < x) j++; //: unknown
  return j;
}
static void count(int n) {
  for (int j = 0; j < n; j++) counter = counter * 3 + j; //: no
}
void callers(int n, int m, float *restrict a, const float *restrict b, char **words) {
  for (int i = 0; i < n; i++) a[i] = sqrtf(a[i]); //: yes; text errno
  for (int i = 0; i < n; i++) a[i] = sqrtf(a[i]) + errno; //: unknown
  for (int i = 0; i < n; i++) a[i] = rand(); //: unknown; text `rand`
  for (int i = 0; i < n; i++) unseen(a + i); //: unknown
  for (int i = 0; i < n; i++) clear(a + i * m, m); //: yes
  for (int i = 0; i < n; i++) clear(a + i * m, m + 1); //: no
  for (int i = 0; i < n; i++) scale(a + i * m, m); //: yes
  for (int i = 0; i < n; i++) a[i] = lookup(a[i]); //: yes; omp schedule(dynamic)
  for (int i = 0; i < n; i++) table[i] = lookup(b[i]); //: unknown
  for (int i = 0; i < n; i++) count(m); //: no
  for (int i = 0; i < n; i++) memcpy(a + i * m, b, 1); //: if
  for (int i = 0; i < n; i++) { if (a[i] < 0) abort(); a[i] = 1; } //: unknown
}
void lengths(int n, int *restrict length, char **words) {
  for (int i = 0; i < n; i++) length[i] = strlen(words[i]); //: yes
}
static int halvings(float x) {
  int steps = 0;
  while (x > 1) x /= 2, steps++; //: no
  return steps;
}
void callee_without_memory(int n, float x, float *a) {
  for (int i = 0; i < n; i++) a[i] = halvings(a[i]); //: yes; omp schedule(dynamic)
  for (int i = 0; i < n; i++) a[i] = halvings(x); //: yes; omp schedule(static)
}
