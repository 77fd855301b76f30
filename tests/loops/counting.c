/* Counted loops and nests. The claims after `//=` are explained in tests/it/loops.rs. */
int any(void);

void up(int n) {
  for (int i = 0; i < n; i++) {} //= ends; class bms 1; each max(0, n); degree 1
}
void inclusive(int lo, int hi) {
  for (int i = lo; i <= hi; i++) {} //= each max(0, hi - lo + 1)
}
void stride(int n) {
  for (int i = 0; i < n; i += 4) {} //= each max(0, ceil(n/4))
}
void constant(void) {
  for (int i = 100; i > 0; i -= 7) {} //= each 15; max 15; exact 15
}
void bottom_tested(int n) {
  int i = 0;
  do i++; while (i < 10); //= each 10; exact 10
  do i++; while (i < n); //= ends
}
void bottom_tested_runs_once(int n) {
  int i = 0;
  do i++; while (i < n); //= each max(1, n)
}
void test_inside_the_body(int n) {
  int i = 0;
  for (;;) { if (i >= n) break; i++; } //= each max(0, n) + 1
}
void last_iteration_breaks(void) {
  for (int i = 0; i < 10; i++) if (i == 9) break; //= max 10; exact none
}
void two_limits(int n) {
  for (int i = 0; i < n && i < 8; i++) {} //= each min(8, max(0, n)); max 8; degree 0
}
void guarded(int n) {
  if (n > 100) return;
  for (int i = 0; i < n; i++) {} //= local max(0, n); max 100
}
void never_entered(int n) {
  if (n > 0 && n < 0)
    for (int i = 0; i != n; i += 2) {} //= each 0
}
void reassigned_limit(int n) {
  int m = n;
  n = 0;
  for (int i = n; i < m; i++) {} //= local max(0, m); each max(0, n)
}
void rectangle(int n, int m) {
  for (int i = 0; i < n; i++)
    for (int j = 0; j < m; j++) {} //= call max(0, n)*max(0, m)
}
void triangle(int n) {
  for (int i = 0; i < n; i++)
    for (int j = 0; j < i; j++) {} //= local i; each max(0, n - 1); call n*(n - 1)/2
}
/* Summing `i - 5` over every `i` would subtract the first five terms. */
void late_triangle(void) {
  for (int i = 0; i < 8; i++)
    if (i > 5)
      for (int j = 5; j < i; j++) {} //= each 2; call 3
}
void shrinking_to_nothing(void) {
  for (int i = 0; i < 10; i++)
    for (int j = i; j < 3; j++) {} //= each 3; call 6
}
void inner_loop_in_the_test(void) {
  for (int i = 0; ({ for (int j = 0; j < 2; j++) {} //= call 8
                     i < 3; }); i++) {}
}
void inner_loop_advances_the_outer(int n) {
  for (int i = 0; i < n; i++) //= each max(0, n)
    while (i < n && any()) i++;
}
void inner_loop_undoes_the_outer(int n) {
  for (int i = 0; i < n; i++) //= open
    for (int j = 0; j < 2; j++) i -= j;
}
void product(int w, int h) {
  for (int i = 0; i < w * h; i++) {} //= each max(0, w*h)
}
void product_that_moves(int w, int h) {
  for (int i = 0; i < w * h; i++) w++; //= open
}
void halves(unsigned x) {
  while (x) x >>= 1; //= order O(log n); max none
}
void doubles(int n) {
  for (int i = 1; i < n; i *= 2) {} //= order O(log n)
}
void doubles_from_zero(int n) {
  for (int i = 0; i < n; i *= 2) {} //= open
}
void doubles_to_a_constant(void) {
  for (int i = 1; i <= 1024; i *= 2) {} //= max 11
}
void search(int n) {
  int lo = 0, hi = n;
  while (lo < hi) { //= order O(log n)
    int mid = lo + (hi - lo) / 2;
    if (any()) lo = mid + 1; else hi = mid;
  }
}
void search_that_sticks(int n) {
  int lo = 0, hi = n;
  while (lo < hi) { //= open
    int mid = lo + (hi - lo) / 2;
    if (any()) lo = mid; else hi = mid;
  }
}
