/* Subscripts, strides and objects. Each comment lists what the loop's schedule must say. */
#include <stddef.h>
#include <stdlib.h>
#include <string.h>

void distances(int n, int m, int *a) {
  for (int i = 3; i < n; i++) a[i] = a[i - 3]; //: no; distance 3; text `a[i]` is written at 7:36, then `a[i - 3]` is read at 7:38
  for (int i = 0; i < n; i++) a[i] = a[i + 1]; //: no; distance 1
  for (int i = 0; i < n; i++) a[i] = a[n - 1 - i]; //: no
  for (int i = 0; i < n / 2; i++) a[i] = a[n - 1 - i]; //: yes
  for (int i = 0; i <= n; i++) a[n + i] = a[i]; //: no
  for (int i = 0; i < n; i++) a[i] = a[i + m]; //: no
  for (int i = 0; i < 8; i++) a[i] = a[i + 8]; //: yes; text too small
  for (int i = 0; i < 9; i++) a[i] = a[i + 8]; //: no; distance 8
  for (int i = 0; i < n; i += 2) a[i] = a[i + 1]; //: yes
  for (int i = n; i > 0; i--) a[i] *= 2; //: yes
  for (int i = 0; i != n; i++) a[n + i] = a[i]; //: yes
  for (int i = 0; i < n; i++) a[i / 2] = i; //: no
  for (int i = 0; i < n; i++) a[i & 7] = i; //: no
  for (int i = 0; i < n; i++) a[(unsigned char)i] = i; //: unknown
  for (int i = 0; i < n; i++) a[0] = i; //: no
  for (int i = 0; i < n; i++) if (i != m) a[i] = a[m]; //: yes
  for (int i = 0; i < n; i++) if (i % 2 == 0) a[i] = a[i + 1]; //: yes
  for (int i = 0; i < n; i++) if (a[i] > 0) a[i + 1] = 0; //: unknown
  for (int i = 0; i < n; i++) a[i * i] = 0; //: unknown
}
void guarded(int n, int m, int *a) {
  if (m >= n)
    for (int i = 0; i < n; i++) a[i] = a[i + m]; //: yes
}
void sizes(int n, char *a) {
  for (int i = 0; i < n; i++) *(int *)(a + 4 * i) = 0; //: yes
  for (int i = 0; i < n; i++) *(int *)(a + 3 * i) = 0; //: no
  for (int i = 0; i < n; i++) memset(a + 16 * i, 0, 16); //: yes
  for (int i = 0; i < n; i++) memset(a + 16 * i, 0, 17); //: no
}
void strides(int n, int m, int ld, int *a) {
  for (int i = 0; i < n; i++) a[i * ld] += 1; //: if; text `ld != 0`
  for (int i = 0; i < n; i += ld) a[i] += 1; //: if; text `ld >= 1`
  for (int i = 0; i < n; i++) //: if; text `ld >= m`
    for (int j = 0; j < m; j++) a[i * ld + j] += 1; //: yes
  for (int i = 0; i < n; i++) //: no
    for (int j = 0; j <= m; j++) a[i * m + j] += 1; //: yes
  for (int j = 0; j < m; j++) //: yes
    for (int i = 1; i < n; i++) a[i * m + j] += a[(i - 1) * m + j]; //: no
  for (int i = 1; i <= n; i++) //: yes
    for (int j = 0; j < m + 2; j++) a[i * (m + 2) + j] = 0; //: yes
  for (int i = 0; i < n; i++) //: yes; omp collapse(2) schedule(static)
    for (int j = 0; j < m; j++) //: yes
      for (int k = 0; k < ld; k++) a[(i * m + j) * ld + k] += 1; //: yes
}
void wide(size_t n, size_t m, size_t shift, float *a) {
  for (size_t i = 0; i < n; i++) a[n + i] = a[i]; //: yes
  for (size_t i = 0; i < n; i++) //: yes
    for (size_t j = 0; j < m; j++) a[i * m + j] *= 2; //: yes
  for (size_t i = 1; i < n; i++) a[i + shift] = a[0]; //: unknown
}
void narrow(unsigned n, unsigned m, float *a) {
  for (unsigned i = 0; i < n; i++) a[i + m] *= 2; //: yes
  for (unsigned i = 0; i < n; i++) //: if; text does not wrap; omp none
    for (unsigned j = 0; j < m; j++) a[i * m + j] *= 2; //: yes
  for (unsigned char i = 0; i < n; i++) a[i] = 0; //: unknown
}
void shapes(int n, int m, double a[][100], double b[n][m]) {
  for (int i = 0; i < n; i++) //: yes
    for (int j = 0; j < m; j++) a[i][j] = 0; //: yes
  for (int i = 0; i < n; i++) //: no
    for (int j = 0; j < m; j++) (&a[i][0])[j] = 0; //: yes
  for (int k = 0; k < 900; k++) a[n][k + 100] = a[n][k]; //: no
  for (int i = 0; i < n; i++) //: yes
    for (int j = 0; j < m; j++) b[i][j] = 0; //: yes
}
void tiles(int n, float *a) {
  for (int tile = 0; tile < n; tile += 32) //: yes
    for (int i = tile; i < (tile + 32 < n ? tile + 32 : n); i++) a[i] *= 2; //: yes
}

