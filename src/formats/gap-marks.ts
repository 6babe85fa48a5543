/** Numbers that programs write where they have no value, found where a file does not declare them. */

const LONG_MARK = /^-?9{5,}(\.9*)?$|^-9999(\.9*)?$|^-3276[78]$/;
/** These may well be values, unless they stand alone. */
const SHORT_MARK = /^-999(\.25|\.9+)?$|^9999(\.9*)?$/;

export function isGapMark(value: number): boolean {
  return Math.abs(value) > 9998 && (Math.abs(value) >= 1e30 || LONG_MARK.test(String(value)));
}

/** The least or the greatest value, if it looks like a mark. */
export function strayGapMarks(values: ArrayLike<number>): number[] {
  return [-1, 1].flatMap((sign) => {
    let [farthest, next] = [0, 0];
    for (let i = 0; i < values.length; i++) {
      const value = sign * values[i];
      if (value > farthest) [farthest, next] = [value, farthest];
      else if (value > next && value < farthest) next = value;
    }
    const mark = sign * farthest;
    return isGapMark(mark) || (SHORT_MARK.test(String(mark)) && next < farthest / 2) ? [mark] : [];
  });
}

export function gapMarkWarnings(values: ArrayLike<number>): string[] {
  return strayGapMarks(values).map(
    (mark) =>
      `${mark} is read as a value and not as a gap. If it marks gaps, declare it so, or write NaN in its place.`,
  );
}
