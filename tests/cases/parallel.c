/* Dependences and schedules. */
int nondet(void);

void saxpy(int n, float a, float *restrict x, float *restrict y) {
  for (int i = 0; i < n; i++) y[i] += a * x[i]; //: parallel
}
void may_overlap(int n, float *x, float *y) {
  for (int i = 0; i < n; i++) y[i] = 2 * x[i]; //: overlap
}
void prefix_sum(int n, int *a) {
  for (int i = 1; i < n; i++) a[i] += a[i - 1]; //: serial
}
void shift_left(int n, int *a) {
  for (int i = 0; i < n; i++) a[i] = a[i + 1]; //: serial
}
void even_from_odd(int n, int *a) {
  for (int i = 0; i < n; i++) a[2 * i] = a[2 * i + 1]; //: parallel
}
void upper_from_lower(int n, int *a) {
  for (int i = 0; i < n; i++) a[n + i] = a[i]; //: parallel
}
int sum(int n, const int *a) {
  int total = 0;
  for (int i = 0; i < n; i++) total += a[i]; //: reduction
  return total;
}
void running_total(int n, const int *restrict a, int *restrict b) {
  int total = 0;
  for (int i = 0; i < n; i++) b[i] = total += a[i]; //: serial
}
void scatter(int n, const int *restrict index, int *restrict a) {
  for (int i = 0; i < n; i++) a[index[i]] = i; //: serial
}
void opaque_call(int n, int *restrict a) {
  for (int i = 0; i < n; i++) a[i] = nondet(); //: serial
}
void matmul(int n, double c[restrict n][n], double a[restrict n][n], double b[restrict n][n]) {
  for (int i = 0; i < n; i++) //: parallel
    for (int j = 0; j < n; j++) //: parallel
      for (int k = 0; k < n; k++)
        c[i][j] += a[i][k] * b[k][j];
}
void flat_matrix(int rows, int columns, float *a) {
  for (int i = 0; i < rows; i++) //: parallel
    for (int j = 0; j < columns; j++) //: parallel
      a[i * columns + j] *= 2;
}
void wavefront(int n, double a[restrict 512][512]) {
  for (int i = 1; i < n && i < 512; i++) //: serial; time 1
    for (int j = 1; j < 512; j++) //: serial
      a[i][j] = a[i - 1][j] + a[i][j - 1];
}
