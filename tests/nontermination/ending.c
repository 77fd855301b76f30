/* No loop here may be called nonterminating, though each looks the part. */
#include <setjmp.h>
#include <stdlib.h>
#include <string.h>
int nondet(void);
int next_row(void *cursor);
int is_odd(int) __attribute__((const));
void fail(void *context, int code);

/* The way to the loop. */
void unreachable(int a) {
  if ((a ^ 5) == a) for (;;) {}
}
void no_such_square(int a) {
  if (a > -100 && a < 100 && a * a == 50) for (;;) {}
}
void outside_the_type(int a, int b) {
  if (a > 2147483600 && b > a && b - a > 100) for (;;) {}
}
void only_after_overflow(int a, int b) {
  if (a > 2000000000 && b > 2000000000 && a + b > a) for (;;) {}
}
void divides_by_zero_first(int d, int *out) {
  *out = 100 / d;
  if (d == 0) for (;;) {}
}
void null_first(int *p) {
  *p = 1;
  if (!p) for (;;) {}
}
int table[4];
void out_of_bounds_first(int i) {
  table[i] = 1;
  if (i > 10) for (;;) {}
}
void same_cell(const int *p, const int *q) {
  if (p == q && *p != *q) for (;;) {}
}
void same_element(const int *a, int i, int j) {
  if (i == j && a[i] != a[j]) for (;;) {}
}
static const int steps[3] = {1, 2, 3};
void constant_table(int k, int n) {
  if (k >= 0 && k < 3) for (int i = 0; i < n; i += steps[k]) {}
}
void earlier_loop_decides(int n) {
  int i = 0;
  for (; i < 1000000; i++) {}
  if (i != 1000000) for (;;) {}
}
void error_handler(void *context, int step, int n) {
  if (step <= 0) fail(context, 1);
  for (int i = 0; i < n; i += step) {}
}

/* The ways out. */
static void __attribute__((noinline)) check(int i) { if (i > 1000000) exit(1); }
void callee_exits(void) {
  for (int i = 0;; i++) check(i);
}
static void leave(jmp_buf *target) { longjmp(*target, 1); }
void (*hook)(jmp_buf *) = leave;
void leaves_through_a_pointer(jmp_buf *target) {
  for (;;) hook(target);
}
void collatz(unsigned char);
void stays_in_a_callee(unsigned char start) {
  for (;;) collatz(start);
}
void stays_in_an_inner_loop(unsigned x) {
  for (;;) while ((x ^ 9) != 1) x = x * x;
}
void traps_late(int *out) {
  for (unsigned i = 1000000; i >= 0; i--) *out = 100 / i;
}
void assumption_fails_late(void) {
  for (unsigned i = 0;; i++) __builtin_assume(i < 1000000);
}
void exits_late(unsigned x) {
  for (unsigned i = 1; (i ^ 0x5555555u) != 77; i++) {}
}
void wraps_to_the_exit(unsigned n) {
  for (unsigned i = 0; i != n; i += 3) {}
}
void collatz(unsigned char start) {
  for (unsigned x = start + 1u; x != 1;) x = x % 2 ? 3 * x + 1 : x / 2;
}
void pointer_stride(const int *p, const int *end) {
  while (p != end) p++;
}
void indexed_pointer(const int *end, const int *p) {
  for (int i = 0; p + i != end; i++) {}
}

/* Values that are not the witness's to choose. */
void empty_string(const char *s) {
  if (s[0] == 0) while (strlen(s) > 0) {}
}
void shortened_string(char *s) {
  s[3] = 0;
  for (unsigned char i = 0; i < strlen(s); i++) {}
}
void iterator(void *cursor) {
  while (next_row(cursor)) {}
}
void pure_function(void) {
  while (is_odd(3) != is_odd(3)) {}
}
void volatile_counter(void) {
  for (volatile int i = 0; i < 10; i++) {}
}
volatile int done;
static void __attribute__((noinline)) finish(void) { done = 1; }
void callee_sets_the_flag(void) {
  while (!done) finish();
}
void sets_the_flag_first(void) {
  done = 1;
  while (!done) {}
}
void choice_has_a_type(void) {
  for (long floor = 0; nondet() > floor; floor++) {}
}

/* Values that a static variable or a pointer cannot have. */
static int direction = -1, mode = 1, even;
static struct { int set, kept; } options = {1, 1};
static int slots[4] = {1, 2, 3, 4}, *slot = &table[0];
static _Thread_local int own_mode = 1;
void configure(int c) {
  direction = 1, mode = c ? 5 : 7, even += 2, own_mode = 5;
  options.set = 2, slots[c] = 5, slot = &table[1];
}
void no_step_between(void) {
  for (unsigned char c = 5; c != 0; c += direction) {}
}
void no_mode_between(void) {
  while (mode == 3 || own_mode == 3) {}
}
void never_odd(void) {
  while (even == 1) {}
}
void fields(void) {
  while (options.set == 0 || options.kept == 0) {}
}
void elements(int i) {
  while (slots[i & 3] == 0) {}
}
void static_pointer(void) {
  while (slot != &table[0] && slot != &table[1]) {}
}
__attribute__((nonnull)) void declared_not_null(int *p) {
  if (!p) for (;;) {}
}
void array_parameter(int p[static 4]) {
  while (!p) {}
}
void variable_length_array(int n) {
  char a[n], *p = a;
  while (!p) {}
}
