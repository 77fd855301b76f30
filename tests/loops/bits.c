/* Loops over the bits and factors of a number, and round a ring. */
int any(void);

void set_bits(unsigned x) {
  while (x) x &= x - 1; //= ends; max 32
}
void set_bits_one_by_one(unsigned long x) {
  do x ^= x & -x; while (x); //= ends; max 64
}
void breaks_when_none_is_left(unsigned x) {
  for (;;) { any(); if (!x) break; x &= x - 1; } //= ends; max 33
}
void goes_on_when_none_is_left(unsigned x) {
  while (x != 1) x &= x - 1; //= open
}
void clears_another_words_bit(unsigned x, unsigned y) {
  while (x) x ^= x & -y; //= open
}
void down_a_fenwick_tree(int i) {
  for (; i > 0; i -= i & -i) {} //= ends
}
void up_a_fenwick_tree(int i, int n) {
  if (i > 0) for (; i <= n; i += i & -i) {} //= ends
}
void up_from_zero(int i, int n) {
  if (i >= 0) for (; i <= n; i += i & -i) {} //= open
}
void trailing_zeros(unsigned x) {
  if (x) while (!(x & 1)) x >>= 1; //= ends
}
void trailing_zeros_of_zero(unsigned x) {
  while (!(x & 1)) x >>= 1; //= open
}
void a_shift_rounds_down(int x) {
  if (x < 0) while (x / 2 != 0 || x % 2) x >>= 1; //= open
}
void removes_a_factor(unsigned n, unsigned d) {
  if (n && d > 1) while (n % d == 0) n /= d; //= ends
}
void the_factor_may_be_one(unsigned n, unsigned d) {
  if (n && d) while (n % d == 0) n /= d; //= open
}
void probes_a_table(unsigned hash, unsigned size) {
  if (!size) return;
  unsigned start = hash % size, i = start;
  do i = (i + 1) % size; while (i != start && any()); //= ends
}
void the_start_may_lie_outside(unsigned start, unsigned size) {
  unsigned i = start;
  if (size) do i = (i + 1) % size; while (i != start); //= open
}
void steps_towards_the_end(int x, int end) {
  int step = x < end ? 1 : -1;
  for (; x != end; x += step) {} //= ends
}
void steps_away_from_the_end(int x, int end, int other) {
  int step = x < other ? 1 : -1;
  for (; x != end; x += step) {} //= open
}

void aligns(const char *p) {
  while ((unsigned long)p & 7) p++; //= ends; max 7
}
void to_a_word(int k) {
  while (k % 32 && any()) k--; //= ends; max 31
}
void tests_after_the_step(unsigned k) {
  do k += 3; while ((k & 15) != 5); //= ends; max 16
}
void even_step(const short *p) {
  while ((unsigned long)p & 7) p++; //= open
}
void residue_outside_the_mask(unsigned k) {
  while ((k & 6) != 1) k++; //= open
}
void step_is_skipped(unsigned k) {
  while (k & 7) if (any()) k++; //= open
}
void negative_remainders(int k) {
  while (k % 8 != 3) k--; //= open
}
