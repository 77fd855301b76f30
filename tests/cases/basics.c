/* Counted, nested and lexicographic loops over signed integers. */
int nondet(void);

void up(int n) {
  for (int i = 0; i < n; i++) {} //: terminates; dimension 1; each = max(0, n)
}
void inclusive(int lo, int hi) {
  for (int i = lo; i <= hi; i++) {} //: each = max(0, hi - lo + 1)
}
void stride(int n) {
  for (int i = 0; i < n; i += 4) {} //: each = max(0, ceil(n/4))
}
void fixed(void) {
  for (int i = 100; i > 0; i -= 7) {} //: each = 15; each degree 0
}
void bottom_tested(void) {
  int i = 0;
  do { i++; } while (i < 10); //: each = 10
}
void early_exit(int n) {
  for (int i = 0; i < n; i++) { if (nondet()) break; } //: each = max(0, n)
}
void meet(int i, int j) {
  while (i < j) { if (nondet()) i++; else j--; } //: dimension 1; each = max(0, j - i)
}
void rectangle(int n, int m) {
  for (int i = 0; i < n; i++) { //: each = max(0, n)
    for (int j = 0; j < m; j++) {} //: each = max(0, m); call = max(0, n)*max(0, m)
  }
}
void triangle(int n) {
  for (int i = 0; i < n; i++) {
    for (int j = 0; j < i; j++) {} //: local; each degree 1; call degree 2
  }
}
void odometer(int x, int y, int n) {
  while (x > 0) { //: terminates; dimension 2; each degree 2
    if (y > 0) y--; else { x--; y = n; }
  }
}
void unbounded_reset(int x, int y) {
  while (x > 0 && y > 0) { //: terminates; dimension 2
    if (nondet()) y--; else { x--; y = nondet(); }
  }
}
void negative_component(int x, int y) {
  for (;;) { //: terminates; dimension 2
    if (nondet()) { if (x < 0) break; x--; } else { if (y < 0) break; y--; }
  }
}
void dispatch(int n) {
  while (n > 0) { //: each = max(0, n)
    switch (nondet()) { case 0: n -= 1; break; case 1: n -= 2; continue; default: n -= 5; }
  }
}
void may_stall(int n) {
  while (n > 0) { if (nondet()) n--; } //: endless
}
void runs_away(int x) {
  while (x > 0) { x++; } //: endless
}
void limit_runs_too(int n) {
  for (int i = 0; i < n; i++) { n++; } //: endless
}
void jumps_the_limit(int n) {
  for (int i = 0; i != n; i += 2) {} //: endless
}
void unsigned_inclusive(unsigned n) {
  for (unsigned i = 0; i <= n; i++) {} //: endless
}
void inner_undoes_outer(int n) {
  for (int i = 0; i < n; i++) { //: endless
    for (int j = 0; j < 2; j++) { i -= j; } //: each = 2
  }
}
