/* The running example of Ben-Amram and Genaim, "Complexity of Bradley-Manna-Sipma Lexicographic
   Ranking Functions": four paths, ranked by (x, y). Choosing z first would cost a third component. */
int choose(void);

void four_paths(int x, int y, int z) {
  for (;;) {
    int path = choose();
    if (path == 0 && x >= 0) {
      x--;
    } else if (path == 1 && x >= 0 && z >= 0) {
      x--;
      z--;
    } else if (path == 2 && y >= 0 && z >= 0) {
      y--;
      z--;
    } else if (path == 3 && y >= 0) {
      y--;
    } else {
      break;
    }
  }
}
