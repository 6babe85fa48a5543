import { execFileSync } from "node:child_process";
import { cpSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { beforeAll, describe, expect, it } from "vitest";
import { scratchFolder, startServer } from "../support/command.ts";

const scratch = scratchFolder();
const run = (cwd, command, ...words) => execFileSync(command, words, { cwd, encoding: "utf8", stdio: "pipe" });

/** Packs a copy that has no `prepare` script, which would rebuild dist/ under the other tests. */
function tarball() {
  const copy = join(scratch, "copy");
  cpSync("dist", join(copy, "dist"), { recursive: true });
  cpSync("LICENSE", join(copy, "LICENSE"));
  const manifest = JSON.parse(readFileSync("package.json", "utf8"));
  writeFileSync(join(copy, "package.json"), JSON.stringify({ ...manifest, scripts: {} }));
  return join(copy, run(copy, "npm", "pack", "--silent").trim());
}

const SOURCES = [{ name: "tarball", specifier: tarball }];
// This one builds the last commit from nothing, which takes a minute and the network.
if (process.env.CI) SOURCES.push({ name: "git", specifier: () => `git+${pathToFileURL(resolve("."))}` });

describe.each(SOURCES)("installed from $name", ({ name, specifier }) => {
  const project = join(scratch, name);
  const installed = join(project, "node_modules/plumbline");
  const bin = join(project, "node_modules/.bin/plumbline");

  beforeAll(() => {
    mkdirSync(project);
    writeFileSync(join(project, "package.json"), '{ "type": "module" }');
    run(project, "npm", "install", "--no-audit", "--no-fund", specifier());
    cpSync("public/data/earth.gfc.gz", join(project, "model.gfc.gz"));
  }, 600_000);

  it("brings no other package, and the licences of what it bundles", () => {
    expect(readdirSync(join(project, "node_modules")).filter((entry) => entry[0] !== ".")).toEqual(["plumbline"]);
    const licences = (part) => readFileSync(join(installed, "dist", part, "THIRD-PARTY-LICENSES.txt"), "utf8");
    for (const bundled of ["three", "papaparse", "@fontsource-variable/inter"])
      expect(licences("app")).toContain(`\n${bundled} `);
    expect(licences("cli")).toContain("\ncommander ");
  });

  it("serves the app", async () => {
    expect(await (await fetch(await startServer(bin, ["--port", "0"]))).text()).toMatch(/<title>Plumbline/);
  });

  it("runs its commands, and names the package that the GPU needs", () => {
    const words = "synth model.gfc.gz --functional height_anomaly_ell --grid 1 --region 78/78/5/5".split(" ");
    // The Indian Ocean geoid low.
    expect(run(project, bin, ...words)).toMatch(/\n78,5,0,-10\d\.\d+\n$/);
    expect(() => run(project, bin, ...words, "--backend", "gpu")).toThrow(/error: .*webgpu/);
  });

  it("runs a saved project that needs the built-in data", () => {
    const link = readFileSync("test/project/fixtures/version-1.link", "utf8").trim();
    expect(run(project, bin, "run", link)).toMatch(/\n-71.5,-25.5,10000,-?\d/);
  });

  it("exports the documented names, and no others", () => {
    const script = 'console.log(Object.keys(await import("plumbline")).join())';
    const names = run(project, process.execPath, "--input-type=module", "-e", script);
    expect(names).toBe(
      "InputError,analyze,createEngine,forwardLayers,forwardShape,forwardSources,forwardSphere,readModel,synthesize\n",
    );
  });

  it("compiles the manual's example under strict types, and runs it", () => {
    const [, example] = /```ts\n(.*?)```/s.exec(readFileSync("docs/library.md", "utf8"));
    const misuse = '// @ts-expect-error\nexport const wrong = () => createEngine({ backend: "abacus" });';
    writeFileSync(join(project, "example.ts"), `${example}\n${misuse}\n`);
    const options = [
      "--strict",
      "--module",
      "nodenext",
      "--types",
      "node",
      "--typeRoots",
      resolve("node_modules/@types"),
    ];
    run(project, resolve("node_modules/.bin/tsc"), "example.ts", ...options);
    expect(run(project, process.execPath, "example.js")).toMatch(/^-10\d\.\d+ m\n.* mGal\n$/);
  });
});
