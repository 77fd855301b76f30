/* Machine integers, pointers, memory, calls and awkward control flow. */
#include <stddef.h>
int nondet(void);

void size_up(size_t n) {
  for (size_t i = 0; i < n; i++) {} //: terminates; each = n
}
void size_down(size_t n) {
  while (n--) {} //: terminates; each = n
}
void chunks(unsigned len) {
  while (len) { len -= len < 16 ? len : 16; } //: terminates; each = len
}
void shift_out(unsigned x) {
  while (x) { x >>= 1; } //: terminates; each = floor(log2(x)) + 1
}
void clear_low_bit(unsigned x) {
  while (x) { x &= x - 1; } //: terminates
}
void digits(int n) {
  do { n /= 10; } while (n); //: terminates; each = max(floor(log2(-n/10)/3) + 2, floor(log2(n/10)/3) + 2)
}
void euclid(unsigned a, unsigned b) {
  while (b) { unsigned r = a % b; a = b; b = r; } //: terminates; each = b
}
void masked(int n) {
  for (int i = 0; i < (n & 7); i++) {} //: each = 7
}
void narrow_counter(int n) {
  for (unsigned char c = 0; c < n + 200; c++) {} //: endless
}
void unsigned_never_negative(unsigned n) {
  for (unsigned i = n; i >= 0; i--) {} //: endless
}
void stride_wraps(unsigned n) {
  for (unsigned i = 0; i < n; i += 4) {} //: endless; conditional
}
void arithmetic_shift(int x) {
  while (x) { x >>= 1; } //: endless
}
void variable_stride(int n, int step) {
  for (int i = 0; i < n; i += step) {} //: endless; conditional
}
void float_stalls(int n) {
  for (float f = 16777210; f < 16777216.0f + 2 * n; f += 1) {} //: endless
}
void pointer_walk(int *p, size_t n) {
  for (int *end = p + n; p != end; p++) { *p = 0; } //: terminates; each degree 1
}
void two_pointers(char *lo, char *hi) {
  while (lo < hi) { char c = *lo; *lo++ = *hi; *hi-- = c; } //: terminates; local
}
void scan(const char *s) {
  while (*s) { s++; } //: assumes in-bounds
}
struct vector { int length; float *items; };
void field_limit(struct vector *v) {
  for (int i = 0; i < v->length; i++) { v->items[i] = 0; } //: terminates; local
}
void field_counter(struct vector *v) {
  while (v->length > 0) { v->items[--v->length] = 0; } //: terminates; local
}
void limit_reloaded(struct vector *v) {
  for (int i = 0; i < v->length; i++) { nondet(); } //: terminates
}
void aliased_counter(int *n, int *other) {
  while (*n > 0) { --*n; *other = 5; } //: endless
}
struct node { struct node *next; };
void list_may_be_circular(struct node *p) {
  while (p) { p = p->next; } //: endless
}
void device_register(volatile int *busy) {
  while (*busy > 0) { --*busy; } //: endless
}
static int level;
static void refill(void) { if (nondet()) level = 3; }
static void drain(void) { level--; }
void callee_refills(int n) {
  level = n;
  while (level > 0) { level--; refill(); } //: endless
}
void callee_drains(int n) {
  level = n;
  while (level > 0) { drain(); } //: each = max(0, n)
}
static int smaller(int a, int b) { return a < b ? a : b; }
void limit_from_callee(int n) {
  for (int i = 0; i < smaller(n, 8); i++) {} //: each = 8
}
void duff(int n) {
  if (n <= 0) return;
  int rounds = (n + 3) / 4;
  switch (n % 4) { case 0: do { nondet(); case 3: nondet(); case 2: nondet(); case 1: nondet(); } while (--rounds > 0); } //: terminates
}
#define FORK(k) if (nondet()) sum += k; else sum -= k;
#define FORK8(k) FORK(k) FORK(k + 1) FORK(k + 2) FORK(k + 3) FORK(k + 4) FORK(k + 5) FORK(k + 6) FORK(k + 7)
int many_irrelevant_paths(int n) {
  int sum = 0;
  for (int i = 0; i < n; i++) { FORK8(1) FORK8(9) FORK8(17) FORK8(25) FORK8(33) } //: each = max(0, n)
  return sum;
}
#define SKIP if (nondet()) i++;
#define SKIP8 SKIP SKIP SKIP SKIP SKIP SKIP SKIP SKIP
void many_relevant_paths(int n) {
  for (int i = 0; i < n; i++) { SKIP8 SKIP8 SKIP8 SKIP8 SKIP8 } //: each = max(0, n)
}
