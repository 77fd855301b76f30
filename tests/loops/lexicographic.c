/* Loops that need more than one component, or more than one phase. */
int any(void);

void odometer(int x, int y, int n) {
  while (x > 0) { //= class bms 2; each max(0, x)*max(0, n) + max(0, x) + max(0, y)
    if (y > 0) y--; else { x--; y = n; }
  }
}
void raised_not_reset(int x, int y) {
  while (x > 0) { //= ends; degree 1
    if (y > 0) y--; else { x--; y += 3; }
  }
}
void reset_to_anything(int x, int y) {
  while (x > 0 && y > 0) { //= ends; class bms 2; each none
    if (any()) y--; else { x--; y = any(); }
  }
}
void components_undo_each_other(int x, int y) {
  while (x > 0 && y > 0) { //= open
    if (any()) { x--; y++; } else { x++; y--; }
  }
}
void one_direction_for_good(int i, int n, int forward) {
  while (0 < i && i < n) { if (forward) i++; else i--; } //= ends; degree 1
}
void direction_can_turn(int i, int n) {
  while (0 < i && i < n) { if (any()) i++; else i--; } //= open
}
void towards_zero(int x) {
  while (x != 0) { if (x > 0) x--; else x++; } //= each abs(x)
}
void steps_over_zero(int x) {
  while (x != 0) { if (x > 0) x -= 2; else x += 2; } //= open
}
void growing_step(int n) {
  for (int step = 1; n > 0; step++) n -= step; //= each max(0, n)
}
void shrinking_step(int n) {
  for (int step = 5; n > 0; step--) n -= step; //= open
}
void may_stall(int n) {
  while (n > 0) if (any()) n--; //= open
}
void variable_step(int n, int step) {
  for (int i = 0; i < n; i += step) {} //= open; if step >= 1
}
void overflow_is_no_exit(int x) {
  while (x > 0) x++; //= open
}
void overflow_at_once_is_no_exit(int x) {
  while (x > 1000000000) x *= 3; //= open
}
#define SKIP if (any()) i++;
#define SKIP8 SKIP SKIP SKIP SKIP SKIP SKIP SKIP SKIP
void many_paths(int n) {
  for (int i = 0; i < n; i++) { SKIP8 SKIP8 SKIP8 SKIP8 SKIP8 } //= each max(0, n)
}
void many_paths_and_one_back(int n) {
  for (int i = 0; i < n; i++) { SKIP8 SKIP8 if (any()) i--; SKIP8 SKIP8 } //= open
}

int more_room(void);
void an_inner_loop_raises_the_limit_a_little(int k) {
  for (int i = 0; i < k; i++) //= ends
    for (int j = 0; j < 9; j++)
      if (i + 1 >= k && i < 4) k = i + 2;
}
void an_inner_loop_keeps_raising_the_limit(int k) {
  for (int i = 0; i < k; i++) //= open
    for (int j = 0; j < 9; j++) {
      if (i + 1 >= k && i < 4) k = i + 2;
      if (more_room()) k++;
    }
}
