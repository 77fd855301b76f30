/* Loops that end because of what a callee does, or what the callers pass. */
int any(void);

static const char *past_digits(const char *p) {
  do p++; while (*p >= '0' && *p <= '9'); //= in-bounds
  return p;
}
void by_a_result(const char *p, const char *end) {
  while (p < end) p = past_digits(p); //= ends; local max(0, end - p)
}
static unsigned next_character(const unsigned char **at) {
  unsigned c = *(*at)++;
  if (c >= 0xc0) while ((**at & 0xc0) == 0x80) c = c << 6 | (*(*at)++ & 0x3f);
  return c;
}
int by_a_cursor(const unsigned char *p, const unsigned char *end) {
  while (p < end) if (next_character(&p) == 'x') return 1; //= ends
  while (next_character(&p)) {} //= in-bounds
  return 0;
}
static const char *past_blanks(const char *p) {
  while (*p == ' ') p++;
  return p;
}
void callee_may_stand_still(const char *p, const char *end) {
  while (p < end) p = past_blanks(p); //= open
}
__attribute__((weak)) const char *replaceable(const char *p) {
  do p++; while (*p == ' ');
  return p;
}
void callee_may_be_replaced(const char *p, const char *end) {
  while (p < end) p = replaceable(p); //= open
}

static void counts_down(int n) {
  while (n--) any(); //= ends; local n
}
static void passes_on(int n) { counts_down(n); for (int i = 0; i < n; i++) any(); }
void passes_sizes(int n, unsigned char small) {
  counts_down(8);
  passes_on(small);
  for (int i = 0; i < n; i++) counts_down(i);
}
static void gets_a_negative(int n) {
  while (n--) any(); //= open
}
void passes_a_negative(int n) {
  gets_a_negative(4);
  for (int i = 3; i > n; i--) gets_a_negative(i);
}
static void is_called_through_a_pointer(int n) {
  while (n--) any(); //= open
}
void (*leaks(void))(int) { is_called_through_a_pointer(4); return is_called_through_a_pointer; }
void is_exported(int n) {
  while (n--) any(); //= open
}
void calls_the_exported(void) { is_exported(4); }
static void calls_itself(int n) {
  for (int i = n; i != 0; i--) any(); //= open
  if (any()) calls_itself(n - 1);
}
void starts_the_recursion(void) { calls_itself(4); }
static int is_inlined_too(int n) {
  int steps = 0;
  while (n--) steps++; //= open
  return steps;
}
void plain_call(void) { is_inlined_too(4); }
void inlined_call(int n) {
  while (any()) n = is_inlined_too(n);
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
