import { Command } from "commander";
import { InputError } from "../../numerics/errors.ts";
import { applySteps } from "../../survey/apply-step.ts";
import { rounded } from "../../survey/figures.ts";
import { LARGEST_DISTURBANCE } from "../../survey/reduction/disturbance.ts";
import { type BouguerStep, type DisturbanceStep, STEPS, type Step } from "../../survey/steps.ts";
import { typicalValue } from "../../survey/survey.ts";
import { warnOfScale } from "../forward/plane.ts";
import { stationRegion } from "../forward/sites.ts";
import { choiceOption } from "../option-values.ts";
import { openResultOutput } from "../result-output.ts";
import { Run } from "../run.ts";
import { placeSurvey, writtenStations } from "../survey/placed-survey.ts";
import {
  addSurveyOptions,
  given,
  lengthValue,
  readTerrainGrid,
  stepContext,
  stepOption,
} from "../survey/step-input.ts";
import { readSurveyFile, type SurveyFile, type SurveyFileOptions } from "../survey/survey-file.ts";

interface ReduceOptions extends SurveyFileOptions, Partial<Omit<BouguerStep, "kind"> & Omit<DisturbanceStep, "kind">> {
  readonly to?: "disturbance" | "bouguer";
}

function stepsFor(run: Run, { name, label, quantity, unit, values }: SurveyFile, options: ReduceOptions): Step[] {
  const { to, heights, geoidModel, ellipsoid, method, density, waterDensity, placement, radius, tolerance } = options;
  const disturbance = { ...STEPS.disturbance.defaults, ...given({ heights, geoidModel, ellipsoid }) };
  const ofZones = given({ radius, tolerance, curvature: options.curvature ? undefined : false });
  const ofBouguer = { ...given({ method, density, waterDensity, placement, terrain: options.terrain }), ...ofZones };
  const bouguer = { ...STEPS.bouguer.defaults, ...given({ heights, geoidModel }), ...ofBouguer };
  if (to === "disturbance" && Object.keys(ofBouguer).length > 0) {
    run.warn("With --to disturbance, the options of the Bouguer correction change nothing.");
  } else if (method === "slab" && Object.keys(ofZones).length > 0) {
    run.warn("A slab is flat and endless, so --radius, --tolerance and --no-curvature change nothing.");
  }
  if (quantity === "absolute_gravity") return to === "disturbance" ? [disturbance] : [disturbance, bouguer];

  const typical = typicalValue(values);
  if (quantity === "bouguer_disturbance" || (unit && unit !== "mGal") || quantity === "total_field") {
    throw new InputError(
      `${name}: "${label}" is no gravity that is still to be reduced. Name the column with --variable.`,
    );
  }
  if (to === "disturbance" || Math.abs(typical) > LARGEST_DISTURBANCE / 2) {
    throw new InputError(
      `${name}: "${label}" is about ${rounded(typical, 6)}, but absolute gravity is about 980,000 mGal. ` +
        "Convert it to mGal, tie relative readings to a base station, or name another column with --variable.",
    );
  }
  run.warn(`${name}: "${label}" is no absolute gravity, and is taken as a disturbance or free-air anomaly in mGal.`);
  return [bouguer];
}

/** The system in which the stations meet a terrain in metres. */
function sharedCrs(file: SurveyFile, terrain: { name: string; crs?: string }, stated?: string): string | undefined {
  const own = stated ?? (file.frame === "local" ? file.crs : undefined);
  if (own && terrain.crs && own !== terrain.crs && [own, terrain.crs].every((crs) => crs.startsWith("EPSG:"))) {
    throw new InputError(
      `${terrain.name} is in ${terrain.crs}, but the stations are in ${own}. Reproject one of them.`,
    );
  }
  if (file.frame === "geographic" && !own && !terrain.crs?.startsWith("EPSG:")) {
    throw new InputError(
      `${terrain.name} is in metres, and ${file.name} in degrees. Name the terrain's system with --crs.`,
    );
  }
  return own ?? terrain.crs;
}

async function reduce(path: string, options: ReduceOptions): Promise<void> {
  const run = new Run({ ...options, points: path });
  const file = await readSurveyFile(run, path, options, "absolute_gravity");
  const steps = stepsFor(run, file, options);
  const isBouguer = options.to !== "disturbance";
  const name = isBouguer ? "bouguer_disturbance" : "gravity_disturbance";
  const write = await openResultOutput(run, { ...options, grid: file.nodes?.stepY }, [name], file.frame);
  const terrain = isBouguer ? await readTerrainGrid(run, options.terrain, file) : undefined;
  const crs = terrain && !terrain.isGeographic ? sharedCrs(file, terrain, options.crs) : options.crs;
  const { survey, projection } = placeSurvey(file, crs);
  if (file.frame === "local" || options.crs) warnOfScale(run, stationRegion(survey.stations), crs ?? file.crs);
  const isAbsolute = survey.quantity === "absolute_gravity";
  if (isAbsolute && !projection) {
    throw new InputError(`Normal gravity needs latitudes, and ${file.name} is in metres. Name its system with --crs.`);
  }
  const input = isAbsolute ? survey : ({ ...survey, quantity: "gravity_disturbance", unit: "mGal" } as const);
  const result = await run.compute((engine, task) => {
    const context = stepContext(run, { engine, projection, ...(terrain && { terrain: async () => terrain }) });
    return applySteps(input, steps, context, task);
  });

  const { values } = result.survey;
  const parts = [...(result.parts ?? [])].reverse();
  if (isBouguer && isAbsolute) {
    const normal = parts.find((part) => part.name === "normal_gravity")?.values ?? [];
    parts.unshift({
      name: "gravity_disturbance",
      unit: "mGal",
      values: file.values.map((value, i) => value - normal[i]),
    });
  }
  run.extraColumns = file.extra;
  run.crs = file.frame === "local" ? (crs ?? file.crs) : undefined;
  await write(writtenStations(file.points, file.nodes, options), {
    fields: [{ name, unit: "mGal", values }, ...(file.nodes ? [] : parts)],
    conventions: { input: `${file.label} of ${file.name}`, ...result.conventions },
    warnings: result.warnings,
  });
}

export function reduceCommand(): Command {
  const command = new Command("reduce")
    .description("reduce observed gravity to a disturbance and a Bouguer disturbance")
    .addOption(choiceOption("--to <quantity>", "how far to reduce (default: bouguer)", ["disturbance", "bouguer"]))
    .addOption(stepOption("--heights <datum>", "disturbance", "heights"))
    .addOption(stepOption("--geoid-model <file>", "disturbance", "geoidModel"))
    .addOption(stepOption("--ellipsoid <name>", "disturbance", "ellipsoid"))
    .optionsGroup("Bouguer correction:")
    .addOption(stepOption("--method <name>", "bouguer", "method"))
    .addOption(stepOption("--density <value>", "bouguer", "density"))
    .addOption(stepOption("--water-density <value>", "bouguer", "waterDensity"))
    .addOption(stepOption("--terrain <file>", "bouguer", "terrain"))
    .addOption(stepOption("--placement <where>", "bouguer", "placement"))
    .addOption(stepOption("--radius <length>", "bouguer", "radius", lengthValue))
    .addOption(stepOption("--tolerance <mGal>", "bouguer", "tolerance"))
    .option("--no-curvature", "lay the terrain on a plane, not on a sphere");
  return addSurveyOptions(command).action(reduce);
}
