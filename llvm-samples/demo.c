/* A tour of looprank's answers. */

/* Nested counters: exact bounds, and their sum over a call. */
void bubble_sort(int *a, int n) {
  for (int i = 0; i < n - 1; i++)
    for (int j = 0; j < n - i - 1; j++)
      if (a[j] > a[j + 1]) {
        int larger = a[j];
        a[j] = a[j + 1];
        a[j + 1] = larger;
      }
}

/* Halving. */
int bit_length(unsigned x) {
  int bits = 0;
  while (x) {
    x >>= 1;
    bits++;
  }
  return bits;
}

/* No single counter falls on every pass, so the proof is lexicographic. */
int send_all(int packets, int retries, const volatile int *acknowledged) {
  int left = retries;
  while (packets > 0) {
    if (*acknowledged) {
      packets--;
      left = retries;
    } else if (left-- <= 0) {
      return -1;
    }
  }
  return 0;
}

/* Nothing says that the list has an end. */
struct node {
  struct node *next;
};

int length(const struct node *p) {
  int count = 0;
  for (; p; p = p->next)
    count++;
  return count;
}

/* A bug: the counter is too narrow to reach a size above 255. */
unsigned checksum(const unsigned char *data, int size) {
  unsigned sum = 0;
  for (unsigned char i = 0; i < size; i++)
    sum += data[i];
  return sum;
}
