/* report.json is the first release's report on this file. Neither may change. */

int triangle(int *a, int n) {
  int s = 0;
  for (int i = 0; i < n; i++)
    for (int j = 0; j < i; j++)
      s += a[j];
  return s;
}

void prefix(int *a) {
  _Pragma("loopbound min 9 max 9")
  for (int i = 1; i < 10; i++)
    a[i] += a[i - 1];
}

void stride(int n, int step) {
  for (int i = 0; i < n; i += step)
    ;
}

int scan(const char *s) {
  int n = 0;
  while (*s++)
    n++;
  return n;
}

struct node { struct node *next; };

int length(struct node *p) {
  int n = 0;
  for (; p; p = p->next)
    n++;
  return n;
}

void idle(volatile int *port) {
  /* looprank-accept: the main loop */
  for (;;)
    *port = 1;
}
