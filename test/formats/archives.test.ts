import { execFileSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { deflateRawSync, gzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { readAll } from "../../src/formats/registry.ts";
import { Allowance, sourceOf, wholeBytes, withChunks } from "../../src/formats/text/byte-chunks.ts";
import { scratchFolder } from "../support/command.ts";
import { failureOf } from "../support/grids.ts";
import { chunked, readContent } from "../support/read.ts";

const folder = scratchFolder();
const table = (lon) => `lon,lat,height\n${lon},2,3\n`;

function tar(files, format = "ustar") {
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), content);
  }
  return execFileSync("tar", ["-cf", "-", `--format=${format}`, ...Object.keys(files)], { cwd: folder });
}

function zip(files, { method = 8, flags = 0 } = {}) {
  const shorts = (...values) => Buffer.from(Uint16Array.from(values).buffer);
  const longs = (...values) => Buffer.from(Uint32Array.from(values).buffer);
  let [body, directory] = [Buffer.alloc(0), Buffer.alloc(0)];
  for (const [path, content] of Object.entries(files)) {
    const plain = Buffer.from(content);
    const packed = method === 8 ? deflateRawSync(plain) : plain;
    const checksum = gzipSync(plain).subarray(-8, -4);
    const common = [
      shorts(20, flags, method, 0, 0),
      checksum,
      longs(packed.length, plain.length),
      shorts(path.length, 0),
    ];
    const entry = [longs(0x02014b50), shorts(20), ...common, shorts(0, 0, 0), longs(0, body.length), Buffer.from(path)];
    directory = Buffer.concat([directory, ...entry]);
    body = Buffer.concat([body, longs(0x04034b50), ...common, Buffer.from(path), packed]);
  }
  const count = Object.keys(files).length;
  const end = [longs(0x06054b50), shorts(0, 0, count, count), longs(directory.length, body.length), shorts(0)];
  return Buffer.concat([body, directory, ...end]);
}

const LONG_PATH = `${"folder/".repeat(20)}a.csv`;

describe("a file in an archive", () => {
  it.each([
    ["zip", () => zip({ "a.csv": table(1) })],
    ["stored zip", () => zip({ "a.csv": table(1) + "\n".repeat(70_000) }, { method: 0 })],
    ["zip among other files", () => zip({ README: table(9), "__MACOSX/._a": table(9), "a.gz": gzipSync(table(1)) })],
    ["gzipped tar", () => gzipSync(tar({ "a.csv": table(1) }))],
    ["tar in a zip", () => zip({ "a.tar": tar({ "a.csv": table(1) }) })],
  ])("is read from a %s", async (_, make) => {
    expect(await readContent(make())).toEqual(await readContent(table(1)));
  });

  it.each(["ustar", "pax", "gnu"])("keeps a long name in a %s tar", async (format) => {
    const files = await readAll({ name: "t", stream: chunked(tar({ [LONG_PATH]: table(1) }, format)) });
    expect(files.map(({ name }) => name)).toEqual([`t/${LONG_PATH}`]);
  });

  it("is one of all in order, or the one that is named", async () => {
    const bytes = zip({ "d/b.csv": table(2), "d/a.csv": table(1), "notes.txt": "Hello" });
    const files = await readAll({ name: "z", stream: chunked(bytes) });
    expect(files.map(({ name, points }) => [name, points.x[0]])).toEqual([
      ["z/d/a.csv", 1],
      ["z/d/b.csv", 2],
    ]);
    expect(files[0].warnings).toEqual([expect.stringMatching(/passed over.*notes.txt/)]);
    expect((await failureOf(readContent(bytes))).advice).toBe("Give --member a.csv or b.csv.");
    expect((await readContent(bytes, { table: { member: "b.csv" } })).points.x[0]).toBe(2);
  });

  it("finds its companion there", async () => {
    const prj = 'PROJCS["State plane",GEOGCS["NAD83",UNIT["Degree",0.0174532925]],UNIT["Foot",0.3048]]';
    const asc = "ncols 1\nnrows 1\nxllcenter 1000\nyllcenter 0\ncellsize 10\n7\n";
    expect(await readContent(zip({ "d/a.prj": prj, "d/a.asc": asc }))).toMatchObject({
      frame: "local",
      grid: { west: 304.8, stepX: 3.048 },
      warnings: [expect.stringMatching(/converted to metres/)],
    });
  });

  const flipped = (bytes, at) => bytes.map((byte, i) => (i === at ? byte ^ 1 : byte));
  const nested = (pack, depth) => (depth === 0 ? table(1) : pack(nested(pack, depth - 1)));

  it.each([
    ["a faulty member", () => zip({ a: table(1), b: table("x") }), /^sample\/b, line 2: lon is "x"/],
    ["a changed digit", () => flipped(zip({ a: table(1) }, { method: 0 }), 46), /^sample\/a.*damaged/],
    ["a cut zip", () => zip({ a: table(1) }).subarray(0, -30), /zip archive is cut off/],
    ["a tar cut between members", () => tar({ a: table(1), b: table(2) }).subarray(0, 1024), /tar archive is cut off/],
    ["a password", () => zip({ a: table(1) }, { flags: 1 }), /has a password/],
    ["another compression", () => zip({ a: table(1) }, { method: 14 }), /another method/],
    ["a workbook", () => zip({ "xl/workbook.xml": "" }), /Save the sheet as CSV/],
    ["no data", () => zip({ a: "Hello", b: "World" }), /holds no model, grid or point table/],
    ["archives within archives", () => nested((inner) => zip({ a: inner }), 4), /nested more than 3 deep/],
    ["gzip upon gzip", () => nested(gzipSync, 4), /packed too many times/],
    ["xz", () => Buffer.from("\xfd7zXZ\0\0", "latin1"), /packed with xz/],
  ])("is refused for %s", async (_, make, message) => {
    await expect(readContent(make())).rejects.toThrow(message);
  });

  it("is unpacked only up to the limit", async () => {
    const source = sourceOf("big", [gzipSync(Buffer.alloc(3e6))]);
    const reading = withChunks(source, {}, new Allowance(1e6), (chunks) => wholeBytes("big", chunks));
    await expect(reading).rejects.toThrow(/big: the data exceeds the limit of 0.001 GB/);
  });
});
