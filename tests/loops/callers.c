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

static void *memset(void *p, int c, unsigned long n) {
  for (unsigned char i = 0; i < n; i++) ((char *)p)[i] = c; //= open
  return p;
}
struct large { char bytes[4000]; };
void the_compiler_calls_it_too(struct large *l, char *small) {
  memset(small, 1, 16);
  *l = (struct large){0};
}
