import { Command, Option } from "commander";
import { type GridNodes, nodesInRegion, type Region } from "../../data/grid.ts";
import { InputError } from "../../numerics/errors.ts";
import { longitudeNear, regionCentre } from "../../project/geography.ts";
import { rounded } from "../../survey/figures.ts";
import { gridSurvey } from "../../survey/grid-survey.ts";
import { nodesAround, suggestGrid } from "../../survey/gridding.ts";
import { metresPerDegree, suggestCrs } from "../../survey/projection.ts";
import { type GridStep, STEPS } from "../../survey/steps.ts";
import type { Survey } from "../../survey/survey.ts";
import { mayBeDegrees } from "../forward/plane.ts";
import { openResultOutput } from "../result-output.ts";
import { Run } from "../run.ts";
import { namedField, placeSurvey, scaledDegrees, writtenStations } from "../survey/placed-survey.ts";
import { addSurveyOptions, given, lengthValue, stepOption } from "../survey/step-input.ts";
import { readSurveyFile, type SurveyFile, type SurveyFileOptions } from "../survey/survey-file.ts";
import { parseRegion, stepValue } from "../where.ts";

interface GridOptions extends SurveyFileOptions, Partial<Pick<GridStep, "tension" | "maxDistance">> {
  /** m */
  readonly grid?: number;
  /** Degrees. */
  readonly geographicGrid?: number;
  readonly region?: Region;
}

interface Layout {
  readonly survey: Survey;
  /** In the survey's metres. Absent: around the stations. */
  readonly nodes?: GridNodes;
  /** The same in degrees, where the output is in those. */
  readonly written?: GridNodes;
}

function inDegrees(file: SurveyFile, { geographicGrid, region, crs }: GridOptions): Layout {
  if (file.frame === "local") throw new InputError(`${file.name} is in metres. Give the step with --grid.`);
  if (crs) throw new InputError("A grid in degrees has no --crs. Give the step with --grid, or leave that out.");
  if (region && !mayBeDegrees(region)) {
    throw new InputError("For a grid in degrees, give --region in degrees. For one in metres, give --grid or --crs.");
  }
  const framed = { ...file, extent: region ?? file.extent };
  const { lon, lat } = regionCentre(framed.extent);
  const { survey } = placeSurvey(framed);
  const step = geographicGrid ?? rounded(suggestGrid(survey.stations).nodes.stepY / metresPerDegree(lat)[1], 1);
  const x = Float64Array.from(file.points.x, (longitude) => longitudeNear(longitude, lon));
  const written = region ? nodesInRegion(region, step) : nodesAround({ x, y: file.points.y }, step);
  return { survey, nodes: scaledDegrees(framed).nodesInMetres(written), written };
}

function inMetres(run: Run, file: SurveyFile, { grid, region, crs }: GridOptions): Layout {
  run.crs = crs ?? (file.frame === "local" ? file.crs : suggestCrs(file.extent));
  if (file.frame === "geographic" && !crs)
    run.warn(`The stations are projected to ${run.crs}. For another system, give --crs.`);
  const { survey } = placeSurvey(file, run.crs);
  return { survey, nodes: region && nodesInRegion(region, grid ?? suggestGrid(survey.stations).nodes.stepY) };
}

async function grid(path: string, options: GridOptions): Promise<void> {
  const { grid: spacing, geographicGrid, crs, tension, maxDistance } = options;
  const run = new Run({ ...options, points: path });
  const file = await readSurveyFile(run, path, options);
  const isInDegrees = geographicGrid !== undefined || (file.frame === "geographic" && !spacing && !crs);
  const write = await openResultOutput(
    run,
    { ...options, grid: 1 },
    [file.label],
    isInDegrees ? "geographic" : "local",
  );
  const layout = isInDegrees ? inDegrees(file, options) : inMetres(run, file, options);
  const step = { ...STEPS.grid.defaults, ...given({ spacing, tension, maxDistance }) };
  const { survey, conventions, warnings } = await run.compute((_, task) =>
    gridSurvey(layout.survey, step, task, layout.nodes),
  );
  await write(writtenStations(survey.stations, layout.written ?? survey.nodes, options), {
    fields: [namedField(file.label, [], survey)],
    conventions: { input: `${file.label} of ${file.name}`, ...conventions },
    warnings,
  });
}

export function gridCommand(): Command {
  const inDegrees = new Option(
    "--geographic-grid <step>",
    "a grid in degrees (0.25), arcminutes (15m) or arcseconds (30s)",
  );
  const command = new Command("grid")
    .description("grid scattered values with a spline in tension")
    .option(
      "--grid <step>",
      "a grid in metres (500) or kilometres (2km) (default: from the spacing)",
      stepValue("local"),
    )
    .addOption(inDegrees.argParser(stepValue("geographic")).conflicts("grid"))
    .option("--region <w/e/s/n>", "the grid's limits, in its own unit (default: around the stations)", (text) =>
      parseRegion(text, "local"),
    )
    .addOption(stepOption("--tension <T>", "grid", "tension"))
    .addOption(stepOption("--max-distance <length>", "grid", "maxDistance", lengthValue));
  return addSurveyOptions(command).action(grid);
}
