/* Affine schedules, work and span. */
void wavefront(int n, int m, double *a) {
  for (int i = 1; i < n; i++) //: no; time i + j; work 2; span 1
    for (int j = 1; j < m; j++) a[i * m + j] = a[(i - 1) * m + j] + a[i * m + j - 1]; //: no
}
void skewed(int n, double a[][512]) {
  for (int i = 1; i < n; i++) //: no; time 2*i + j
    for (int j = 1; j < n; j++) a[i][j] = a[i - 1][j + 1] + a[i][j - 1]; //: no
  for (int i = n; i > 0; i--) //: no; time j - i
    for (int j = 1; j < n; j++) a[i][j] = a[i + 1][j] + a[i][j - 1]; //: no
  for (int i = 1; i < 512; i++) //: no; time i
    for (int j = 0; j < 512; j++) a[i][j] = a[i - 1][511 - j]; //: yes
}
void seidel(int steps, int n, double a[][512]) {
  for (int t = 0; t < steps; t++) //: no; time 2*t + i + j; work 3; span 1
    for (int i = 1; i < n; i++) //: no
      for (int j = 1; j < n; j++) a[i][j] = a[i - 1][j] + a[i + 1][j] + a[i][j - 1] + a[i][j + 1]; //: no
}
void serial(double *a) {
  for (int i = 0; i < 100; i++) //: no; time i, j
    for (int j = 0; j < 100; j++) a[0] = a[0] * i + j; //: no
}
void product(int n, double c[restrict n][n], double a[restrict n][n]) {
  for (int i = 0; i < n; i++) //: yes; time k; work 3; span 1; omp collapse(2) schedule(static)
    for (int j = 0; j < n; j++) //: yes
      for (int k = 0; k < n; k++) c[i][j] += a[i][k] * a[k][j]; //: yes
}
void sweeps(int steps, int n, double *restrict a, double *restrict b) {
  for (int t = 0; t < steps; t++) { //: no; time t; work 2; span 1
    for (int i = 1; i < n; i++) b[i] = a[i - 1] + a[i + 1]; //: yes
    for (int i = 1; i < n; i++) a[i] = b[i]; //: yes
  }
}
void shrinking(int n, double a[][512]) {
  for (int i = 0; i < n; i++) //: yes; omp schedule(dynamic); work 2; span 0
    for (int j = i; j < n; j++) a[j][i] = a[i][j]; //: yes
}
void intervals(int n, int best[][512]) {
  for (int i = n - 1; i >= 0; i--) //: no; time j - i
    for (int j = i + 1; j < n; j++) { //: no
      best[i][j] = 0;
      for (int k = i; k < j; k++) best[i][j] |= best[i][k] + best[k + 1][j]; //: yes
    }
}
void mirror(int n, double a[][512]) {
  for (int i = 0; i < n; i++) //: yes
    for (int j = i + 1; j < n; j++) a[j][i] = a[i][j] *= 2; //: yes
}
