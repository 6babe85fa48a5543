const LONGEST = 128;

/**
 * The layout of a stretch of text: where its digits stand, and every other byte. Text of the same shape holds as many
 * numbers, all readable, so columns that need checking but not converting pass at four bytes a step.
 */
export class TextShape {
  /** In bytes; 0 while there is no shape. */
  length = 0;
  /** Pairs of words: the text with each digit as "0", then what lifts a byte's largest allowed difference to 0x7f. */
  private readonly pattern = new Int32Array(LONGEST / 2);

  learn(text: DataView, start: number, length: number): void {
    this.length = length >= 4 && length <= LONGEST ? length : 0;
    for (let word = 0; 4 * word < this.length; word++) {
      const offset = start + Math.min(4 * word, length - 4);
      let expected = 0;
      let headroom = 0;
      for (let i = 0; i < 4; i++) {
        const byte = text.getUint8(offset + i);
        const isDigit = byte >= 48 && byte <= 57;
        expected = (expected << 8) | (isDigit ? 48 : byte);
        headroom = (headroom << 8) | (isDigit ? 0x76 : 0x7f);
      }
      this.pattern[2 * word] = expected;
      this.pattern[2 * word + 1] = headroom;
    }
  }

  matches(text: DataView, start: number): boolean {
    const { pattern, length } = this;
    if (length === 0 || start + length > text.byteLength) return false;
    let excess = 0;
    for (let offset = 0, slot = 0; offset < length; offset += 4, slot += 2) {
      const difference = text.getInt32(start + Math.min(offset, length - 4)) ^ pattern[slot];
      excess |= (difference + pattern[slot + 1]) | difference;
    }
    return (excess & 0x80808080) === 0;
  }
}
