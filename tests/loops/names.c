/* A name in `local` means its value when the loop starts; in `per_entry`, when the function does. */
#include <string.h>
int any(void);
struct vector { int n; struct vector *other; };
int limit;

void field(struct vector *v) {
  for (int i = 0; i < v->n; i++) {} //= local max(0, v->n); each max(0, v->n)
}
void field_was_lowered(struct vector *v) {
  v->n -= 5;
  for (int i = 0; i < v->n; i++) {} //= local max(0, v->n); each max(0, v->n - 5)
}
void field_was_saved(struct vector *v) {
  int saved = v->n;
  v->n = 0;
  for (int i = 0; i < saved; i++) {} //= local max(0, saved); each max(0, v->n)
}
void pointer_has_moved(struct vector *v, struct vector *w) {
  struct vector *old = v;
  v = w;
  for (int i = 0; i < old->n; i++) {} //= local max(0, old->n); each max(0, v->n)
}
void pointer_was_stepped(struct vector *v) {
  v++;
  for (int i = 0; i < v->n; i++) {} //= local 2147483647; each max(0, v[1].n)
}
void link_was_changed(struct vector *v, struct vector *w) {
  struct vector *old = v->other;
  v->other = w;
  for (int i = 0; i < old->n; i++) {} //= local max(0, old->n); each max(0, v->other->n)
}
void namesake_has_gone(int n) {
  int k = n - 5;
  { int k = n; limit = k; }
  n = 0;
  for (int i = 0; i < k; i++) {} //= local 2147483642; each max(0, n - 5)
}
void string(const char *s) {
  for (size_t i = 0; i < strlen(s); i++) {} //= local strlen(s)
}
int step;
void condition_after_a_store(int n) {
  step++;
  for (int i = 0; i < n; i += step) {} //= if step >= 1
}
void hidden(int n) {
  int m = n;
  {
    int n = 0;
    for (int i = n; i < m; i++) {} //= local max(0, m)
  }
}
void out_of_scope(void) {
  int k;
  { int m = any(); k = m; }
  for (int i = 0; i < k; i++) {} //= local max(0, k)
}
void through_a_difference(int *p) {
  int *q = p + any(), *end = q + any();
  for (; q < end; q++) {} //= ends; local max(0, ((char *)end - (char *)q)/4)
}
