import { expect, it } from "vitest";
import { parseNumber, parseNumbers, parsePlace } from "../../src/ui/parse.ts";

it("reads a number with a true minus sign or a clear decimal comma", () => {
  const texts = ["−300", "-28,5", " 0,125 ", "1250,125", "2.5e−3", "+.5"];
  expect(texts.map(parseNumber)).toEqual([-300, -28.5, 0.125, 1250.125, 0.0025, 0.5]);
});

it.each(["250 km", "250 000", "1,250.5", "1,000,000", "0x10", "1e999", "", "-"])("refuses %j as a number", (text) => {
  expect(() => parseNumber(text)).toThrow("is not a number");
});

it("refuses a comma that can be read two ways", () => {
  expect(() => parseNumber("-40,000")).toThrow("Write -40000 or -40.000");
  expect(() => parseNumbers("1,5")).toThrow("Write 1.5 for one number, or 1, 5 for two");
});

it("reads lists", () => {
  for (const text of ["80, -4.5", "80,−4.5", "80 -4.5", "80; -4,5"]) expect(parseNumbers(text)).toEqual([80, -4.5]);
  expect(parseNumbers("1,5;")).toEqual([1.5]);
  expect(parseNumbers(" ")).toEqual([]);
});

it("reads a place by its order or by its hemispheres", () => {
  for (const text of ["11.5, 48.1", "11.5,48.1", "11,5 48,1", "48.1N 11.5E", "11.5° e, 48.1° n", "48,100N; 11,5E"]) {
    expect(parsePlace(text), text).toEqual({ lon: 11.5, lat: 48.1 });
  }
  expect(parsePlace("21.5°S 68.2°W")).toEqual({ lon: -68.2, lat: -21.5 });
  expect(parsePlace("37,55")).toEqual({ lon: 37, lat: 55 });
});

it.each(["48N 11N", "48.1N 11.5", "-48S 11E", "95N 11E", "11.5", "1 2 3", ""])("refuses %j as a place", (text) => {
  expect(() => parsePlace(text)).toThrow("is not a place");
});
