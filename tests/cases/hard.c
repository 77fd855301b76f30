/* Loops that need invariants, phases, amortisation, sums, logarithms or a proof that they never end. */
int nondet(void);

void needs_invariant(int n) {
  int step = 1;
  while (n > 0) { n -= step; step++; } //: terminates; each = max(0, n)
}
void guarded_disequality(int n) {
  if (n < 0) return;
  for (int i = 0; i != n; i++) {} //: each = max(0, n)
}
void two_phases(int x, int y) {
  while (x > 0) { x += y; y--; } //: terminates; each degree 1
}
void either_direction(int i, int n, int forward) {
  while (0 < i && i < n) { if (forward) i++; else i--; } //: terminates; each degree 1
}
void toward_zero(int x) {
  while (x != 0) { if (x > 0) x--; else x++; } //: terminates; each degree 1
}
void exact_triangle(int n) {
  for (int i = 0; i < n; i++) {
    for (int j = 0; j < i; j++) {} //: each = max(0, n - 1); call = n*(n - 1)/2
  }
}
void tetrahedron(int n) {
  for (int i = 0; i < n; i++) {
    for (int j = 0; j <= i; j++) {
      for (int k = 0; k <= j; k++) {} //: call = max(0, n*(n + 1)*(n + 2)/6)
    }
  }
}
void stack(int n) {
  int height = 0;
  for (int i = 0; i < n; i++) {
    if (nondet()) { height++; continue; }
    while (height > 0) { height--; } //: call = max(0, n)
  }
}
void sliding_window(int n) {
  int left = 0;
  for (int right = 0; right < n; right++) {
    while (left < right && nondet()) { left++; } //: call degree 1
  }
}
void grows_then_drains(int n) {
  int total = 0;
  for (int i = 0; i < n; i++) { total += i; }
  while (total > 0) { total--; } //: each degree 2
}
void binary_search(int n) {
  int lo = 0, hi = n;
  while (lo < hi) { //: each = floor(log2(n)) + 1
    int mid = lo + (hi - lo) / 2;
    if (nondet()) lo = mid + 1; else hi = mid;
  }
}
void merge_passes(int n) {
  for (int width = 1; width < n; width *= 2) { //: each = floor(log2(n - 1)) + 1
    for (int i = 0; i < n; i++) {} //: call = max(0, n)*(floor(log2(n - 1)) + 1)
  }
}
void trial_division(int n) {
  for (int d = 2; d * d <= n; d++) {} //: terminates; each degree 1
}
void product_limit(int w, int h) {
  for (int i = 0; i < w * h; i++) {} //: each = max(0, w*h)
}
void stuck_search(int n) {
  int lo = 0, hi = n;
  while (lo < hi) { //: nonterminating
    int mid = lo + (hi - lo) / 2;
    if (nondet()) lo = mid; else hi = mid;
  }
}
void oscillates(int x) {
  while (x != 0) { x = -x; } //: nonterminating
}
void drifts(int x, int y) {
  while (x > 0) { x += y; y++; } //: nonterminating
}
void trap_is_unreachable(int n) {
  int step = n > 5 ? 2 : 1;
  while (n > 0) { n -= step; } //: terminates
}
