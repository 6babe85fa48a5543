import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { LineScanner } from "../../src/formats/text/line-scanner.ts";

function scan(text, visit) {
  const bytes = Buffer.from(`${text}\n    `);
  new LineScanner("sample").scan(bytes, bytes.length - 4, visit);
}

function readAll(text) {
  const out = new Float64Array(text.length);
  let count = 0;
  scan(text, (line) => {
    count = line.readNumbers(out, count);
  });
  return [...out.subarray(0, count)];
}

function expectAsJavaScript(words) {
  expect(readAll(words.join(" "))).toEqual(words.map((word) => Number(word.replace(/d/i, "e"))));
}

const digits = (maxLength) => fc.string({ unit: fc.constantFrom(..."0123456789"), maxLength, size: "max" });
const seeded = { seed: 1, numRuns: 300 };

describe("numbers read from bytes", () => {
  it("equal JavaScript's correctly rounded ones, for any digits and exponent", () => {
    const word = fc
      .tuple(
        fc.constantFrom("", "-", "+"),
        digits(4),
        digits(25),
        fc.constantFrom(..."eEdD"),
        fc.integer({ min: -130, max: 110 }),
      )
      .map(([sign, whole, decimals, letter, exponent]) => `${sign}${whole}.${decimals || 0}${letter}${exponent}`);
    fc.assert(fc.property(fc.array(word, { minLength: 200, maxLength: 200 }), expectAsJavaScript), seeded);
  });

  it("recover every double from its shortest text", () => {
    const doubles = fc.array(fc.double({ noNaN: true, noDefaultInfinity: true }), { minLength: 100, maxLength: 100 });
    fc.assert(
      fc.property(doubles, (values) => expectAsJavaScript(values.map(String))),
      seeded,
    );
  });

  it("round ties and near ties as the standard does", () => {
    expectAsJavaScript([
      "9007199254740993",
      "9007199254740993.0000000001",
      "4503599627370497.5",
      "1e23",
      "8.5e22",
      "1.00000000000000011102230246251565404236316680908203125",
      "1.00000000000000011102230246251565404236316680908203126",
      "1.00000000000000011102230246251565404236316680908203124",
      "2.2250738585072011e-308",
      "4.9e-324",
      "1e-400",
      "-0",
      "5.",
      `0.${"0".repeat(400)}1e400`,
    ]);
  });

  it.each(["-", ".", "e5", "1e", "1e+", "1.2.3", "1-2", "0x10", "1e999", "NaN", "1,5", "0.12:4", "0.123é"])(
    "stop before %s",
    (word) => expect(readAll(`7 ${word} 8`)).toEqual([7]),
  );
});
