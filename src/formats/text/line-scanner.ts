import { InputError } from "../../numerics/errors.ts";
import { parseDecimal, scaleByPowerOfTen } from "./decimal.ts";

const NEWLINE = 10;
const SPACE = 32;
const HASH = 35;
const PLUS = 43;
const MINUS = 45;
const ZERO = 48;
const LOWER_CASE = 0x20;
const LETTER_D = 100;
const LETTER_E = 101;
const FOUR_SPACES = 0x20202020;
/** Below these, one more digit or four more still give an integer under 2⁵³. */
const ROOM_FOR_ONE = 9e14;
const ROOM_FOR_FOUR = 9e11;

/** Bytes are read four at a time, so a buffer needs this many beyond its last line. */
export const SCANNER_PADDING = 4;

/** Space, tab, carriage return, or the Ctrl-Z that ends DOS files. */
const isBlank = (byte: number): boolean => byte === SPACE || byte === 9 || byte === 13 || byte === 26;

const utf8 = new TextDecoder("utf-8", { fatal: true });

/** UTF-8 where the bytes allow it, else Windows' superset of Latin-1. */
export function decodeText(bytes: Uint8Array): string {
  try {
    return utf8.decode(bytes);
  } catch {
    // Unless it streams, Node 20 leaves out Windows' additions, such as the dash and the curly quotes.
    return new TextDecoder("windows-1252").decode(bytes, { stream: true });
  }
}

/** A piece of a file, made fit to quote in a message. */
export function quote(text: string): string {
  const printable = text.replace(/\p{Cc}/gu, "·");
  return `"${printable.length > 40 ? `${printable.slice(0, 40)}…` : printable}"`;
}

function lastWord(bytes: Uint8Array, end: number): string {
  return /\S*$/.exec(decodeText(bytes.subarray(Math.max(end - 80, 0), end)).trimEnd())?.[0] ?? "";
}

/** A cursor on one line of a file at a time. It reads numbers straight from the bytes. */
export class LineScanner {
  readonly fileName: string;
  /** Counted from 1. */
  lineNumber = 0;
  /** True on a last line that has no line break, and so may have been cut. */
  isUnterminated = false;
  /** The byte that starts a number's decimals. */
  decimalMark = 46;

  private bytes: Uint8Array = new Uint8Array(0);
  private words: DataView = new DataView(this.bytes.buffer);
  private position = 0;
  /** Of the last two scans. An unterminated line is always a scan of its own. */
  private lastWords = ["", ""];

  constructor(fileName: string) {
    this.fileName = fileName;
  }

  /** Calls `visit` on each line of the first `end` bytes, which must close with a line break. */
  scan(bytes: Uint8Array, end: number, visit: (line: LineScanner) => void): void {
    this.lastWords = [this.lastWords[1], lastWord(bytes, end)];
    this.bytes = bytes;
    this.words = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    for (this.position = 0; this.position < end; this.position = this.lineEnd() + 1) {
      this.lineNumber++;
      visit(this);
    }
  }

  /**
   * A number that lost its end still parses. So on an unterminated line, this holds it against the last number of
   * the line before: is it written with fewer digits in its exponent or, without one, in its decimals?
   */
  endsInShortNumber(): boolean {
    if (!this.isUnterminated) return false;
    const [peer, last] = this.lastWords.map((word) => /(?:[.,](\d*))?(?:[ed][+-]?(\d*))?$/i.exec(word) ?? []);
    const digits = (match: string[], group: number): number => match[group]?.length ?? 0;
    return digits(peer, 2) > 0
      ? digits(last, 2) < digits(peer, 2)
      : digits(last, 2) === 0 && digits(last, 1) < digits(peer, 1);
  }

  /** The start of a message about a line: the current one by default. */
  place(lineNumber: number = this.lineNumber): string {
    return `${this.fileName}, line ${lineNumber}`;
  }

  fail(message: string, lineNumber?: number): never {
    throw new InputError(`${this.place(lineNumber)}: ${message}`);
  }

  /** The rest of the line, which stays unread. */
  peekText(): string {
    const end = this.lineEnd();
    return decodeText(this.bytes.subarray(this.position, this.bytes[end - 1] === 13 ? end - 1 : end));
  }

  /** Whether the rest of the line is valid UTF-8, and so needs no guess at its code page. */
  isUnicode(): boolean {
    const bytes = this.bytes.subarray(this.position, this.lineEnd());
    // Read in a code page, every byte above 127 grows to two or three.
    return new TextEncoder().encode(decodeText(bytes)).length <= bytes.length;
  }

  /** The next word, which stays unread. */
  peekWord(): string {
    return (
      this.peekText()
        .split(/[ \t\r]+/, 2)
        .find(Boolean) ?? ""
    );
  }

