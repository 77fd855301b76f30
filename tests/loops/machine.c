/* Wrap-around, mixed signedness, division and bits. */
#include <stddef.h>
int any(void);

void size_up(size_t n) {
  for (size_t i = 0; i < n; i++) {} //= each n
}
void size_down(size_t n) {
  while (n--) {} //= each n
}
void signed_down(int n) {
  while (n--) {} //= open; if n >= 0
}
void unsigned_inclusive(unsigned n) {
  for (unsigned i = 0; i <= n; i++) {} //= open; if n <= 4294967294
}
void stride_wraps(unsigned n) {
  for (unsigned i = 0; i < n; i += 4) {} //= open; if n <= 4294967292
}
void counts_down_from_zero(unsigned n) {
  do {} while (--n); //= ends; each max(4294967296 - 4294967296*n, n); max none
}
void counts_down_from_one(unsigned n) {
  if (n) do {} while (--n); //= each n
}
void limit_wraps(unsigned n) {
  for (unsigned i = 0; i < n - 1; i++) {} //= ends; each max(0, n - 1, 4294967295 - 4294967295*n); max none
}
void round_the_clock(unsigned a, unsigned b) {
  for (unsigned i = a; i != b; i++) {} //= ends; limit
}
void negative_limit_is_huge(int n) {
  for (size_t i = 0; i < (size_t)n; i++) {} //= ends; each max(0, -18446744073709551616*n, n)
}
void narrow_counter(int n) {
  for (unsigned char c = 0; c < n; c++) {} //= open; if n <= 255
}
void narrow_counter_fits(void) {
  for (unsigned char c = 0; c < 200; c++) {} //= each 200
}
void signed_char_wraps(void) {
  for (signed char c = 0; c < 200; c++) {} //= open
}
void stride_meets(int n) {
  if (n < 0) return;
  for (int i = 0; i != 4 * n; i += 4) {} //= each max(0, n)
}
void stride_misses(int n) {
  if (n < 0) return;
  for (int i = 0; i != 4 * n + 2; i += 4) {} //= open
}
void masked_length(unsigned n) {
  for (n &= ~3u; n; n -= 4) {} //= ends; degree 1
}
void chunks(unsigned length) {
  while (length) length -= length < 16 ? length : 16; //= each length
}
void euclid(unsigned a, unsigned b) {
  while (b) { unsigned r = a % b; a = b; b = r; } //= each b
}
void clear_low_bit(unsigned x) {
  while (x) x &= x - 1; //= ends
}
void set_low_bit(unsigned x) {
  while (x) x |= x - 1; //= open
}
void digits(int n) {
  do n /= 10; while (n); //= order O(log n)
}
void arithmetic_shift(int x) {
  while (x) x >>= 1; //= open; if x >= 0
}
void divisor_may_be_one(unsigned x, unsigned d) {
  while (x) x /= d; //= open
}
void shift_loses_the_bit(unsigned n) {
  for (unsigned i = 1; i < n; i <<= 1) {} //= open
}
/* The division is hoisted, and must not make the analysis believe that `d` is not 0. */
void unexecuted_division(unsigned a, unsigned d) {
  for (unsigned i = 0; d == 0 || i < a / d; i++) {} //= open
}
/* Nor may a hoisted sum make it believe that `n` is below INT_MAX. */
void unexecuted_sum(int n) {
  for (int i = 0; n == 2147483647 || i < (n + 1) / 2; i++) {} //= open
}
void limit_read_anew(void) {
  for (int i = 0; i < any(); i++) {} //= ends; limit; max none
}
void limit_read_anew_inclusive(void) {
  for (unsigned i = 0; i <= (unsigned)any(); i++) {} //= open
}
void uninitialised(void) {
  int i;
  if (any()) i = 0;
  for (; i < 10; i++) {} //= ends; max none
}
void floating(float limit) {
  for (float f = 0; f < limit; f += 1) {} //= open; cause floating-point
}
void mask_is_shifted_out(void) {
  for (unsigned mask = 1; mask; mask <<= 1) {} //= ends; each 32
}
void mask_is_rotated(void) {
  for (unsigned mask = 1; mask; mask = mask << 1 | mask >> 31) {} //= open
}
void mask_overflows(void) {
  for (int mask = 1; mask > 0; mask *= 2) {} //= open
}
void gaps(void) {
  int h = 1;
  do h = 3 * h + 1; while (h <= 256); //= each 5
}
void ring(unsigned head, unsigned tail) {
  for (unsigned i = head % 16; i != tail % 16; i = (i + 1) % 16) {} //= ends
}
void masked_ring(unsigned head, unsigned tail) {
  for (unsigned i = head & 15; i != (tail & 15); i = (i + 1) & 15) {} //= ends
}
void ring_without_its_tail(unsigned head, unsigned tail) {
  for (unsigned i = head & 15; i != tail; i = (i + 1) & 15) {} //= open
}
void wrapped_limit_divided(unsigned n) {
  for (unsigned i = 0; i < (n - 1) / 4; i++) {} //= ends; max none
}
void complement(unsigned n) {
  for (unsigned i = 0; i < ~n; i++) {} //= ends; max none
}
void limit_at_the_edge_of_the_type(void) {
  for (int i = 0; i <= 2147483647; i++) {} //= open
}
void limit_beyond_the_type(void) {
  for (int i = 0; i < 3000000000L; i++) {} //= open
}

void up_to_a_multiple(unsigned n) {
  for (unsigned i = 0; i <= n * 12; i++) {} //= ends
}
void up_to_an_odd_multiple(unsigned n) {
  for (unsigned i = 0; i <= n * 3; i++) {} //= open
}
void past_a_multiple(unsigned n) {
  for (unsigned i = 0; i <= n * 12 + 3; i++) {} //= open
}
void steps_by_a_power(int i, unsigned char places) {
  if (places > 9) return;
  for (; i < 512; i += 1 << places) {} //= ends
}
void the_power_may_be_shifted_out(unsigned i, unsigned char places) {
  if (places > 31) return;
  for (; i < 512; i += 2u << places) {} //= open
}
