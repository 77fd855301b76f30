/* Runs generated programs on the inputs of a file, and prints what their loops did:

     entry LOOP ITERATIONS REPEATED VALUE...      one entry of a loop, with the values at that entry
     loop LOOP MOST TOTAL                         a loop's entries in the call that follows
     call FUNCTION ITERATIONS REPEATED VALUE...   one call, with its inputs
     end returned|cut|undefined                   after each run

   Loops and functions are named by their line. REPEATED is 1 where the whole state came back,
   which proves that the run is endless. A run with undefined behaviour prints only its end. */
#define RUN
#define RUNTIME
#include "prelude.h"
#include <setjmp.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>

enum { MAX_VARIABLES = 24, MAX_LOOPS = 64, MAX_DEPTH = 120, MAX_CALLS_SHOWN = 12 };
enum { RETURNED, CUT, UNDEFINED };

extern unsigned char bytes[96];
extern int words[96], g, cells[2], table[8], *const level_address;
extern struct record record;
extern void (*const programs[])(const struct arguments *);
/* The programs are whole: they set their own inputs, and nothing outside changes their memory. */
extern const int whole_programs;

struct loop {
  int line, repeated;
  long now, most, total, entries;
  __int128 at_entry[MAX_VARIABLES];
  unsigned long saved_variables, saved_world;
};

static struct frame {
  int line, count, loop_count, repeated;
  const struct variable *variables;
  __int128 inputs[MAX_VARIABLES];
  unsigned long state;
  long iterations_before;
  struct loop loops[MAX_LOOPS];
} frames[MAX_DEPTH];

static int depth, calls_shown, mode, *kept;
static long iterations, steps_left, initial[6];
static unsigned random_state;
static sigjmp_buf finish;
static char output[1 << 22], *written;

static unsigned next_random(void) { return (random_state = random_state * 1103515245 + 12345) >> 16; }

/* The first modes have few states, so that an endless run can be seen to repeat. */
int nondet(void) {
  static const int extremes[] = {0x7fffffff, -0x7fffffff - 1, -1, 255, 65536, 1, 2, 0};
  switch (mode) {
  case 0: case 1: return mode;
  case 2: return random_state = !random_state;
  case 3: return random_state = (random_state + 1) % 5;
  case 4: return next_random() % 16 != 0;
  case 5: return extremes[next_random() % 8];
  default: return (int)(next_random() % 41) - 10;
  }
}

static void reset_memory(void) {
  g = initial[0], *level_address = initial[1], cells[0] = initial[2], cells[1] = initial[3];
  record.n = initial[4], record.m = initial[5], record.small = initial[5];
  record.bits = record.signed_bits = record.whole = initial[4];
}

void keep(int *address) { kept = address; }

void disturb(void) {
  if (kept) *kept = nondet();
  if (whole_programs) return;
  if (mode % 2) return reset_memory();
  int *all[] = {&g, level_address, cells, cells + 1, &record.n, &record.m};
  for (int k = 0; k < 6; k++) *all[k] += 1u;
}

void *moved(const void *pointer, __int128 distance, int accessed) {
  const struct { void *start; unsigned long size; } objects[] = {
      {bytes, sizeof bytes}, {words, sizeof words}, {&record, sizeof record}};
  for (int k = 0; k < 3; k++) {
    unsigned long offset = (unsigned long)pointer - (unsigned long)objects[k].start;
    __int128 target = offset + distance;
    if (offset <= objects[k].size && target >= 0 && target + accessed <= objects[k].size)
      return (char *)objects[k].start + target;
  }
  siglongjmp(finish, UNDEFINED);
}

unsigned long checked_length(const void *string) {
  unsigned long length = 0;
  while (*(char *)moved(string, length, 1)) length++;
  return length;
}

