/** The options that name sources on a sphere. */
import type { Command } from "commander";
import { MAX_DEGREE } from "../../data/harmonic-model.ts";
import type { SphericalSource } from "../../data/spherical-sources.ts";
import { CRUST_LAYERS } from "../../formats/grids/crust1.ts";
import { InputError } from "../../numerics/errors.ts";
import { inputName } from "../files.ts";
import { namesFrom, positiveNumber, repeated, wholeNumber } from "../option-values.ts";
import type { Run } from "../run.ts";
import type { WhereOptions } from "../where.ts";
import { readTable } from "./block-sources.ts";
import type { LayerOptions } from "./layer-source.ts";
import { readSphericalLayer } from "./spherical-layer.ts";

export interface SphereSourceOptions extends LayerOptions, WhereOptions {
  readonly tesseroids?: string[];
  readonly crust?: string;
  readonly crustLayers?: string[];
  readonly spherical?: boolean;
  readonly radius?: number;
  readonly maxDegree?: number;
  readonly gm?: number;
  readonly decimal?: string;
}

export interface DescribedSource {
  readonly source: SphericalSource;
  /** For the output's header. */
  readonly description: string;
}

export const isOnSphere = ({ tesseroids, crust, spherical }: SphereSourceOptions): boolean =>
  Boolean(tesseroids || crust || spherical);

export function addSphereOptions(command: Command): Command {
  const layers = namesFrom(CRUST_LAYERS.map((name) => ({ name })));
  return command
    .optionsGroup("On a sphere (stations and grids are then in degrees):")
    .option(
      "--tesseroids <file>",
      "columns W E S N top bottom density, or those under a header, with density1,…; may be repeated",
      repeated(String),
    )
    .option("--crust <file>", "CRUST1.0: crust1.bnds with crust1.rho beside it, or their archive")
    .option("--crust-layers <names>", `some of ${CRUST_LAYERS.join(", ")} (default: all)`, layers)
    .option("--spherical", "put the layer on the sphere")
    .option("--radius <m>", "of the sphere that heights count from (default: 6378137)", positiveNumber)
    .option(
      "--max-degree <n>",
      "with -o FILE.gfc: write the sources as a model of this degree",
      wholeNumber(0, MAX_DEGREE),
    )
    .option("--gm <m³/s²>", "of that model (default: the Earth's, on a sphere of its size)", positiveNumber);
}

async function readCrust(
  run: Run,
  { crust: path, crustLayers: names }: SphereSourceOptions,
): Promise<DescribedSource[]> {
  if (names && !path) throw new InputError("--crust-layers goes with --crust.");
  if (!path) return [];
  const { cells, layers: all } = await run.read(path, "layers");
  const layers = all.filter(({ name }) => names?.includes(name) ?? true);
  const listed = layers.map(({ name, bottom }) => (name === "mantle" ? `mantle down to ${bottom[0]} m` : name));
  return [{ source: { kind: "layers", cells, layers }, description: `CRUST1.0 from ${path}: ${listed.join(", ")}` }];
}

export async function readSphericalSources(run: Run, options: SphereSourceOptions): Promise<DescribedSource[]> {
  const sources: DescribedSource[] = [];
  for (const path of options.tesseroids ?? []) {
    const { tesseroids: source } = await readTable(run, path, "tesseroids", options);
    sources.push({ source, description: `${source.density.length} tesseroids from ${inputName(path)}` });
  }
  sources.push(...(await readCrust(run, options)));
  for (const [index, source] of (await readSphericalLayer(run, options)).entries()) {
    const { columns, rows } = source.cells;
    const { top, bottom, density } = options.layers?.[index] ?? {};
    sources.push({
      source,
      description: `${columns} × ${rows} cells from ${bottom} up to ${top}, of density ${density}`,
    });
  }
  if (sources.length > 0) return sources;
  throw new InputError("Name a source on the sphere: --top, --bottom and --density; --tesseroids; or --crust.");
}
