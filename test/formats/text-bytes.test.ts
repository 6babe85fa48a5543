import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { TextBytes } from "../../src/formats/text/text-bytes.ts";

function expectAsJavaScript(values) {
  const out = new TextBytes();
  for (const value of values) out.addNumber(value, 32);
  const expected = values.map((value) => ` ${Object.is(value, -0) ? "-0" : value}`).join("");
  expect(Buffer.from(out.take()).toString()).toBe(expected);
}

describe("numbers written straight to bytes", () => {
  it("have the language's own shortest digits", () => {
    const scaled = fc
      .tuple(fc.bigInt(-(2n ** 53n), 2n ** 53n), fc.integer({ min: -100, max: 8 }), fc.integer({ min: 1, max: 17 }))
      .map(([whole, exponent, digits]) => Number(Number(`${whole}e${exponent}`).toPrecision(digits)));
    const lists = fc.array(fc.oneof(scaled, fc.double(), fc.float()), { minLength: 200, maxLength: 200 });
    fc.assert(fc.property(lists, expectAsJavaScript));
  });

  it("have them beside every power of ten and of two", () => {
    const powers = Array.from({ length: 220 }, (_, i) => [Number(`1e${i - 110}`), 2 ** (i - 110)]).flat();
    expectAsJavaScript(powers.flatMap((power) => [-2, -1, 0, 1, 2].map((steps) => power * (1 + steps * 2 ** -53))));
  });

  it("follow text of any script and length", () => {
    const [out, text] = [new TextBytes(), `a${"Höhe 高".repeat(300_000)}`];
    out.addText(text);
    out.addNumber(-0.25);
    expect(Buffer.from(out.take()).toString() === `${text}-0.25`).toBe(true);
  });
});