  /** Skips blanks, and tells whether nothing but a `#` comment is left. */
  isFinished(): boolean {
    while (isBlank(this.bytes[this.position])) this.position++;
    return this.bytes[this.position] === NEWLINE || this.bytes[this.position] === HASH;
  }

  /** Passes the word at the cursor if it is `word`, given in lower-case letters, in either case. */
  skipWord(word: string): boolean {
    const { bytes, position } = this;
    for (let i = 0; i < word.length; i++) if ((bytes[position + i] | LOWER_CASE) !== word.charCodeAt(i)) return false;
    const next = bytes[position + word.length];
    if (next !== NEWLINE && !isBlank(next)) return false;
    this.position += word.length;
    return true;
  }

  /**
   * Reads blank-separated numbers into `out` from `start` on, correctly rounded. Stops at the end of the line, at the
   * end of `out`, or before a word that is not a finite number.
   *
   * @returns the index after the last number
   */
  readNumbers(out: Float64Array, start: number): number {
    const { bytes, words, decimalMark } = this;
    let at = this.position;
    let count = start;
    while (count < out.length) {
      while (words.getInt32(at, true) === FOUR_SPACES) at += 4;
      let byte = bytes[at];
      while (isBlank(byte)) byte = bytes[++at];
      this.position = at;
      // Signs are random, so a branch on them would be mispredicted half of the time.
      const isNegative = ((byte ^ MINUS) - 1) >>> 31;
      at += isNegative | (((byte ^ PLUS) - 1) >>> 31);

      const firstDigit = at;
      let whole = 0;
      let digit = bytes[at] - ZERO;
      for (; digit >>> 0 < 10; digit = bytes[++at] - ZERO) whole = whole * 10 + digit;
      const integerDigits = at - firstDigit;
      if (digit === SPACE - ZERO && integerDigits > 0 && integerDigits <= 15) {
        out[count++] = whole * (1 - 2 * isNegative);
        this.position = at;
        continue;
      }

      let exponent = 0;
      let fraction = 0;
      let decimalDigits = 0;
      if (bytes[at] === decimalMark) {
        const firstDecimal = ++at;
        for (; whole < ROOM_FOR_FOUR; at += 4) {
          const four = words.getInt32(at, true) ^ 0x30303030;
          if ((((four + 0x76767676) | four) & 0x80808080) !== 0) break;
          const pairs = (Math.imul(four, 10) + (four >> 8)) & 0x00ff00ff;
          whole = whole * 10000 + ((pairs & 0xff) * 100 + (pairs >> 16));
        }
        digit = bytes[at] - ZERO;
        for (; digit >>> 0 < 10 && whole < ROOM_FOR_ONE; digit = bytes[++at] - ZERO) whole = whole * 10 + digit;
        exponent = firstDecimal - at;
        for (let weight = 0.1; digit >>> 0 < 10; digit = bytes[++at] - ZERO, weight *= 0.1) fraction += digit * weight;
        decimalDigits = at - firstDecimal;
      }
      if (integerDigits + decimalDigits === 0) return count;

      byte = bytes[at];
      if ((byte | LOWER_CASE) === LETTER_E || (byte | LOWER_CASE) === LETTER_D) {
        const sign = bytes[++at];
        if (sign === MINUS || sign === PLUS) at++;
        const firstInExponent = at;
        let written = 0;
        for (digit = bytes[at] - ZERO; digit >>> 0 < 10; digit = bytes[++at] - ZERO) {
          if (written < 100_000_000) written = written * 10 + digit;
        }
        if (at === firstInExponent) return count;
        exponent = sign === MINUS ? exponent - written : exponent + written;
        byte = bytes[at];
      }
      if (!isBlank(byte) && byte !== NEWLINE) return count;

      let value = whole;
      if (exponent !== 0 || integerDigits > 15 || fraction !== 0) {
        value = integerDigits > 15 ? Number.NaN : scaleByPowerOfTen(whole, fraction, exponent);
        if (Number.isNaN(value)) value = this.readAsText(firstDigit, at);
        if (Number.isNaN(value)) return count;
      }
      out[count++] = value * (1 - 2 * isNegative);
      this.position = at;
      if (byte === NEWLINE) break;
    }
    return count;
  }

  /** Reads a line of just as many numbers as `out` holds, if `fits` accepts them. Any other line stays unread. */
  tryNumbers(out: Float64Array, fits: (numbers: Float64Array) => boolean): boolean {
    const start = this.position;
    const isRead = this.readNumbers(out, 0) === out.length && this.isFinished() && fits(out);
    if (!isRead) this.position = start;
    return isRead;
  }

  private readAsText(start: number, end: number): number {
    return parseDecimal(decodeText(this.bytes.subarray(start, end)).replace(",", "."));
  }

  private lineEnd(): number {
    return this.bytes[this.position] === NEWLINE ? this.position : this.bytes.indexOf(NEWLINE, this.position);
  }
}
