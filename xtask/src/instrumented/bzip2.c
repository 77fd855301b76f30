#include "driver.h"
#include "bzlib.h"
/* The tables have no loops, and so are not among the measured files. */
#include "crctable.c"
#include "randtable.c"

static char packed[2 * CAPACITY], unpacked[CAPACITY];

static void round_trip(unsigned size, int block, int work_factor, int small) {
  unsigned length = sizeof packed, restored = sizeof unpacked;
  CHECK(BZ2_bzBuffToBuffCompress(packed, &length, input, size, block, 0, work_factor) == BZ_OK);
  CHECK(BZ2_bzBuffToBuffDecompress(unpacked, &restored, packed, length, small, 0) == BZ_OK);
  CHECK(restored == size && !memcmp(input, unpacked, size));
  /* The bit after the block's checksum asks for the old, randomised format. */
  packed[14] ^= 0x80, restored = sizeof unpacked;
  BZ2_bzBuffToBuffDecompress(unpacked, &restored, packed, length, small, 0);
}

int main(void) {
  unsigned size = read_mixed_input();
  for (unsigned part = 1; part < size; part = 7 * part + 1) round_trip(part, 1, 30, part % 2);
  round_trip(size, 1, 250, 0), round_trip(size, 9, 1, 1), round_trip(size, 3, 30, 0);

  BZFILE *file = BZ2_bzopen("data.bz2", "w2");
  CHECK(file && BZ2_bzwrite(file, input, size) == size);
  BZ2_bzclose(file);
  CHECK((file = BZ2_bzopen("data.bz2", "rs")));
  unsigned restored = 0;
  for (int count; (count = BZ2_bzread(file, unpacked + restored, 999)) > 0;) restored += count;
  CHECK(restored == size && !memcmp(input, unpacked, size));
  BZ2_bzclose(file);
}
