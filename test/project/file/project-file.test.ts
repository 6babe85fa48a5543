import { createHash } from "node:crypto";
import { gzipSync } from "node:zlib";
import { strFromU8, strToU8, unzipSync, zipSync } from "fflate";
import { describe, expect, it } from "vitest";
import { holdData, holdModel, open } from "../../../src/project/compute/open-job.ts";
import { PROJECT_JOBS } from "../../../src/project/compute/project-jobs.ts";
import { ANALYSED } from "../../../src/project/entry-types.ts";
import { checksumOf } from "../../../src/project/file/checksum.ts";
import { mayBeProject } from "../../../src/project/file/recognise.ts";
import { unpack } from "../../../src/project/file/unpack.ts";
import { VERSION } from "../../../src/project/file/versions.ts";
import { createLayers } from "../../../src/project/study/layers.ts";
import { createLocalStudy } from "../../../src/project/study/study.ts";
import { gfcText, newSession, projectOf, reopened, saved, tampered } from "../../support/projects.ts";

const rows = Array.from({ length: 300 }, (_, i) => `Pt ${i} é,${10 + Math.sin(i)},${45 + Math.cos(2 * i)},${i}`);
const FILES = {
  "small.gfc": gfcText("Small", 8),
  "stations.csv": `name,lon,lat,height\n${rows.join("\n")}\n`,
  "dem.asc": "ncols 3\nnrows 2\nxllcenter 10\nyllcenter 45\ncellsize 1\nNODATA_value -9999\n1 2 3\n4 -9999 0.1\n",
};
const linked = (session, project) => PROJECT_JOBS.linkProject(session, { project, view: { workspace: "field" } }, {});
const followed = (session, link) => PROJECT_JOBS.openProject(session, { from: { link }, listed: [] }, {});

const session = newSession();
const [moho] = createLayers(["moho"]);
const painted = Float32Array.from({ length: 16 }, (_, cell) => cell / 3);
const study = {
  ...createLocalStudy({ west: 0, east: 400, south: 0, north: 400 }),
  cellSize: 100,
  layers: [{ ...moho, bottom: { ...moho.bottom, painted } }],
};
const read = await projectOf(session, FILES, { name: "Größe", study });
const [stations, dem] = read.data;
const project = { ...read, data: [stations, { ...dem, radius: 1737400 }], shownData: dem.id };
const bytes = await saved(session, project);

describe("a project file", () => {
  it("brings the project and all its numbers to a fresh session", async () => {
    const fresh = newSession();
    expect(await reopened(fresh, bytes)).toEqual({ project, view: { workspace: "field" }, missing: [] });
    for (const { id, kind } of project.data)
      expect(fresh.holdings.data(id, kind)).toEqual(session.holdings.data(id, kind));
    const [model] = project.models;
    expect(await fresh.holdings.coefficients(model)).toEqual(await session.holdings.coefficients(model));
    expect(await saved(fresh, project)).toEqual(bytes);
  });

  it("is a zip that other programs read: short JSON, and little-endian arrays", () => {
    const members = unzipSync(bytes);
    const text = strFromU8(members["project.json"]);
    expect(text.split("\n").length).toBeLessThan(300);
    const { values } = JSON.parse(text).data[1].content.grid;
    expect(Buffer.from(members[values.$member]).readDoubleLE(16)).toBe(0.1);
  });

  it("keeps infinities, and an array that starts as gzip does", async () => {
    const own = newSession();
    const k = new Float64Array(Uint8Array.of(0x1f, 0x8b, 8, 0, 0, 0, 0xd0, 0xbf).buffer);
    const entry = holdData(own, { kind: "love_numbers", name: "k", format: "love", warnings: [], k });
    const odd = { ...project, models: [], data: [entry], field: { ...project.field, height: -Infinity } };
    const fresh = newSession();
    expect((await reopened(fresh, await saved(own, odd))).project).toEqual(odd);
    expect(fresh.holdings.data(entry.id, "love_numbers").k).toEqual(k);
  });

  it("opens under any name, gzipped, and zipped anew in a folder", async () => {
    const members = Object.entries(unzipSync(bytes)).reverse();
    const inFolder = zipSync(Object.fromEntries(members.map(([path, member]) => [`work/${path}`, member])), {
      level: 0,
    });
    for (const [name, content] of [
      ["a.txt", bytes],
      ["b.zip", inFolder],
      ["c.plumbline", gzipSync(bytes)],
    ]) {
      expect(await mayBeProject(new File([content], name))).toBe(true);
      expect((await reopened(newSession(), content, name)).project).toEqual(project);
    }
  });

  it("leaves other zips to the readers of data", async () => {
    expect(await mayBeProject(new File([zipSync({ "a.gfc": strToU8(FILES["small.gfc"]) })], "a.zip"))).toBe(false);
    expect(await reopened(newSession(), zipSync({ "project.json": strToU8("{}") }), "a.zip")).toBe("data");
  });

  it("does not take edited data or coefficients for those that are open", async () => {
    const edited = tampered(bytes, ({ data, models }, members) => {
      data[1].content.grid.west = 20;
      members[models[0].content.c.$member].fill(0, 64, 72);
    });
    const { project: other } = await reopened(session, edited);
    expect(session.holdings.data(other.shownData, "grid").grid.west).toBe(20);
    expect(session.holdings.data(project.shownData, "grid").grid.west).toBe(10);
    expect((await session.holdings.coefficients({ id: other.activeModel })).c[8]).toBe(0);
    expect((await session.holdings.coefficients({ id: project.activeModel })).c[8]).not.toBe(0);
  });
});

