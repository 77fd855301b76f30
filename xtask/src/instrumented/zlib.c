#include "driver.h"
#include "zlib.h"

static Bytef packed[2 * CAPACITY], unpacked[CAPACITY], window[1 << 15];
static size_t size, packed_size, unpacked_size;

/* Small buffers make the state machines stop and resume everywhere. */
static void round_trip(int level, int strategy, int bits, unsigned piece) {
  gz_header header = {.name = (Bytef *)"name", .comment = (Bytef *)"comment", .hcrc = 1,
                      .extra = (Bytef *)input, .extra_len = 2000};
  z_stream d = {.next_in = (Bytef *)input, .next_out = packed};
  CHECK(deflateInit2(&d, level, Z_DEFLATED, bits, 1 + level % 9, strategy) == Z_OK);
  if (bits > 15) deflateSetHeader(&d, &header);
  if (bits == 14) deflateSetDictionary(&d, (Bytef *)input, 20000);
  for (int round = 1, status = Z_OK; status != Z_STREAM_END; round++) {
    size_t left = size - (d.next_in - (Bytef *)input);
    d.avail_in = left < 3 * piece ? left : 3 * piece, d.avail_out = piece;
    status = deflate(&d, d.avail_in == left ? Z_FINISH : round % 97 ? Z_NO_FLUSH : Z_FULL_FLUSH);
    CHECK(status != Z_STREAM_ERROR);
  }
  packed_size = d.total_out;
  deflateEnd(&d);

  Bytef name[16], comment[16], extra[64];
  header = (gz_header){.name = name, .name_max = 16, .comment = comment, .comm_max = 16,
                       .extra = extra, .extra_max = 64};
  z_stream i = {.next_in = packed, .next_out = unpacked};
  CHECK(inflateInit2(&i, bits) == Z_OK);
  if (bits > 15) inflateGetHeader(&i, &header);
  for (int status = Z_OK; status != Z_STREAM_END;) {
    i.avail_in = piece, i.avail_out = 2 * piece;
    status = inflate(&i, Z_NO_FLUSH);
    if (status == Z_NEED_DICT) status = inflateSetDictionary(&i, (Bytef *)input, 20000);
    CHECK(status == Z_OK || status == Z_STREAM_END);
  }
  CHECK(i.total_out == size && !memcmp(input, unpacked, size));
  inflateEnd(&i);
}

static unsigned pull(void *position, Bytef **bytes) {
  *bytes = packed + (*(size_t *)position += 100) - 100;
  return 100;
}

static int push(void *unused, Bytef *bytes, unsigned count) {
  memcpy(unpacked + unpacked_size, bytes, count);
  unpacked_size += count;
  return 0;
}

static void call_backs(int level, int strategy) {
  round_trip(level, strategy, -15, 5000);
  z_stream back = {0};
  size_t position = unpacked_size = 0;
  CHECK(inflateBackInit(&back, 15, window) == Z_OK);
  CHECK(inflateBack(&back, pull, &position, push, 0) == Z_STREAM_END && unpacked_size == size);
  inflateBackEnd(&back);
}

static void damaged_stream(void) {
  round_trip(6, Z_DEFAULT_STRATEGY, 15, 300);
  memset(packed + 900, 0xff, 50);
  z_stream i = {.next_in = packed, .avail_in = packed_size, .next_out = unpacked, .avail_out = CAPACITY};
  CHECK(inflateInit(&i) == Z_OK && inflate(&i, Z_FINISH) != Z_STREAM_END);
  inflateSync(&i);
  inflateEnd(&i);
}

static void gzip_files(void) {
  char line[200];
  gzFile file = gzopen("data.gz", "wb6");
  CHECK(gzprintf(file, "%d lines\n", 3) > 0 && gzputs(file, "text\n") > 0);
  CHECK(gzseek(file, 70000, SEEK_CUR) > 0 && gzwrite(file, input, size) == size);
  CHECK(gzclose(file) == Z_OK && (file = gzopen("data.gz", "rb")));
  CHECK(gzgets(file, line, sizeof line) && gzungetc('x', file) == 'x');
  CHECK(gzseek(file, 70013, SEEK_SET) > 0 && gzread(file, unpacked, CAPACITY) == size);
  CHECK(!memcmp(input, unpacked, size) && gzclose(file) == Z_OK);
}

int main(void) {
  size = read_mixed_input();
  for (int level = 0; level <= 9; level++)
    round_trip(level, Z_DEFAULT_STRATEGY, level % 3 ? 31 : 14, level % 2 ? 37 : 70000);
  for (int strategy = Z_FILTERED; strategy <= Z_FIXED; strategy++) round_trip(6, strategy, 9, 1000);
  call_backs(0, Z_DEFAULT_STRATEGY), call_backs(9, Z_DEFAULT_STRATEGY), call_backs(3, Z_FIXED);
  damaged_stream();
  gzip_files();
  for (uLong part = 0; part < size; part = 3 * part + 1) {
    Bytef *bytes = (Bytef *)input;
    uLongf length = sizeof packed, restored = sizeof unpacked, rest = size - part;
    CHECK(compress(packed, &length, bytes, part) == Z_OK);
    CHECK(uncompress(unpacked, &restored, packed, length) == Z_OK && restored == part);
    CHECK(crc32_combine(crc32(0, bytes, part), crc32(0, bytes + part, rest), rest) == crc32(0, bytes, size));
    CHECK(adler32_combine(adler32(1, bytes, part), adler32(1, bytes + part, rest), rest) == adler32(1, bytes, size));
  }
}