static __int128 value_of(const struct variable *v) {
  switch (v->is_signed ? -v->size : v->size) {
  case -1: return *(const signed char *)v->address;
  case -2: return *(const short *)v->address;
  case -4: return *(const int *)v->address;
  case -8: return *(const long *)v->address;
  case 1: return *(const unsigned char *)v->address;
  case 2: return *(const unsigned short *)v->address;
  case 4: return *(const unsigned *)v->address;
  default: return *(const unsigned long *)v->address;
  }
}

static void capture(const struct frame *f, __int128 *values) {
  for (int k = 0; k < f->count; k++) values[k] = value_of(f->variables + k);
}

static unsigned long mixed(unsigned long hash, unsigned long value) {
  hash = (hash ^ value) * 0x9e3779b97f4a7c15;
  return hash ^ hash >> 29;
}

static unsigned long hash_variables(const struct frame *f) {
  unsigned long hash = f->line;
  for (int k = 0; k < f->count; k++) hash = mixed(hash, value_of(f->variables + k));
  return mixed(hash, random_state);
}

/* Only the outermost function passes on the address of a local. */
static unsigned long hash_world(void) {
  unsigned long hash = hash_variables(frames);
  for (int k = 0; k < 96; k++) hash = mixed(hash, (unsigned long)words[k] << 8 | bytes[k]);
  long rest[8] = {g, *level_address, cells[0], cells[1], (long)kept};
  _Static_assert(sizeof record <= 3 * sizeof *rest, "the record follows");
  memcpy(rest + 5, &record, sizeof record);
  for (int k = 0; k < 8; k++) hash = mixed(mixed(hash, rest[k]), table[k]);
  return hash;
}

static void put_number(__int128 value) {
  char digits[24], *digit = digits;
  unsigned long magnitude = value < 0 ? -value : value;
  do *digit++ = '0' + magnitude % 10; while (magnitude /= 10);
  *written++ = ' ';
  if (value < 0) *written++ = '-';
  while (digit > digits) *written++ = *--digit;
}

static void put_line(const char *kind, int line, long first, long second, int count, const __int128 *values) {
  written = stpcpy(written, kind);
  put_number(line), put_number(first), put_number(second);
  for (int k = 0; k < count; k++) put_number(values[k]);
  *written++ = '\n';
}

/* Shows the first entries, and of the later ones a thinning sample and each new record. */
static void close_entry(const struct frame *f, struct loop *l) {
  int notable = l->entries <= 4 || !(l->entries & (l->entries - 1)) || l->now > l->most;
  if (l->now && (l->repeated || (notable && (f == frames || calls_shown < MAX_CALLS_SHOWN))))
    put_line("entry", l->line, l->now, l->repeated, f->count, l->at_entry);
  if (l->now > l->most) l->most = l->now;
  l->total += l->now;
  l->now = 0;
}

void leave_function(int *unused) {
  struct frame *f = frames + --depth;
  int shown = !depth || f->repeated || calls_shown < MAX_CALLS_SHOWN;
  for (struct loop *l = f->loops; l < f->loops + f->loop_count; l++) close_entry(f, l);
  if (!shown) return;
  for (struct loop *l = f->loops; l < f->loops + f->loop_count; l++)
    put_line("loop", l->line, l->most, l->total, 0, 0);
  put_line("call", f->line, iterations - f->iterations_before, f->repeated, f->count, f->inputs);
  calls_shown++;
}

static void cut_as_endless(void) {
  for (int k = 0; k < depth; k++) frames[k].repeated = 1;
  siglongjmp(finish, CUT);
}

int enter_function(int line, int count, const struct variable *variables) {
  if (depth == MAX_DEPTH || --steps_left < 0) siglongjmp(finish, CUT);
  struct frame *f = frames + depth++;
  f->line = line, f->count = count, f->variables = variables;
  f->loop_count = f->repeated = 0, f->iterations_before = iterations;
  capture(f, f->inputs);
  f->state = depth > 2 ? mixed(hash_variables(f), hash_world()) : 0;
  for (int k = 2; k < depth - 1; k++)
    if (frames[k].state == f->state) cut_as_endless();
  return 0;
}

