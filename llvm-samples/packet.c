/* Firmware-style code: buffers, strings and a device register. */
typedef unsigned char byte;

extern volatile byte status_register, data_register;

byte crc8(const byte *data, unsigned length) {
  byte crc = 0;
  for (const byte *end = data + length; data != end; data++) {
    crc ^= *data;
    for (int bit = 0; bit < 8; bit++)
      crc = crc & 0x80 ? crc << 1 ^ 0x07 : crc << 1;
  }
  return crc;
}

/* Gives up on a device that stays busy. */
int put(byte value) {
  for (int tries = 100; status_register & 1; tries--)
    if (tries == 0)
      return -1;
  data_register = value;
  return 0;
}

/* Ends because the string does. */
void put_string(const char *s) {
  while (*s)
    put(*s++);
}
