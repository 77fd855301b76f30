/* schedules.json is the first release's report on this file, with --schedule. Neither may change. */

void scale(int n, float *x, float *y) {
  for (int i = 0; i < n; i++)
    y[i] = 2 * x[i];
}

float norm(const float *x) {
  float sum = 0, square;
  for (int i = 0; i < 100; i++) {
    square = x[i] * x[i];
    sum += square;
  }
  return sum;
}

void sweep(int n, double a[restrict][64]) {
  for (int i = 1; i < n; i++)
    for (int j = 1; j < 64; j++)
      a[i][j] = a[i - 1][j] + a[i][j - 1];
}

void scatter(int n, const int *restrict at, int *restrict a) {
  for (int i = 0; i < n; i++)
    a[at[i]] = i;
}

void count(int n) {
  for (unsigned char c = 0; c < n; c++)
    ;
}