float first[1000], second[1000];
struct vector { int length; int *items; };
void objects(int n, float *x, float *y, float *restrict z, int *counts, float **rows) {
  for (int i = 0; i < n; i++) first[i] = second[i + 1]; //: yes
  for (int i = 0; i < n; i++) first[i] = x[i]; //: if
  for (int i = 0; i < n; i++) y[i] = x[i]; //: if; omp schedule(static) if(x + n <= y || y + n <= x); text declare `y` restrict
  for (int i = 0; i < n; i++) z[i] = x[i + 1]; //: yes
  for (int i = 0; i < n; i++) x[i] = counts[i + 1]; //: yes
  for (int i = 0; i < n; i++) //: unknown
    for (int j = 0; j < n; j++) rows[i][j] = 0; //: yes
}
void based_on_restrict(int n, float *restrict z, float **slot, float *(*find)(void)) {
  *slot = z;
  float *again = find();
  for (int i = 0; i < n; i++) z[i] = again[i + 1]; //: if
}
void length_in_memory(struct vector *v) {
  for (int i = 0; i < v->length; i++) v->items[i] = 0; //: if; omp none
}
void scratch(int n, int m, float *restrict a) {
  float shared[64];
  for (int i = 0; i < n; i++) { //: yes
    float own[64];
    for (int j = 0; j < 64; j++) own[j] = a[i] * j; //: yes
    a[i] = own[m];
  }
  for (int i = 0; i < n; i++) { //: no
    for (int j = 0; j < 64; j++) shared[j] = a[i] * j; //: yes
    a[i] = shared[m];
  }
}
void pointers(float *p, float *end, volatile int *port, int n) {
  for (float *q = p; q != end; q++) *q *= 2; //: yes; omp schedule(static)
  for (float *q = p; q < end; q++) q[0] = q[1]; //: no
  for (int i = 0; i < n; i++) port[i] = 0; //: unknown
}
void named(int n, double c[n][n], size_t address, char *restrict out) {
  for (int i = 1; i < n; i++) c[i][i] = c[i - 1][i - 1]; //: no; text `c[i - 1][i - 1]`
  for (int i = 1; i < n; i++) *((char *)0 + address) = out[i]; //: unknown
}
void in_place(int n, void *p) {
  for (int i = 0; i < n; i++) ((short *)p)[i] = ((int *)p)[i]; //: no
  for (int i = 0; i < n; i++) ((float *)p)[i] = ((int *)p)[i]; //: yes
}
void derived(int n, int c, float *restrict p) {
  float *q = c ? p + 1 : first;
  for (int i = 0; i < n; i++) p[i] = q[i]; //: if; text do not overlap (test
}
void published_by_an_exchange(int *restrict a, int n, int **slot) {
  int *none = 0;
  __atomic_compare_exchange_n(slot, &none, a, 0, __ATOMIC_SEQ_CST, __ATOMIC_SEQ_CST);
  int *same = *slot;
  for (int i = 0; i < n; i++) same[i + 1] = a[i] + 1; //: if
}
