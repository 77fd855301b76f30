/* Awkward control flow. */
#include <setjmp.h>
int any(void);
void stop(void) __attribute__((noreturn));

void duff(int n) {
  if (n <= 0) return;
  int rounds = (n + 3) / 4;
  switch (n % 4) {
    case 0: do { any(); //= ends; degree 1
    case 3: any(); case 2: any(); case 1: any(); } while (--rounds > 0);
  }
}
void resumed(int state, int saved) {
  int i = saved;
  if (state) goto resume;
  for (i = 0; i < 16; i++) { any(); resume: any(); } //= ends
}
void resumed_and_reset(int state) {
  int i = 0;
  if (state) goto resume;
  for (; i < 16; i++) { i = 0; resume: any(); } //= open
}
void entered_only_in_the_middle(void) {
  int i = 0;
  goto test;
  while (i < 4) { any(); test: i++; } //= ends; max 4
}
void made_with_goto(int n) {
again: //= ends; degree 1
  if (n-- > 0) goto again;
}
void dispatch(int n) {
  while (n > 0) //= each max(0, n)
    switch (any()) { case 0: n -= 1; break; case 1: n -= 2; continue; default: n -= 5; }
}
void dispatch_with_a_gap(int n) {
  while (n > 0) //= open
    switch (n) { case 1: case 2: case 4: n--; break; case 3: break; default: n -= 2; }
}
void asserted_step(int n, int step) {
  if (step < 1) stop();
  for (int i = 0; i < n; i += step) {} //= each max(0, n)
}
void assumed_limit(int n) {
  __builtin_assume(n <= 64);
  for (int i = 0; i < n; i++) {} //= max 64
}
/* The iteration that stops has started, and counts. */
void stops_midway(void) {
  for (int i = 0;; i++) if (i == 3) stop(); //= max 4
}
jmp_buf again;
void jumps_back_in(void) {
  for (volatile int i = 0; i < 3; i++) setjmp(again); //= open
}
void runs_again_after_longjmp(int n) {
  setjmp(again);
  for (int i = 0; i < 3; i++) any(); //= each 3; call none
}

/* The first exits have too many paths to be walked together with the last. */
unsigned word(void);
unsigned char byte(void);
void one_exit_alone_ends_it(const unsigned char *p, unsigned end, int n, unsigned short *limit) {
  unsigned at = word(), other = at;
  for (unsigned short u = 0; at < end && other <= (unsigned)n;) { //= ends
    at += *p < 128 ? 1 : byte();
    unsigned t = word();
    other += t >= 128 ? (t - 12) / 2 : byte();
    if (++u >= *limit) break;
  }
}
void its_counter_may_be_reset(const unsigned char *p, unsigned end, int n, unsigned short *limit) {
  unsigned at = word(), other = at;
  for (unsigned short u = 0; at < end && other <= (unsigned)n;) { //= open
    at += *p < 128 ? 1 : byte();
    unsigned t = word();
    other += t >= 128 ? (t - 12) / 2 : byte();
    if (++u >= *limit) break;
    if (!t) u = 0;
  }
}
