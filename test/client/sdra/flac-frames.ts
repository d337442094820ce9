// FLAC frames made straight from the format's definition.

function crc(bytes, polynomial, bits) {
  let sum = 0;
  for (const byte of bytes) {
    sum ^= byte << (bits - 8);
    for (let bit = 0; bit < 8; bit++) sum = (sum << 1) ^ (sum >> (bits - 1) ? polynomial : 0);
  }
  return sum;
}

/** Puts the right checksum in place of a frame's last two bytes. */
export function sealed(frame) {
  const body = frame.subarray(0, -2);
  const sum = crc(body, 0x18005, 16);
  return Buffer.concat([body, Buffer.of(sum >> 8, sum & 0xff)]);
}

/** The most that a frame can hold, 65,535 samples of 16 bits at 48 kHz, in 16 bytes a pair of channels. */
export function constantFrame(channelCount = 2) {
  const header = [0xff, 0xf8, 0x7a, ((channelCount - 1) << 4) | 0x08, 0, 0xff, 0xfe];
  return sealed(Buffer.of(...header, crc(header, 0x107, 8), ...Array(channelCount).fill([0, 0x10, 0]).flat(), 0, 0));
}
