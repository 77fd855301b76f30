int any(int *);
void skips(int i, int n) {
  while (i < n) {
    int local;
    i += any(&local);
    if (local) continue;
    any(0);
  }
}
