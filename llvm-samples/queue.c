/* Counters and limits that live in memory. */
struct job {
  long cost;
  long done;
};

struct queue {
  int count;
  struct job *jobs;
};

void report(const struct job *job);

static struct job *pop(struct queue *q) { return &q->jobs[--q->count]; }

/* The stores cannot change `q->count`, whose type is another. */
void reset(struct queue *q) {
  for (int i = 0; i < q->count; i++)
    q->jobs[i].done = 0;
}

/* The counter is changed by a helper. */
long drain(struct queue *q) {
  long total = 0;
  while (q->count > 0)
    total += pop(q)->cost;
  return total;
}

/* `report` may add jobs, so only the range of `int` limits this loop. */
void report_all(struct queue *q) {
  for (int i = 0; i < q->count; i++)
    report(&q->jobs[i]);
}
