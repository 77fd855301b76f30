/* Each marked loop is nonterminating, and no other is. After the mark may stand `deep`, for the
   effort that it needs, `overflows`, and words of the reason in quotes.
   The witnesses of the functions that use STEP are run. */
#include <stddef.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#ifndef STEP
#define STEP
#endif
int nondet(void);
void serve(int *);

void unsigned_down(unsigned n) {
  for (unsigned i = n; i >= 0; i--) { STEP } // endless "`i` wraps around"
}
void unsigned_up_to(unsigned n) {
  for (unsigned i = 0; i <= n; i++) { STEP } // endless "n >= 4294967295"
}
void narrow_counter(int n) {
  for (unsigned char c = 0; c < n; c++) { STEP } // endless "n >= 256"
}
void narrow_signed_counter(int n) {
  for (short s = 0; s < n; s++) { STEP } // endless "n >= 32768"
}
void stride_misses(unsigned n) {
  for (unsigned i = 0; i != n; i += 2) { STEP } // endless "i % 2 == 0"
}
void stride_of_six_misses(unsigned n) {
  for (unsigned i = 0; i != n; i += 6) { STEP } // endless
}
void signed_stride_misses(int n) {
  for (int i = 0; i != n; i += 2) { STEP } // endless overflows
}
void stride_wraps(unsigned n) {
  for (unsigned i = 0; i < n; i += 4) { STEP } // endless
}
void zero_step(int n, int step) {
  for (int i = 0; i < n; i += step) { STEP } // endless
}
void forgotten_increment(int n) {
  int i = 0;
  while (i < n) { STEP } // endless
}
void continue_skips_increment(int n) {
  int i = 0;
  while (i < n) { STEP if (i == 7) continue; i++; } // endless
}
void wrong_counter(int n) {
  for (int i = 0; i < n; i++)
    for (int j = 0; j < n; i++) { STEP } // endless
}
void inner_resets_outer(int n) {
  for (int i = 0; i < n; i++) { STEP // endless
    for (i = 0; i < 3; i++) {}
  }
}
void arithmetic_shift(int x) {
  while (x) { STEP x >>= 1; } // endless "x <= -1"
}
void oscillates(int x) {
  while (x != 0) { STEP x = -x; } // endless
}
void drifts(int x, int y) {
  while (x > 0) { STEP x += y; y++; } // endless overflows "x >= 1 && y >= 0"
}
void square(int i) {
  while (i * i > 9) { STEP if (i < 0) i--; else i++; } // endless deep overflows
}
void behind_a_guard(int a, int b) {
  if (a > 1000 && b == a + 17)
    for (;;) { STEP } // endless "no exit"
}
void after_another_loop(int n) {
  int total = 0;
  for (int i = 0; i < n; i++) total += 3;
  while (total == 36) { STEP } // endless deep
}
void after_a_long_loop(int n) {
  for (int i = 0; i < 10000000; i++) {}
  while (n == 4) { STEP } // endless
}
void rotates(int a, int b, int c) {
  while (a != b) { STEP int t = a; a = b; b = c; c = t; } // endless deep
}

void stuck_search(const int *a, int n, int key) {
  int lo = 0, hi = n;
  while (lo < hi) { // endless "each time"
    int mid = lo + (hi - lo) / 2;
    if (nondet()) lo = mid; else hi = mid;
  }
}
void needs_both_answers(int x) {
  while (0 < x && x < 10) x += nondet() ? 1 : -1; // endless "in turn"
}
void backwards_over_a_string(const char *s) {
  for (size_t i = strlen(s) - 1; i >= 0; i--) if (s[i] == ' ') putchar(s[i]); // endless
}
void long_string(const char *s) {
  for (unsigned char i = 0; i < strlen(s); i++) {} // endless
}
void event_loop(int *state, const int *table, int k) {
  if (table[table[k]] > 0) puts("verbose");
  for (;;) serve(state); // endless
}
int total;
__attribute__((noinline)) void add_up(int n) {
  for (int i = 0; i < n; i++) total ^= i;
}
void calls_a_loop(int n) {
  for (;;) add_up(n); // endless
}
struct vector { unsigned length; };
void limit_in_memory(const struct vector *v) {
  for (unsigned char i = 0; i < v->length; i++) {} // endless
}
void polls(volatile unsigned *status) {
  while (*status == 0) {} // endless
}

static int mode = 1, stride = 1;
static struct { int low, high; } levels = {1, 2};
void configure(int s) { mode = s ? 5 : 7, stride = s, levels.high = -9; }
void stored_constant(void) {
  while (mode > 5) {} // endless
}
void stored_field(void) {
  while (levels.high < levels.low) {} // endless
}
void stored_parameter(int n) {
  for (int i = 0; i < n; i += stride) {} // endless "stride <= 0"
}
__attribute__((nonnull)) void not_null(int *p) {
  while (p) {} // endless
}