static struct loop *loop_at(struct frame *f, int line) {
  for (int k = 0; k < f->loop_count; k++)
    if (f->loops[k].line == line) return f->loops + k;
  f->loops[f->loop_count] = (struct loop){.line = line};
  return f->loops + f->loop_count++;
}

void enter_loop(int line) {
  struct frame *f = frames + depth - 1;
  struct loop *l = loop_at(f, line);
  close_entry(f, l);
  l->entries++;
  capture(f, l->at_entry);
}

/* Brent's cycle detection: compare each state with the one saved at the last power of two. */
void start_body(int line) {
  struct frame *f = frames + depth - 1;
  struct loop *l = loop_at(f, line);
  unsigned long variables = hash_variables(f);
  iterations++;
  if (l->now++ && variables == l->saved_variables && hash_world() == l->saved_world)
    l->repeated = 1, cut_as_endless();
  if (!(l->now & (l->now - 1))) l->saved_variables = variables, l->saved_world = hash_world();
  if (--steps_left < 0) siglongjmp(finish, CUT);
}

static void on_trap(int signal_number) { siglongjmp(finish, UNDEFINED); }

/* Zeros are rare in some fillings, so that scans go far. */
static void fill_buffers(void) {
  for (int k = 0; k < 96; k++) {
    int rarity = 2 << mode;
    bytes[k] = next_random() % rarity ? 1 + next_random() % (mode % 2 ? 3 : 255) : 0;
    words[k] = next_random() % rarity ? (int)(next_random() % 12) - 2 : 0;
    table[k % 8] = next_random() % 9;
  }
}

static struct arguments arguments_for(const long *integers, int aliasing, int wide, int start, int end) {
  int *const targets[][2] = {{cells, cells + 1}, {cells, cells},         {&g, cells},       {cells, &g},
                             {&record.n, cells}, {&record.m, &record.n}, {words + 9, cells}, {cells, &record.m}};
  struct arguments a = {integers[0], integers[1], integers[2], targets[aliasing][0], targets[aliasing][1], &record};
  if (wide) a.p = words + start, a.e = words + end;
  else if (aliasing == 7) a.p = (char *)&record + start % 4, a.e = (char *)&record + end % 9;
  else a.p = bytes + start, a.e = bytes + end;
  return a;
}

int main(int count, char **paths) {
  static unsigned char first_bytes[96];
  static int first_words[96];
  memcpy(first_bytes, bytes, sizeof bytes), memcpy(first_words, words, sizeof words);
  struct sigaction action = {.sa_handler = on_trap, .sa_flags = SA_NODEFER};
  sigaction(SIGILL, &action, 0), sigaction(SIGTRAP, &action, 0);
  FILE *inputs = fopen(paths[1], "r");
  struct { long program, steps, mode, aliasing, wide, start, end, integers[3], memory[6]; } in;
  while (fread(&in, sizeof in, 1, inputs)) {
    steps_left = in.steps, mode = in.mode, random_state = in.start * 97 + in.end;
    depth = calls_shown = iterations = 0, kept = 0, written = output;
    memcpy(bytes, first_bytes, sizeof bytes), memcpy(words, first_words, sizeof words);
    memset(table, 0, sizeof table), memset(&record, 0, sizeof record), memset(initial, 0, sizeof initial);
    if (!whole_programs) fill_buffers(), memcpy(initial, in.memory, sizeof initial);
    reset_memory();
    struct arguments arguments = arguments_for(in.integers, in.aliasing, in.wide, in.start, in.end);
    const char *end = "returned";
    switch (sigsetjmp(finish, 0)) {
    case RETURNED: programs[in.program](&arguments); break;
    case CUT: end = "cut"; while (depth) leave_function(0); break;
    case UNDEFINED: end = "undefined"; written = output;
    }
    printf("%.*send %s\n", (int)(written - output), output, end);
  }
}
