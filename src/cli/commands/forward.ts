import { Command } from "commander";
import type { Field } from "../../data/field.ts";
import type { ForwardSource } from "../../data/sources.ts";
import { stationCount } from "../../data/stations.ts";
import { FORWARD_FIELDS } from "../../forward/fields.ts";
import { forwardSources } from "../../forward/forward-sources.ts";
import { WGS84 } from "../../geodesy/ellipsoid.ts";
import { InputError } from "../../numerics/errors.ts";
import { type AmbientOptions, addAmbientOptions, readAmbient } from "../forward/ambient.ts";
import { addBlockOptions, type BlockOptions, readPrisms, readVoxelModel } from "../forward/block-sources.ts";
import { addBodyOptions, type BodyOptions, readBodies } from "../forward/body-source.ts";
import { addLayerOptions, type LayerOptions, readLayer } from "../forward/layer-source.ts";
import { addSiteOptions, readSites, type SiteOptions, type Sites } from "../forward/sites.ts";
import { sourceRegion } from "../forward/source-region.ts";
import { choiceOption, finiteNumber, namesFrom } from "../option-values.ts";
import { OUTPUT_HELP, openResultOutput } from "../result-output.ts";
import { addRunOptions, Run, type RunOptions } from "../run.ts";
import { helpTable } from "../terminal.ts";

interface ForwardOptions extends RunOptions, SiteOptions, LayerOptions, BlockOptions, BodyOptions, AmbientOptions {
  readonly field: string[];
  readonly tolerance?: number;
  readonly method?: (typeof METHODS)[number];
  readonly contacts?: boolean;
}

const METHODS = ["auto", "direct", "fft"] as const;
const ON_WGS84 = { radiusrefpot: WGS84.semiMajorAxis, flatrefpot: WGS84.flattening };
const CONTACTS = ["buried", "singular"] as const;

const isMagnetic = (wanted: string): boolean =>
  FORWARD_FIELDS.some((field) => field.name === wanted && field.isMagnetic);

async function readSources(run: Run, options: ForwardOptions): Promise<ForwardSource[]> {
  const allMagnetic = options.field.every(isMagnetic);
  const sources = [
    ...(await readBodies(options)),
    ...(await readLayer(run, options)),
    ...(await readPrisms(run, options, allMagnetic)),
    ...(await readVoxelModel(run, options, allMagnetic)),
  ];
  if (sources.length > 0) return sources;
  throw new InputError("Name a source: --top, --bottom and --density; --prisms; --mesh and --values; or --body.");
}

function needsAmbient(fields: readonly string[], sources: readonly ForwardSource[]): boolean {
  const parts = sources.flatMap<{ susceptibility?: unknown }>((source) =>
    source.kind === "layers" ? source.layers : source,
  );
  const isInduced = parts.some(({ susceptibility }) => susceptibility);
  return fields.some((name) => name.startsWith("total_field") || (isInduced && isMagnetic(name)));
}

/** With gaps at the nodes that were left out. */
function atAllSites(field: Field, { written, places }: Sites): Field {
  if (!places) return field;
  const values = new Float64Array(stationCount(written)).fill(Number.NaN);
  for (const [station, place] of places.entries()) values[place] = field.values[station];
  return { ...field, values };
}

async function forward(options: ForwardOptions): Promise<void> {
  const { field: fields, tolerance, drape, geographicGrid, grid = geographicGrid } = options;
  const method = options.method === "auto" ? undefined : options.method;
  const contacts = options.contacts ? CONTACTS : [];
  const run = new Run(options);
  run.crs = options.crs;
  const write = await openResultOutput(
    run,
    { ...options, grid },
    [...fields, ...contacts],
    geographicGrid ? "geographic" : "local",
  );
  const sources = await readSources(run, options);
  const sites = await readSites(run, options, sourceRegion(sources));
  const findAmbient = await readAmbient(run, options, sites);
  if (!findAmbient && needsAmbient(fields, sources)) {
    throw new InputError("These fields need the ambient field. Give --ambient F/I/D, or --ambient-model with --epoch.");
  }
  const { result, origin } = await run.compute(async (engine, task) => {
    const { field: ambient, origin } = (fields.some(isMagnetic) && (await findAmbient?.(engine))) || {};
    return {
      origin,
      result: await forwardSources(engine, sources, sites.stations, { fields, ambient, tolerance, method, ...task }),
    };
  });
  const marks = contacts.map((name): Field => {
    const values = new Float64Array(stationCount(sites.stations));
    for (const station of result[name]) values[station] = 1;
    return { name, unit: "1", values };
  });
  const conventions = {
    ...result.conventions,
    ...(origin && { "ambient field from": origin }),
    ...(drape && { drape: `${options.height ?? 0} m above ${drape}` }),
    ...(sites.frame === "geographic" && { projection: "the stations are projected; east and north are the map's" }),
  };
  const all = [...result.fields, ...marks].map((field) => atAllSites(field, sites));
  await write(
    sites.written,
    { ...result, fields: all, conventions, facts: sites.frame === "geographic" ? ON_WGS84 : undefined },
    sites.frame,
  );
}

export function forwardCommand(): Command {
  const command = new Command("forward")
    .description("compute the gravity or magnetic field of layers, prisms, voxels and bodies")
    .requiredOption("--field <names>", "one or more of those below, separated by commas", namesFrom(FORWARD_FIELDS))
    .option(
      "--tolerance <share>",
      "the error allowed for speed, as a share of the peak, such as 1e-4 (default: 0)",
      finiteNumber,
    )
    .addOption(choiceOption("--method <name>", "auto takes the better one for each source", METHODS))
    .option("--contacts", "add the quantities buried and singular: 1 at stations in a source, or on its side or edge");
  const fields = FORWARD_FIELDS.map(({ name, description, unit }) => [name, `${description}, in ${unit}`] as const);
  command.addHelpText("after", helpTable("Fields", fields));
  for (const add of [addLayerOptions, addBlockOptions, addBodyOptions, addAmbientOptions, addSiteOptions]) add(command);
  return addRunOptions(command, OUTPUT_HELP).action(forward);
}