describe("a faulty file is refused", () => {
  const valuesPath = ({ data }) => data[1].content.grid.values.$member;
  it.each([
    ["a newer version", (m) => Object.assign(m, { version: VERSION + 1, data: { $member: "?" } }), /newer Plumbline/],
    ["no version", (m) => delete m.version, /states no version/],
    ["a missing setting", (m) => delete m.settings.field.height, /settings.field.height: expected a number/],
    ["an unknown key", (m) => Object.assign(m.settings.study, { faults: [] }), /settings.study.faults is no part/],
    ["a missing array", (m, members) => delete members[valuesPath(m)], /arrays\/\d+.f64 is missing/],
    [
      "half a number",
      (m, members) => Object.assign(members, { [valuesPath(m)]: new Uint8Array(12) }),
      /within a number/,
    ],
    ["too few values", (m) => m.data[1].content.grid.rows++, /data.1.content: the arrays/],
    ["too few coefficients", (m) => m.models[0].content.maxDegree++, /do not match the degree/],
    ["an array used twice", (m) => m.data.push(m.data[1]), /is missing/],
    ["countless cells", (m) => Object.assign(m.settings.study, { cellSize: 1e-6 }), /too many cells/],
    ["an unknown field", (m) => Object.assign(m.settings.study, { field: "g_y" }), /study.field: no such/],
    ["paint on other cells", (m) => Object.assign(m.settings.study, { cellSize: 50 }), /painted values/],
    ["an address as a colour", (m) => Object.assign(m.settings.study.layers[0], { colour: "url(x.png)" }), /a colour/],
    ["an unknown built-in model", (m) => Object.assign(m.models[0].entry, { id: "built-in-x" }), /no built-in model/],
    ["endless nesting", (m) => Object.assign(m, { view: JSON.parse("[".repeat(99) + "]".repeat(99)) }), /nested/],
  ])("with %s", async (_name, change, message) => {
    const fresh = newSession();
    const refusal = await reopened(fresh, tampered(bytes, change)).catch((error) => error);
    expect([refusal.name, refusal.message]).toEqual(["InputError", expect.stringMatching(message)]);
    expect(refusal.message).toMatch(/^work.plumbline: /);
    expect(project.data.some(({ id }) => fresh.holdings.hasData(id))).toBe(false);
  });

  it("when it is cut off anywhere", async () => {
    for (const length of [0, 3, 40, 2000, bytes.length - 30, bytes.length - 1]) {
      await expect(reopened(newSession(), bytes.subarray(0, length))).rejects.toThrow(/cut off|empty|not a zip/);
    }
  });

  it("or else opens unchanged, whichever byte is flipped", async () => {
    const intact = await unpack("x", bytes);
    for (let at = 0; at < bytes.length; at += 61) {
      const outcome = await unpack("x", bytes.with(at, bytes[at] ^ 0x10)).catch((error) => error);
      if (outcome instanceof Error) expect(outcome.name, `byte ${at}`).toBe("InputError");
      else expect(outcome, `byte ${at}`).toEqual(intact);
    }
  });

  it("when it unpacks beyond the limit", async () => {
    const bomb = tampered(bytes, (m, members) => Object.assign(members, { [valuesPath(m)]: new Uint8Array(8e6) }));
    await expect(unpack("x", bomb, {}, 1e6)).rejects.toThrow(/exceeds the limit/);
  });
});

