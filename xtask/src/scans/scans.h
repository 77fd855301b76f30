/* What generated scans call. With RUN, also what holds them against their bounds. */
#include <ctype.h>
#include <string.h>

static const unsigned char kinds[256] = {[0] = 4, [' '] = 1, ['a'] = 2, ['0'] = 6, [0xc3] = 3};

static char *past_blanks(char *p) { while (*p == ' ') p++; return p; }
static char *past_one(char *p) { do p++; while ((*p & 0xc0) == 0x80); return p; }
static int width(const char *p) { int n = *p != 0; while (p[n] == '0') n++; return n; }
static int take(char **p) { int c = *(*p)++; while (**p == '\\') ++*p; return c; }

#ifdef RUN
#include <math.h>
#include <setjmp.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

/* The object is one page between two that fault, so a run ends when it leaves its bounds. */
static char *text;
static long page, steps;
static struct { double most, each; long count; int ends, failed; } loops[1 << 14];
static sigjmp_buf out;

static double length(const void *start) {
  const char *p = start;
  return p < text || p >= text + page ? INFINITY : strnlen(p, text + page - p);
}
static void enter(int line, double most, int ends) {
  loops[line].most = most, loops[line].count = 0, loops[line].ends = ends;
}
static void step(int line) {
  long count = ++loops[line].count;
  int is_endless = count > 8 * page;
  if (count > loops[line].most || count > loops[line].each || (is_endless && loops[line].ends))
    if (!loops[line].failed++) printf("%d %ld\n", line, count);
  if (is_endless || ++steps > 16 * page) siglongjmp(out, 1);
}
static void leave(int signal) { siglongjmp(out, 1); }

static void run(void (*scan)(char *, char *, int)) {
  static const char alphabet[] = "   aa00,\\\xc3\x80\x80\0\0";
  if (!text) {
    page = sysconf(_SC_PAGESIZE);
    text = (char *)mmap(0, 65 * page, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0) + 32 * page;
    mprotect(text, page, PROT_READ | PROT_WRITE);
    signal(SIGSEGV, leave);
  }
  for (volatile int round = 0; round < 40; round++) {
    char *s = text + page - 48;
    memset(text, 0, page);
    srand(round);
    /* Runs of one character keep a loop going for long enough to meet its bound. */
    for (int k = -8, c = 0; k < 48; k++)
      s[k] = c = k > -8 && rand() % 4 < round % 4 ? c : alphabet[rand() % (sizeof alphabet - 1)];
    steps = 0;
    if (!sigsetjmp(out, 1)) scan(s, s + rand() % 6 - 2, rand() % 3);
  }
}
#endif
