/** Text gathered as bytes. Making a string of each number would take most of the time of writing a large table. */
import { formatDecimal, powerOfTen, productError } from "./decimal.ts";

const CHUNK_BYTES = 1 << 20;
const LONGEST_NUMBER = 32;
const [MINUS, POINT, ZERO, LETTER_E] = [45, 46, 48, 101];
/** In units of the 17th digit: closer decisions are left to the language's own conversion. */
const DOUBT = 1e-6;

const utf8 = new TextEncoder();
const bits = new DataView(new ArrayBuffer(8));
/** By a double's biased exponent: its value without the mantissa. */
const BINADES = Float64Array.from({ length: 2047 }, (_, biased) => 2 ** (biased - 1023));
/** The four characters of each number below 10,000, as one word in memory. */
const QUARTETS = new Uint32Array(
  utf8.encode(Array.from({ length: 1e4 }, (_, number) => `${number}`.padStart(4, "0")).join("")).buffer,
);
/** With room to be copied four bytes at a time. */
const words = new Uint32Array(6);
const digits = new Uint8Array(words.buffer, 3, 17);
const digitView = new DataView(words.buffer, 3);

/** @param upper - the first nine; `lower` has the other eight */
function setDigits(upper: number, lower: number): void {
  words[0] = QUARTETS[(upper / 1e8) | 0];
  words[1] = QUARTETS[((upper / 1e4) | 0) % 1e4];
  words[2] = QUARTETS[upper % 1e4];
  words[3] = QUARTETS[(lower / 1e4) | 0];
  words[4] = QUARTETS[lower % 1e4];
}

/**
 * Fills `digits` with the fewest that read back as `size`, followed by zeros.
 *
 * @returns the power of ten of the first digit; NaN in the rare cases that this cannot decide
 */
function shortestDigits(size: number): number {
  if (!(size > 1e-80 && size < 1e20)) return Number.NaN;
  bits.setFloat64(0, size);
  const biased = bits.getUint16(0) >> 4;
  // Below a power of two the doubles lie twice as close.
  if (size === BINADES[biased]) return Number.NaN;
  let exponent = Math.floor((biased - 1023) * Math.LOG10E * Math.LN2);
  if (size >= powerOfTen(exponent + 1)) exponent++;
  const scale = powerOfTen(16 - exponent);
  const scaled = size * scale;
  const halfSpacing = BINADES[biased - 53] * scale;
  let upper = Math.floor(scaled / 1e8);
  const exact = scaled - upper * 1e8 + productError(size, 0, 16 - exponent);
  // Any 15 digits survive a double, so rounding to 15 finds all shorter numbers too.
  for (let unit = 100; unit >= 1; unit /= 10) {
    const rounded = Math.floor(exact / unit + 0.5) * unit;
    const miss = Math.abs(rounded - exact);
    if (miss > halfSpacing + DOUBT) continue;
    const carry = Math.floor(rounded / 1e8);
    upper += carry;
    if (miss > Math.min(halfSpacing, unit / 2) - DOUBT || upper < 1e8 || upper >= 1e9) break;
    setDigits(upper | 0, (rounded - carry * 1e8) | 0);
    return exponent;
  }
  return Number.NaN;
}

/** Text that is added many times. */
export interface Piece {
  /** With three bytes to spare. */
  readonly view: DataView;
  readonly length: number;
}

export function pieceOf(text: string): Piece {
  const bytes = utf8.encode(`${text}   `);
  return { view: new DataView(bytes.buffer), length: bytes.length - 3 };
}

export class TextBytes {
  private bytes = new Uint8Array(2 * CHUNK_BYTES);
  private view = new DataView(this.bytes.buffer);
  private length = 0;

  /** It is time to `take`. */
  get isFull(): boolean {
    return this.length >= CHUNK_BYTES;
  }

  /** All that was added since the last call. */
  take(): Uint8Array<ArrayBuffer> {
    const taken = this.bytes.slice(0, this.length);
    this.length = 0;
    return taken;
  }

  addByte(byte: number): void {
    this.reserve(1)[this.length++] = byte;
  }

  addPiece({ view, length }: Piece): void {
    this.reserve(length + 3);
    this.length = this.copy(view, 0, length, this.length);
  }

  addText(text: string): void {
    const bytes = this.reserve(text.length);
    let done = 0;
    for (; done < text.length && text.charCodeAt(done) < 128; done++) bytes[this.length++] = text.charCodeAt(done);
    if (done < text.length) this.addPiece(pieceOf(text.slice(done)));
  }

  /** The same text as `formatDecimal` gives, after a separator if there is one. */
  addNumber(value: number, separator = 0): void {
    const bytes = this.reserve(LONGEST_NUMBER);
    if (separator) bytes[this.length++] = separator;
    const exponent = shortestDigits(Math.abs(value));
    if (Number.isNaN(exponent)) {
      this.addText(formatDecimal(value));
      return;
    }
    let at = this.length;
    let count = digits.length;
    while (digits[count - 1] === ZERO) count--;
    if (value < 0) bytes[at++] = MINUS;
    const isTiny = exponent < -6;
    const beforePoint = isTiny ? 1 : (exponent + 1) | 0;
    if (beforePoint <= 0) bytes[at++] = ZERO;
    for (let i = 0; i < beforePoint; i++) bytes[at++] = i < count ? digits[i] : ZERO;
    if (count > beforePoint) bytes[at++] = POINT;
    for (let i = beforePoint; i < 0; i++) bytes[at++] = ZERO;
    if (count > beforePoint) at = this.copy(digitView, Math.max(beforePoint, 0), count, at);
    if (isTiny) {
      bytes[at++] = LETTER_E;
      bytes[at++] = MINUS;
      if (exponent <= -10) bytes[at++] = ZERO + Math.floor(-exponent / 10);
      bytes[at++] = ZERO + (-exponent % 10);
    }
    this.length = at;
  }

  /** Four bytes at a time, and so up to three too many. @returns the place after the last that was asked for */
  private copy(source: DataView, from: number, to: number, at: number): number {
    const { view } = this;
    for (let i = from; i < to; i += 4) view.setInt32(at + i - from, source.getInt32(i, true), true);
    return at + to - from;
  }

  private reserve(count: number): Uint8Array {
    if (this.length + count > this.bytes.length) {
      const larger = new Uint8Array(2 * (this.length + count));
      larger.set(this.bytes);
      this.bytes = larger;
      this.view = new DataView(larger.buffer);
    }
    return this.bytes;
  }
}
