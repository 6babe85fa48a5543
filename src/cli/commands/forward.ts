import { Command } from "commander";
import type { ForwardSource } from "../../data/sources.ts";
import { FORWARD_FIELDS } from "../../forward/fields.ts";
import { forwardSources } from "../../forward/forward-sources.ts";
import { WGS84 } from "../../geodesy/ellipsoid.ts";
import { InputError } from "../../numerics/errors.ts";
import { type AmbientOptions, addAmbientOptions, readAmbient } from "../forward/ambient.ts";
import { addBlockOptions, type BlockOptions, readPrisms, readVoxelModel } from "../forward/block-sources.ts";
import { addBodyOptions, type BodyOptions, readBodies } from "../forward/body-source.ts";
import { type FieldOptions, METHODS, openFieldOutput } from "../forward/field-output.ts";
import { addLayerOptions, readLayer } from "../forward/layer-source.ts";
import { forwardOnSphere, wantsModel } from "../forward/on-sphere.ts";
import { warnOfScale } from "../forward/plane.ts";
import { addShapeOptions, forwardOfShape, isShapeCommand } from "../forward/shape-field.ts";
import { addSiteOptions, readSites, stationRegion } from "../forward/sites.ts";
import { sourceRegion } from "../forward/source-region.ts";
import { addSphereOptions, isOnSphere, type SphereSourceOptions } from "../forward/sphere-sources.ts";
import { choiceOption, finiteNumber, namesFrom, refuseRepeats } from "../option-values.ts";
import { OUTPUT_HELP } from "../result-output.ts";
import { addRunOptions, Run } from "../run.ts";
import { helpTable } from "../terminal.ts";

type ForwardOptions = FieldOptions & SphereSourceOptions & BlockOptions & BodyOptions & AmbientOptions;

const ON_WGS84 = { radiusrefpot: WGS84.semiMajorAxis, flatrefpot: WGS84.flattening };
const ONLY_ON_PLANE = [
  ...["susceptibility", "remanence", "prisms", "prismsCompactionDepth", "mesh", "values", "valuesUnit"],
  ...[
    "susceptibilityValues",
    "meshRemanence",
    "body",
    "bodies",
    "ambient",
    "ambientModel",
    "epoch",
    "at",
    "crs",
    "shape",
  ],
];
const ONLY_ON_SPHERE = ["radius", "maxDegree", "gm", "crustLayers"];

const isMagnetic = (wanted: string): boolean =>
  FORWARD_FIELDS.some((field) => field.name === wanted && field.isMagnetic);

async function readSources(run: Run, options: ForwardOptions, allMagnetic: boolean): Promise<ForwardSource[]> {
  const sources = [
    ...(await readBodies(options)),
    ...(await readLayer(run, options)),
    ...(await readPrisms(run, options, allMagnetic)),
    ...(await readVoxelModel(run, options, allMagnetic)),
  ];
  if (sources.length > 0) return sources;
  throw new InputError(
    "Name a source: --top, --bottom and --density; --prisms; --mesh and --values; --body; --tesseroids; --crust; or --shape.",
  );
}

function needsAmbient(fields: readonly string[], sources: readonly ForwardSource[]): boolean {
  const parts = sources.flatMap<{ susceptibility?: unknown }>((source) =>
    source.kind === "layers" ? source.layers : source,
  );
  const isInduced = parts.some(({ susceptibility }) => susceptibility);
  return fields.some((name) => name.startsWith("total_field") || (isInduced && isMagnetic(name)));
}

async function forwardOnPlane(options: ForwardOptions): Promise<void> {
  const run = new Run(options);
  run.crs = options.crs;
  const { settings, write } = await openFieldOutput(run, options, options.geographicGrid ? "geographic" : "local");
  const { fields } = settings;
  const sources = await readSources(run, options, fields.every(isMagnetic));
  const sites = await readSites(run, options, sourceRegion(sources));
  warnOfScale(run, stationRegion(sites.stations));
  const findAmbient = await readAmbient(run, options, sites);
  if (!findAmbient && needsAmbient(fields, sources)) {
    throw new InputError("These fields need the ambient field. Give --ambient F/I/D, or --ambient-model with --epoch.");
  }
  const { result, origin } = await run.compute(async (engine, task) => {
    const { field: ambient, origin } = (fields.some(isMagnetic) && (await findAmbient?.(engine))) || {};
    return {
      origin,
      result: await forwardSources(engine, sources, sites.stations, { ...settings, ambient, ...task }),
    };
  });
  const conventions = {
    ...result.conventions,
    ...(origin && { "ambient field from": origin }),
    ...(sites.frame === "geographic" && { projection: "the stations are projected; east and north are the map's" }),
  };
  await write(sites, { ...result, conventions, facts: sites.frame === "geographic" ? ON_WGS84 : undefined });
}

function forward(options: ForwardOptions, command: Command): Promise<void> {
  if (isShapeCommand(command)) return forwardOfShape(options);
  const onSphere = isOnSphere(options);
  const foreign = (onSphere ? ONLY_ON_PLANE : ONLY_ON_SPHERE).find(
    (name) => command.getOptionValue(name) !== undefined,
  );
  const flag = command.options.find((option) => option.attributeName() === foreign)?.long;
  if (onSphere && flag) throw new InputError(`${flag} does not apply on a sphere, which takes densities in degrees.`);
  if (!onSphere && (flag || wantsModel(options))) {
    throw new InputError(
      `${flag ?? "A .gfc file"} needs sources on a sphere: --tesseroids, --crust, or a layer with --spherical.`,
    );
  }
  return onSphere ? forwardOnSphere(options) : forwardOnPlane(options);
}

/** --grid and --region are in degrees on a sphere, and a model needs no stations. */
function addSites(command: Command): Command {
  return addSiteOptions(command, {
    frameOf: (options) => (isOnSphere(options) ? "geographic" : "local"),
    needsNoStations: wantsModel,
  });
}

export function forwardCommand(): Command {
  const command = new Command("forward")
    .description("compute the gravity or magnetic field of layers, prisms, voxels, bodies, tesseroids and shapes")
    .option("--field <names>", "one or more of those below, separated by commas", namesFrom(FORWARD_FIELDS))
    .option(
      "--tolerance <share>",
      "the error allowed for speed, as a share of the peak, such as 1e-4 (default: 0; 1e-6 on a sphere and for a shape of radii)",
      finiteNumber,
    )
    .addOption(choiceOption("--method <name>", "auto takes the better one for each source", METHODS))
    .option("--contacts", "add the quantities buried and singular: 1 at stations in a source, or on its side or edge");
  const fields = FORWARD_FIELDS.map(({ name, description, unit }) => [name, `${description}, in ${unit}`] as const);
  command.addHelpText("after", helpTable("Fields", fields));
  for (const add of [
    addLayerOptions,
    addBlockOptions,
    addBodyOptions,
    addSphereOptions,
    addShapeOptions,
    addAmbientOptions,
    addSites,
  ])
    add(command);
  refuseRepeats(command, ["values", "susceptibility-values", "mesh", "crust", "shape", "points"]);
  return addRunOptions(command, OUTPUT_HELP).action(forward);
}
