/* What every generated program can use. Under analysis the macros vanish. With RUN defined they
   count iterations, and stop a run whose pointers leave their object. */
struct record {
  int n, m;
  unsigned char small;
  unsigned bits : 3;
  int signed_bits : 5;
  union { int whole; unsigned char low; short halves[2]; };
};

int nondet(void);
/* Changes the globals, and what `keep` was given. */
void disturb(void);
void keep(int *);

#ifdef RUN
struct variable { const void *address; int size, is_signed; };
struct arguments { long a, b, c; int *q, *r; struct record *v; void *p, *e; };
int enter_function(int line, int count, const struct variable *);
void leave_function(int *), enter_loop(int line), start_body(int line);
void *moved(const void *, __int128 bytes, int bytes_accessed);
unsigned long checked_length(const void *);
#define INTEGER(x) {&(x), sizeof(x), (__typeof__(x))-1 < 0}
#define POINTER(x) {&(x), sizeof(x), 0}
#define VARIABLES(...) const struct variable variables[] = {__VA_ARGS__}; \
  __attribute__((cleanup(leave_function))) int frame = \
      enter_function(__LINE__, sizeof variables / sizeof *variables, variables);
#define ENTER enter_loop(__LINE__);
#define STEP start_body(__LINE__);
#define MOVE(p, k) ((__typeof__(p))moved(p, (__int128)(k) * (int)sizeof *(p), 0))
#define AT(p, k) (*(__typeof__(p))moved(p, (__int128)(k) * (int)sizeof *(p), sizeof *(p)))
#define LENGTH(p) checked_length(p)
#define PORT nondet()
#else
#define VARIABLES(...)
#define ENTER
#define STEP
#define MOVE(p, k) ((p) + (k))
#define AT(p, k) (p)[k]
#define LENGTH(p) __builtin_strlen((const char *)(p))
#define PORT port
#endif

#ifndef RUNTIME
/* The gaps keep the end of one object from being the start of another. */
_Alignas(128) unsigned char bytes[96] = "a few words, and then the end";
_Alignas(512) int words[96] = {3, 1, 4, 1, 5, 9, 2, 6, -5, 3};
_Alignas(128) struct record record;
int g, cells[2], table[8];
volatile int port;
static int level;
static const unsigned char strides[4] = {1, 3, 2, 1};
static const signed char offsets[4] = {2, 0, 1, -1};
void set_level(int value) { level = value; }
void (*hook)(int) = set_level;
#ifdef RUN
int *const level_address = &level;
#endif
#endif
