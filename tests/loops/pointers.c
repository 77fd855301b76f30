/* Pointers, and the `in-bounds` assumption. */
#include <stddef.h>
int any(void);
struct node { struct node *next; int key; };

void walk(int *p, size_t n) {
  for (int *end = p + n; p != end; p++) *p = 0; //= ends; each n
}
void meet(char *lo, char *hi) {
  while (lo < hi) { lo++; hi--; } //= local max(0, ceil((hi - lo)/2))
}
void counts_in_bytes(int *p, int *end) {
  while (p < end) p++; //= each max(0, ceil(((char *)end - (char *)p)/4))
}
void unrelated_ends(int *p, int *end) {
  while (p != end) p++; //= open
}
void scan(const char *s) {
  while (*s) s++; //= in-bounds; local strlen(s)
}
void scan_backwards(const char *s, int i) {
  while (s[i] == ' ') i--; //= in-bounds
}
void an_address_is_no_bound(const char *s) {
  while (*s == ' ') s--; //= in-bounds; local none
}
void scan_with_size_t(const char *s) {
  for (size_t i = 0; s[i]; i++) {} //= in-bounds
}
/* In an object of over 4 GB the index can come round again. */
void scan_with_a_wrapping_index(const char *s) {
  for (unsigned i = 0; s[i]; i++) {} //= open
}
int table[10];
void scan_a_known_object(void) {
  for (int i = 0; table[i]; i++) {} //= in-bounds; max 10
}
void inside_a_scan(void) {
  for (int i = 0; table[i]; i++)
    for (int j = 0; j < 3; j++) {} //= ends; each 3; call none
}
void scan_both_ways(const char *s) {
  while (*s) s += any() ? 1 : -1; //= open
}
void access_on_some_paths_only(const char *s) {
  for (int i = 0;; i++) if (any() && !s[i]) break; //= open
}
const char *next_buffer(void);
void object_changes(void) {
  for (int i = 0; next_buffer()[i]; i++) {} //= open
}
void device(volatile char *port) {
  while (*port) port++; //= open
}
void list(struct node *p) {
  while (p) p = p->next; //= open
}
void list_with_a_counter(struct node *p) {
  for (int i = 0; p && i < 50; i++) p = p->next; //= ends; max 50
}
struct command { const char *name; int code; };
static const struct command commands[] = {{"go", 1}, {"stop", 2}, {0, 0}, {"unused", 3}};
struct command changeable[] = {{"go", 1}, {0, 0}, {"more", 3}, {0, 0}};
void to_the_sentinel(void) {
  for (const struct command *c = commands; c->name; c++) any(); //= ends; each 2
  for (int i = 0; commands[i].code; i++) any(); //= ends; each 2
  for (int i = 0; changeable[i].code; i++) any(); //= in-bounds; max 4
}
void past_the_sentinel(void) {
  for (int i = 0; commands[i].code; i ^= 1) any(); //= open
}

struct stack { long *base, *top; };
void pops_to_a_base_that_may_move(struct stack *s, void use(long *)) {
  for (long *p = s->top; p > s->base; p--) use(p); //= ends
}
void the_base_may_equal_no_element(struct stack *s, void use(long *)) {
  for (long *p = s->top; p != s->base; p--) use(p); //= open
}
void address_zero_is_no_limit(long *p, long *q) {
  while (p != q) p--; //= open
}
struct term { int kind; struct term *left; };
void tests_a_member_of_each_node(struct term *p) {
  while (p->kind == 1) p = p->left; //= open; cause linked-structure
}
