/* Reductions, private variables, and the clauses that they need. */
int reductions(int n, const int *a, const unsigned char *bytes) {
  int sum = 0, product = 1, mask = 0, least = 99, most = 0, found = 0;
  unsigned char parity = 0, top = 0;
  for (int i = 0; i < n; i++) if (a[i] > 0) sum -= a[i]; //: yes; omp reduction(+:sum) schedule(static)
  for (int i = 0; i < n; i++) { product *= a[i]; mask |= a[i]; } //: yes; omp reduction(*:product) reduction(|:mask) schedule(static)
  for (int i = 0; i < n; i++) if (a[i] < least) least = a[i]; //: yes; omp reduction(min:least) schedule(static)
  for (int i = 0; i < n; i++) most = most > a[i] ? most : a[i]; //: yes; omp reduction(max:most) schedule(static)
  for (int i = 0; i < n; i++) if (a[i] == 7) found = 1; //: yes; omp reduction(|:found) schedule(static)
  for (int i = 0; i < n; i++) parity ^= bytes[i]; //: yes; omp reduction(^:parity) schedule(static)
  for (int i = 0; i < n; i++) if (bytes[i] > top) top = bytes[i]; //: yes; omp reduction(max:top) schedule(static)
  for (int i = 0; i < n; i++) top = bytes[i] > top ? bytes[i] : top; //: yes; omp reduction(max:top) schedule(static)
  return sum + product + mask + least + most + found + parity + top;
}
double floats(int n, const double *a) {
  double dot = 0, most = 0;
  for (int i = 0; i < n; i++) //: yes; text reassociates; omp reduction(+:dot) schedule(guided)
    for (int j = 0; j < i; j++) dot += a[i] * a[j]; //: yes
  for (int i = 0; i < n; i++) if (a[i] > most) most = a[i]; //: yes; omp reduction(max:most) schedule(static)
  for (int i = 0; i < n; i++) dot = dot * 0.5 + a[i]; //: no
  for (int i = 0; i < n; i++) if (a[i] > most) most = a[i + 1]; //: no
  float rounded = 0;
  for (int i = 0; i < n; i++) rounded += a[i]; //: yes; omp reduction(+:rounded) schedule(static)
  return dot + most + rounded;
}
int not_reductions(int n, const int *a, int *restrict b) {
  int s = 0, where = 0;
  for (int i = 0; i < n; i++) s = a[i] - s; //: no; distance 1
  for (int i = 0; i < n; i++) s = (s + a[i]) * 3; //: no
  for (int i = 0; i < n; i++) s += s + a[i]; //: no
  for (int i = 0; i < n; i++) s = (short)(s + a[i]); //: no
  for (int i = 0; i < n; i++) if (s < 100) s += a[i]; //: no
  for (int i = 0; i < n; i++) { s += a[i]; if (a[i] == 0) s = 0; } //: no
  for (int i = 0; i < n; i++) if (a[i] > s) { s = a[i]; where = i; } //: no
  for (int i = 0; i < n; i++) if (a[i] > s) { s = a[i]; b[i] = 1; } //: no
  for (int i = 0; i < n; i++) if ((unsigned)a[i] > (unsigned)s) s = a[i]; //: no
  for (int i = 0; i < n; i++) if (a[i]) s = 1; //: unknown
  for (int i = 0; i < n; i++) if (a[i]) b[s++] = i; //: no
  return s + where;
}
void in_memory(int n, int *restrict total, int *restrict a) {
  for (int i = 0; i < n; i++) *total += a[i]; //: yes; text reduction (+) on `*total`; omp none
  for (int i = 0; i < n; i++) a[i] = *total += 2 * i; //: no
  for (int i = 0; i < n; i++) a[0] += a[i]; //: no
  for (int i = 0; i < n; i++) a[n] += a[i]; //: yes
}
struct pair { float x, y; };
float privates(int n, int m, float *a) {
  int i, j, k = 0, same = 5;
  float t, last = 0;
  struct pair p = {1, 2};
  for (i = 0; i < n; i++) //: yes; omp private(j, t) schedule(static)
    for (j = 0; j < m; j++) { t = a[i * m + j]; a[i * m + j] = t * t; } //: yes; omp private(t) schedule(static)
  for (i = 0; i < n; i++) { last = a[i]; a[i] = last + 1; } //: yes; omp lastprivate(last) schedule(static)
  for (i = 0; i < n; i++) { a[i] = same; same = 5; } //: yes; omp firstprivate(same) schedule(static)
  for (i = 0; i < n; i++) { p.x = a[i]; a[i] = p.x * p.y; } //: yes; omp firstprivate(p) schedule(static)
  for (i = 0; i < n; i++) { a[k] = 0; k += 2; } //: yes; omp linear(k:2) schedule(static)
  for (i = 0; i < n; i++) if (a[i] > 0) last = a[i]; //: unknown
  j = m / 2;
  for (i = j; i < n; i++) { j = i; a[j] = 0; } //: yes; omp none
  for (i = 0; i < 10000; i++) a[i] = 0; //: yes; omp lastprivate(i) schedule(static)
  j = i;
  for (i = 0; i < n; i++) a[i] = 0; //: yes; omp none
  return last + i + j;
}
int through_a_pointer(int n, const int *a) {
  int sum = 0, *alias = &sum;
  for (int i = 0; i < n; i++) *alias += a[i]; //: yes; omp none
  return sum;
}
_Thread_local int scale;
void forms(int n, float *a) {
  int i = 0;
  while (i < n) { a[i] = 0; i++; } //: yes; omp none
  for (i = 0; i < n; i++) { a[i] = 0; i++; } //: yes; omp none
  for (i = 0; i < n; i++) a[i] = scale; //: yes; omp none
  for (i = 0; i < n; i++) { if (a[i] < 0) break; a[i] = 0; } //: unknown; text end early
  for (i = 0; a[i] > 0; i++) a[i] = 0; //: unknown
  for (i = 1; i < n; i *= 2) a[i] = 0; //: no
}
void starts(int n, int *a, float *x) {
  for (int i = a[0]; i < n; i++) a[i] = 0; //: yes; omp none
  for (int i = a[0]; i < a[1]; i++) x[i] = 0; //: yes; omp schedule(static)
}
int index_in_memory, serial_number;
void globals(int n, float *restrict x) {
  for (index_in_memory = 0; index_in_memory < n; index_in_memory++) x[index_in_memory] = 0; //: yes; omp none
  for (int i = 0; i < n; i++) x[i] = serial_number++; //: no
}
void literal(int n, int *a) {
  int *p = (int[2]){0, 0};
  for (int i = 0; i < n; i++) { p[0] = a[i]; a[i] = p[0] * p[0]; } //: yes; omp none
}
