/* Scans that end at a zero byte, and those that only seem to. */
#include <ctype.h>
#include <stddef.h>
#include <string.h>
void any(void);

size_t length(const char *s) {
  size_t n = 0;
  while (s[n]) n++; //= in-bounds; local strlen(s); each strlen(s); call strlen(s)
  return n;
}
void from_an_index(const char *s, int i) {
  for (; s[i] == ' '; i++) {} //= in-bounds; local strlen(s + i)
}
void tests_after_the_step(const char *s) {
  do s++; while (*s); //= local strlen(s + 1) + 1
}
void stops_at_the_zero_midway(const char *s) {
  for (;;) { if (!*s++) break; } //= local strlen(s) + 1
}
void two_at_a_time(const char *s) {
  while (s[0] && s[1]) s += 2; //= local floor(strlen(s)/2)
}
void continuation_bytes(const char *s) {
  while ((*s & 0xc0) == 0x80) s++; //= local strlen(s)
}
void escapes(const char *s) {
  while (*s) { if (*s == '\\' && s[1]) s++; s++; } //= local strlen(s)
}
void characters(const unsigned char *s) {
  while (*s) { //= local strlen(s)
    if (*s++ >= 0xc0) while ((*s & 0xc0) == 0x80) s++; //= local strlen(s); each none
  }
}
void words(const char *s) {
  while (*s) { //= in-bounds; local strlen(s)
    while (*s && *s != ' ') s++;
    while (*s == ' ') s++;
  }
}
static const unsigned char kinds[256] = {[0] = 2, ['a'] = 1, ['b'] = 3};
void by_a_table(const unsigned char *s) {
  while (kinds[*s] & 1) s++; //= local strlen(s)
}
void by_the_library(const char *s) {
  while (isspace((unsigned char)*s)) s++; //= local strlen(s)
  while ((isdigit)(*s)) s++; //= local strlen(s)
}
void in_place(char *s) {
  for (; *s; s++) *s |= 0x20; //= local strlen(s)
}
void into_a_local(const char *s, void use(char *)) {
  char copy[64];
  for (int i = 0; s[i]; i++) copy[i & 63] = s[i]; //= local strlen(s)
  use(copy);
}
void after_a_call(const char *s) {
  any();
  while (*s) s++; //= local strlen(s); each none
}
void after_a_store(char *s) {
  s[3] = 'x';
  while (*s) s++; //= local strlen(s); each none
}
void searches(const char *s) {
  const char *found;
  while ((found = strchr(s, '%'))) s = found + 1; //= in-bounds
}

/* Each of these can pass the zero byte. */
void waits_for_another_byte(const char *s) {
  while (*s != ',') s++; //= in-bounds; local none
}
void skips_unread(const char *s) {
  while (*s) s += 2; //= in-bounds; local none
}
void escapes_the_zero(const char *s) {
  while (*s) { if (*s == '\\') s++; s++; } //= in-bounds; local none
}
void inner_loop_passes_it(const char *s) {
  while (*s) { //= in-bounds; local none
    s++;
    while (*s != ',') s++;
  }
}
void zero_is_in_the_class(const unsigned char *s) {
  while (kinds[*s] & 2) s++; //= in-bounds; local none
}
void controls(const char *s) {
  while (iscntrl((unsigned char)*s)) s++; //= in-bounds; local none
  while ((iscntrl)(*s)) s++; //= in-bounds; local none
}
void copy_may_overlap(char *to, const char *s) {
  while (*s) *to++ = *s++; //= in-bounds; local none
}
void writes_ahead(char *s) {
  for (; *s; s++) s[1] = 'x'; //= in-bounds; local none
}
void writes_before_it_reads(char *s, char *same) {
  for (int i = 0;; i++) { s[i] = 'x'; *same = 'y'; if (!s[i]) break; } //= in-bounds; local none
}
void writes_wide(char *s) {
  for (; *s; s++) *(short *)s = 0x0101; //= in-bounds; local none
}
void a_call_may_write(const char *s) {
  for (; *s; s++) any(); //= in-bounds; local none
}
void backwards(const char *s) {
  while (*s) s--; //= in-bounds; local none
}
void wide_characters(const short *s) {
  while (*s) s++; //= in-bounds; local none
}
void index_wraps(const char *s) {
  for (unsigned char i = 0; s[i]; i++) {} //= open
}
void stuck_on_a_comma(const char *s) {
  while (*s) { //= open
    while (*s && *s != ' ' && *s != ',') s++;
    while (*s == ' ') s++;
  }
}
void changed_between_the_reads(char *s, char *other) {
  while (*s) { //= open
    *other = 0;
    while (*s) s++;
    *other = 1;
  }
}
void finds_the_same_again(const char *s) {
  while ((s = strchr(s, '%'))) {} //= open
}

/* A byte that a variable carries from pass to pass, and a second string. */
void carried(const char *s) {
  for (int c = *s; c; c = *++s) {} //= local strlen(s)
}
void carried_from_elsewhere(const char *s, const char *t) {
  for (int c = *t; c; c = *++s) {} //= in-bounds; local none
}
void carried_past_a_store(char *s) {
  int c = *s;
  *s = 0;
  for (; c; c = *++s) {} //= in-bounds; local none
}
void compares(const char *s, const char *t) {
  while (*t == *s && *s) s++, t++; //= local strlen(s)
}
char *shared;
void published_by_an_exchange(char *restrict s) {
  __atomic_exchange_n(&shared, s, __ATOMIC_SEQ_CST);
  char *same = shared;
  for (long i = 0; s[i]; i++) same[i + 1] = 'x'; //= in-bounds; local none
}
