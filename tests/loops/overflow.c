/* Each loop is `while (x >= 0) x++` in disguise: only an overflow would end it. */
void through_a_sign_test(int x) {
  if (x < 0) return;
  for (long y = 0; y >= 0; y = (unsigned)x) x++; //= open
}
void through_a_shift(int x, int k) {
  k &= 3;
  if (x >= 0) while (((long)x << k) >= 0) x++; //= open
}
void through_a_product(int x, int k) {
  k &= 3;
  if (x >= 0) while ((long)((unsigned long)x * (k + 1)) >= 0) x++; //= open
}
void a_limit_that_keeps_a_counter_from_wrapping(unsigned u, int x) {
  while ((long)u < x) { u++; x += 2; } //= open
}
void a_twin_that_keeps_a_counter_from_wrapping(unsigned n) {
  int x = 0;
  for (unsigned u = 0; u <= n && x >= 0; u++) x++; //= open
}
void an_address_as_the_limit(const char *p, unsigned long c) {
  while (c <= (unsigned long)p) { p += 2; c++; } //= open
}