describe("a large model", async () => {
  const text = gfcText("Large", 500);
  const maker = newSession();
  const large = await projectOf(maker, { "large.gfc": text, "dem.asc": FILES["dem.asc"] });
  const file = await saved(maker, large);
  const supply = async (to, content) =>
    (await open(to, { sources: [new File([content], "renamed.txt")] }, {})).models[0];

  it("goes by name and the SHA-256 of its coefficients", async () => {
    const { c, s } = await maker.holdings.coefficients(large.models[0]);
    const checksum = `sha256:${createHash("sha256").update(c).update(s).digest("hex")}`;
    expect((await unpack("x", file)).models).toEqual([{ entry: large.models[0], checksum }]);
    expect(await checksumOf({ c, s: s.map((value) => value || -0) })).toBe(checksum);
  });

  it("is asked for, while the project stays whole and can be saved", async () => {
    const fresh = newSession();
    const { project: opened, missing } = await reopened(fresh, file);
    expect([opened, missing]).toEqual([large, [large.activeModel]]);
    await expect(fresh.holdings.coefficients(large.models[0])).rejects.toThrow(/Supply its file, large.gfc/);
    expect(await saved(fresh, opened)).toEqual(file);
  });

  it("is recognised under another name, and told from one with a single other coefficient", async () => {
    const fresh = newSession();
    await reopened(fresh, file);
    const other = await supply(fresh, text.replace(/gfc 400 7 \S+/, "gfc 400 7 1e-12"));
    expect([other.id === large.activeModel, fresh.holdings.isMissing(large.activeModel)]).toEqual([false, true]);
    const same = await supply(fresh, text.replace("Large", "Other"));
    expect([same.id, fresh.holdings.isMissing(large.activeModel)]).toEqual([large.activeModel, false]);
  });

  it("is found among the open models under another id", async () => {
    const fresh = newSession();
    const twin = await supply(fresh, text.replace("Large", "Other"));
    const { project: opened, missing } = await reopened(fresh, file, "a.plumbline", [twin]);
    expect([opened.activeModel, opened.models[0].id, missing]).toEqual([twin.id, twin.id, []]);
  });

  it("is embedded after all if it was made in the page", async () => {
    const [maxDegree, c, s] = [500, new Float64Array(125751), new Float64Array(125751)];
    const model = { kind: "surface", name: "Made", maxDegree, c, s };
    const entry = holdModel(maker, {
      kind: "surface",
      model,
      name: "g.nc",
      format: ANALYSED,
      warnings: [],
      assumed: [],
    });
    expect((await reopened(newSession(), await saved(maker, { ...large, models: [entry] }))).missing).toEqual([]);
  });

  it("is named in a link only where it is in use", async () => {
    expect((await linked(maker, large)).named).toEqual(["Large"]);
    const { fragment, named } = await linked(maker, { ...large, activeModel: undefined });
    expect([named, (await followed(newSession(), fragment)).project.models]).toEqual([[], []]);
  });
});

describe("a link", () => {
  it("holds a small project, also after a mail program has folded it", async () => {
    const { fragment } = await linked(session, project);
    expect(fragment).toMatch(/^#project=[\w-]+$/);
    const folded = `https://example.org/${fragment.replace(/.{76}/g, "$&%0D%0A")}.`;
    expect((await followed(newSession(), folded)).project).toEqual({ ...project, data: [project.data[1]] });
  });

  it("is refused when it is cut or altered", async () => {
    const { fragment } = await linked(session, project);
    const altered = fragment.slice(0, 200) + (fragment[200] === "A" ? "B" : "A") + fragment.slice(201);
    for (const link of [
      fragment.slice(0, 2001),
      fragment.slice(0, 2002),
      "#project=",
      "#project=http://x/y",
      altered,
    ]) {
      await expect(followed(newSession(), link)).rejects.toThrow(/^The link.* damaged/);
    }
  });

  it("names what makes a project too large", async () => {
    const values = Array.from({ length: 100 }, (_, row) =>
      Array.from({ length: 100 }, (_, i) => Math.sin(100 * row + i)).join(" "),
    );
    const grid = `ncols 100\nnrows 100\nxllcenter 10\nyllcenter 45\ncellsize 0.1\n${values.join("\n")}\n`;
    const large = await projectOf(session, { ...FILES, "rough.asc": grid });
    await expect(linked(session, { ...large, shownData: large.data.at(-1).id })).rejects.toThrow(
      /too large for a link.*rough.asc, with 80 kB/,
    );
  });
});
