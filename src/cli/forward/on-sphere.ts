/** `forward` on a sphere: a field at stations in degrees, or the sources as a harmonic model. */
import { basename, extname } from "node:path";
import { nodeExtent } from "../../data/extent.ts";
import type { Region } from "../../data/grid.ts";
import type { HarmonicModel } from "../../data/harmonic-model.ts";
import { isLevelGrid } from "../../data/stations.ts";
import { forwardSphere } from "../../forward/sphere/forward-sphere.ts";
import { isEarth, WGS84 } from "../../geodesy/ellipsoid.ts";
import { G } from "../../geodesy/units.ts";
import { layerHarmonics } from "../../harmonics/layer-harmonics.ts";
import { interpolateTerrain } from "../../harmonics/terrain-grid.ts";
import { tesseroidHarmonics } from "../../harmonics/tesseroid-harmonics.ts";
import { InputError } from "../../numerics/errors.ts";
import { subtask } from "../../numerics/task.ts";
import { openGfcOutput } from "../gfc-output.ts";
import { Run } from "../run.ts";
import { GLOBE, readStations } from "../where.ts";
import { type FieldOptions, openFieldOutput } from "./field-output.ts";
import { drapedSites, type Sites } from "./sites.ts";
import { readGlobalGrid, toMetres } from "./source-grid.ts";
import { type DescribedSource, readSphericalSources, type SphereSourceOptions } from "./sphere-sources.ts";

type SphereOptions = FieldOptions & SphereSourceOptions;

const describe = (sources: readonly DescribedSource[]): string =>
  sources.map(({ description }) => description).join("; ");

export const wantsModel = ({ output = "", maxDegree }: Partial<SphereOptions>): boolean =>
  extname(output).toLowerCase() === ".gfc" || maxDegree !== undefined;

/** A layer alone gives its cells' centres, as it does on the plane. */
function usualRegion([{ source }, ...others]: readonly DescribedSource[], { crust }: SphereOptions): Region {
  if (source.kind !== "layers" || others.length > 0 || crust) return GLOBE;
  const region = nodeExtent(source.cells);
  return { ...region, south: Math.max(-90, region.south), north: Math.min(90, region.north) };
}

async function readSites(run: Run, options: SphereOptions, whole: Region): Promise<Sites> {
  const { drape, geographicGrid, grid = geographicGrid } = options;
  // Geodetic and geocentric latitudes are the same here, so none is converted.
  const stations = await readStations(run, { ...options, grid }, "geographic", whole, { latitudes: "geodetic" });
  if (!drape || !isLevelGrid(stations)) return { written: stations, frame: "geographic", stations };
  const surface = (await readGlobalGrid(run, drape, toMetres)).grid;
  const sample = (x: number, y: number): number => interpolateTerrain(surface, x, y);
  return { frame: "geographic", ...drapedSites(run, drape, stations, sample) };
}

/** The radii of the Moon and the planets, in km, fall in this range; few bodies of that many metres are spheres. */
function warnOfKilometres(run: Run, radius: number): void {
  if (radius < 1e5) run.warn(`--radius is in metres, so the sphere's is ${radius / 1000} km.`);
}

async function writeField(run: Run, options: SphereOptions): Promise<void> {
  const { radius = WGS84.semiMajorAxis, gm } = options;
  if (gm) throw new InputError("--gm is that of a model, and goes with -o FILE.gfc and --max-degree.");
  const { settings, write } = await openFieldOutput(run, options, "geographic");
  const described = await readSphericalSources(run, options);
  const sites = await readSites(run, options, usualRegion(described, options));
  const sources = described.map(({ source }) => source);
  warnOfKilometres(run, radius);
  const result = await run.compute((engine, task) =>
    forwardSphere(engine, sources, sites.stations, { ...settings, radius, ...task }),
  );
  const conventions = { sources: describe(described), ...result.conventions };
  await write(sites, { ...result, conventions, facts: { radiusrefpot: radius, flatrefpot: 0 } });
}

async function writeModel(run: Run, options: SphereOptions): Promise<void> {
  const { output, maxDegree, radius = WGS84.semiMajorAxis, gm = isEarth({ radius }) ? WGS84.gm : undefined } = options;
  if (options.field || options.points) {
    throw new InputError(
      "A model holds every field everywhere. Give --field and stations, or --max-degree and a .gfc file.",
    );
  }
  if (maxDegree === undefined) throw new InputError(`Give the degree of ${output} with --max-degree.`);
  if (!gm) throw new InputError(`A sphere of ${radius} m is not the Earth. Give the body's GM with --gm.`);
  const write = await openGfcOutput(run, output);
  const described = await readSphericalSources(run, options);
  const name = basename(output ?? "", extname(output ?? ""))
    .replace(/^-?$/, "sources")
    .replace(/\s/g, "_");
  const model = await run.compute(async (engine, task) => {
    const parts: HarmonicModel[] = [];
    for (const [index, { source }] of described.entries()) {
      const settings = { maxDegree, radius, gm, name, ...subtask(task, index, described.length) };
      parts.push(
        await (source.kind === "layers"
          ? layerHarmonics(engine, source, settings)
          : tesseroidHarmonics(engine, source, settings)),
      );
    }
    const summed = (part: "c" | "s"): Float64Array =>
      parts[0][part].map((_, at) => parts.reduce((sum, one) => sum + one[part][at], 0));
    return { ...parts[0], c: summed("c"), s: summed("s") };
  });
  warnOfKilometres(run, radius);
  if (Math.abs(model.c[0]) > 2) {
    run.warn(`The sources weigh ${model.c[0].toPrecision(3)} times as much as the body. --gm takes m³/s², not km³/s².`);
  }
  await write(model, {
    sources: describe(described),
    potential: `of those masses alone, outside them; heights count from a sphere of ${radius} m`,
    mass: `${((model.c[0] * gm) / G).toExponential(9)} kg, which is C00 times the body's`,
  });
}

export function forwardOnSphere(options: SphereOptions): Promise<void> {
  return (wantsModel(options) ? writeModel : writeField)(new Run(options), options);
}
