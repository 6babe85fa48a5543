import { openAsBlob, readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { writeKaulaFile } from "../../scripts/kaula.ts";
import { readModel } from "../../src/formats/read-model.ts";
import { readData } from "../../src/formats/registry.ts";
import { scratchFolder } from "../support/command.ts";
import { chunked, readContent } from "../support/read.ts";

const path = join(scratchFolder(), "kaula.gfc");
writeKaulaFile(path, 100);
const text = readFileSync(path, "utf8");
const plain = await readContent(text);

/** Repeats `filler` after `start` for ever, without ever waiting. */
function endless(start, filler) {
  const source = { name: "sample", isCancelled: false };
  const chunk = Buffer.from(filler.repeat(1 << 16));
  source.stream = new ReadableStream({
    start: (controller) => controller.enqueue(Buffer.from(start)),
    pull: (controller) => controller.enqueue(chunk),
    cancel: () => {
      source.isCancelled = true;
    },
  });
  return source;
}

describe("a file read as a stream", () => {
  it.each([
    ["gzipped", gzipSync(text)],
    ["with a byte-order mark", `\ufeff${text}`],
    ["in UTF-16", Buffer.from(`\ufeff${text}`, "utf16le")],
    ["in big-endian UTF-16, gzipped", gzipSync(Buffer.from(`\ufeff${text}`, "utf16le").swap16())],
    ["with Latin-1 in its header", Buffer.from(`Förste\n${text}`, "latin1")],
    ["with Windows line ends", text.replaceAll("\n", "\r\n")],
    ["with old Macintosh line ends", text.replaceAll("\n", "\r")],
    ["with tabs", text.replace(/ +/g, "\t")],
  ])("is the same %s", async (_, content) => {
    expect(await readContent(content)).toEqual(plain);
  });

  it.each([7, 104, 4099])("is the same in chunks of %i bytes", async (size) => {
    expect(await readData({ name: "sample", stream: chunked(text, size) })).toEqual(plain);
  });

  it("reports a gzip that is cut or damaged, with a line", async () => {
    const packed = gzipSync(text);
    const damaged = Buffer.from(packed);
    damaged[damaged.length - 6] ^= 1;
    for (const content of [packed.subarray(0, 10), packed.subarray(0, 20_000), packed.subarray(0, -4), damaged]) {
      await expect(readContent(content)).rejects.toThrow(/^sample, line \d+: the gzip data is cut off or damaged/);
    }
  });

  it("reports a download that breaks", async () => {
    const stream = new ReadableStream({
      start: (controller) => controller.enqueue(gzipSync(text).subarray(0, 9000)),
      pull: (controller) => controller.error(new Error("connection reset")),
    });
    await expect(readData({ name: "sample", stream })).rejects.toThrow(/after 9000 bytes \(connection reset\)/);
  });

  it("reports rising progress, ending at 1", async () => {
    const fractions = [];
    await readData(
      { name: "sample", stream: chunked(text), size: text.length },
      { onProgress: (f) => fractions.push(f) },
    );
    expect(fractions.length).toBeGreaterThan(5);
    expect(fractions).toEqual(fractions.toSorted((a, b) => a - b));
    expect(fractions.at(-1)).toBe(1);
  });

  it("can be cancelled from the event loop, and then releases its source", async () => {
    const source = endless(text, "\n");
    await expect(readData(source, { signal: AbortSignal.timeout(50) })).rejects.toMatchObject({ name: "TimeoutError" });
    expect(source.isCancelled).toBe(true);
  });

  it("can be cancelled while its source stalls", async () => {
    const reading = readData({ name: "sample", stream: new ReadableStream() }, { signal: AbortSignal.timeout(10) });
    await expect(reading).rejects.toMatchObject({ name: "TimeoutError" });
  });

  it("stops at an endless line", async () => {
    await expect(readData(endless(text, "1"))).rejects.toThrow(/line 5161: .*limit of 16 MB/);
    await expect(readData(endless("", "1"))).rejects.toThrow(/not recognised/);
    await expect(readData(endless("", " "))).rejects.toThrow(/empty/);
  });

  it("is named for what it is where it cannot be read", async () => {
    await expect(readContent("")).rejects.toThrow(/empty/);
    await expect(readContent("<!DOCTYPE html>\n<p>404")).rejects.toThrow(/a web page/);
    await expect(readContent("PK\x03\x04")).rejects.toThrow(/zip/);
  });
});

describe("readModel", () => {
  it("takes a blob, bytes or a stream", async () => {
    for (const source of [await openAsBlob(path), readFileSync(path), chunked(text)]) {
      expect(await readModel(source)).toEqual({ model: plain.model, warnings: [] });
    }
  });

  it("refuses a path, other data and impossible constants", async () => {
    await expect(readModel(path)).rejects.toThrow(/openAsBlob/);
    await expect(readModel(new File(["1,2,3\n"], "a.csv"))).rejects.toThrow(/a.csv holds a table of points/);
    await expect(readModel(chunked(text), { gm: -1 })).rejects.toThrow(/positive/);
  });
});
