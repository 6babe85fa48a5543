/** The options of `invert-interface` as a project, so that the command computes what the page would. */
import { InvalidArgumentError } from "commander";
import type { Region } from "../../data/grid.ts";
import { toAngles } from "../../data/magnetism.ts";
import { parseDecimal } from "../../formats/text/decimal.ts";
import { InputError } from "../../numerics/errors.ts";
import { holdData } from "../../project/compute/open-job.ts";
import type { Session } from "../../project/compute/session.ts";
import type { DataEntry } from "../../project/entry-types.ts";
import { clamp } from "../../project/geography.ts";
import { EMPTY_PROJECT, type Project } from "../../project/project.ts";
import { finestCellSize, withinGlobe } from "../../project/study/cells.ts";
import { changeRegion, changeStudy, setSpherical } from "../../project/study/edits.ts";
import { studyOfData, withCrs } from "../../project/study/from-data.ts";
import { type SurveyEntry, statedUnit, surveyOf } from "../../project/study/guess-survey.ts";
import { createLayer, flat, type LayerProperty, type LayerSpec, PROPERTY_NAMES } from "../../project/study/layers.ts";
import type { ObservedSurvey, ValueUnit } from "../../project/study/observed.ts";
import { frameOf } from "../../project/study/placing.ts";
import type { Study } from "../../project/study/study.ts";
import { inputName } from "../files.ts";
import { type LayerOptions, TO_SI } from "../forward/layer-source.ts";
import { readGlobalGrid, readSourceGrid } from "../forward/source-grid.ts";
import type { Run } from "../run.ts";
import { readSurveyFile, type SurveyFile } from "../survey/survey-file.ts";
import { stepValue } from "../where.ts";
import { chooseErrorColumn, chooseField, type VoxelSurveyOptions } from "./voxel-survey.ts";

export interface InterfaceStudyOptions extends VoxelSurveyOptions, LayerOptions {
  readonly cellSize?: string;
  readonly region?: Region;
  readonly offset?: number;
  readonly spherical?: boolean;
  readonly continueEdges: boolean;
}

/** Cells a side under scattered stations, which get about two to their spacing. */
const CELLS_A_SIDE = { fewest: 24, most: 128 };

/** The values of a bare x, y, z table become a column, as a study takes no others. */
function holdSurvey(session: Session, { name, label, origin: { file, entry } }: SurveyFile): SurveyEntry {
  const isBare = file.kind === "points" && label === file.heightLabel;
  const content = isBare
    ? { ...file, heightLabel: undefined, extra: [{ label, cells: Array.from(file.points.z, String) }] }
    : file;
  return holdData(session, { ...content, name, frame: entry.frame, warnings: [], format: entry.format }) as SurveyEntry;
}

function observedOf(
  run: Run,
  entry: SurveyEntry,
  file: SurveyFile,
  fieldUnit: string,
  options: InterfaceStudyOptions,
): ObservedSurvey {
  const { label } = file;
  const guessed = surveyOf(entry);
  const { heightColumns, height = 0 } = options;
  const unit = statedUnit(entry, label) ?? (fieldUnit as ValueUnit);
  const heights = { addedHeight: height, ...(heightColumns && { heightColumns, isDraped: false }) };
  const errorColumn = chooseErrorColumn(run, file, options);
  if (entry.kind === "grid") return { ...guessed, ...heights, unit };
  if (errorColumn && (statedUnit(entry, errorColumn) ?? unit) !== unit) {
    throw new InputError(`${entry.name}: the errors in "${errorColumn}" must have the values' unit, ${unit}.`);
  }
  return { ...guessed, ...heights, unit, valueColumn: label, errorColumn };
}

/** In the study's unit: metres or arcminutes. */
function typedCellSize(text: string, { frame }: Study): number {
  try {
    return stepValue(frame)(text) * (frame === "geographic" ? 60 : 1);
  } catch (error) {
    throw error instanceof InvalidArgumentError ? new InputError(`--cell-size ${text}: ${error.message}`) : error;
  }
}

/** A grid's nodes are the cells' centres, unless other cells are asked for. */
function cellsOf(
  study: Study,
  { nodes, frame, extent, values }: SurveyFile,
  options: InterfaceStudyOptions,
): [Region, number] {
  const typed = options.cellSize === undefined ? undefined : typedCellSize(options.cellSize, study);
  if (!nodes || frame !== study.frame) {
    const region = options.region ?? study.region;
    const cells = clamp(2 * Math.sqrt(values.length), CELLS_A_SIDE.fewest, CELLS_A_SIDE.most);
    return [region, typed ?? finestCellSize({ ...study, region }, cells)];
  }
  const [x, y] = [nodes.stepX / 2, nodes.stepY / 2];
  const around = { west: extent.west - x, east: extent.east + x, south: extent.south - y, north: extent.north + y };
  const isInDegrees = frame === "geographic";
  return [
    options.region ?? (isInDegrees ? withinGlobe(around) : around),
    typed ?? nodes.stepY * (isInDegrees ? 60 : 1),
  ];
}

/** @param convergence - turns a declination from the northing axis to true north */
async function readLayers(
  run: Run,
  session: Session,
  { frame }: Study,
  { layers: given = [{}] }: LayerOptions,
  convergence: number,
): Promise<{ layers: LayerSpec[]; grids: DataEntry[] }> {
  const [layers, grids]: [LayerSpec[], DataEntry[]] = [[], []];
  for (const [index, layer] of given.entries()) {
    const name = given.length > 1 ? `Layer ${index + 1}` : "the layer";
    const { top, bottom, density, susceptibility, remanence, signed = false, depthTerms = [], compactionDepth } = layer;
    if (!top || !bottom || !(density || susceptibility || remanence)) {
      throw new InputError(`Give ${name} --top, --bottom, and --density, --susceptibility or --remanence.`);
    }
    if (!signed && parseDecimal(bottom) > parseDecimal(top)) {
      throw new InputError(
        `--bottom ${bottom} lies above --top ${top}. Heights are positive up: give depths as negative numbers.`,
      );
    }
    const properties: Record<string, LayerProperty> = {};
    for (const key of PROPERTY_NAMES) {
      const text = layer[key] ?? "0";
      properties[key] = flat(parseDecimal(text));
      if (!Number.isNaN(properties[key].level)) continue;
      const content = await (frame === "geographic" ? readGlobalGrid : readSourceGrid)(run, text, TO_SI[key]);
      const entry = holdData(session, {
        format: "grid",
        warnings: [],
        ...content,
        name: inputName(text),
        frame: content.frame ?? frame,
      });
      grids.push(entry);
      properties[key] = { base: "grid", level: 0, grid: { id: entry.id, scale: 1 } };
    }
    const angles = remanence && toAngles(remanence);
    layers.push({
      ...{ ...createLayer("body", layers), ...properties, name, signed, depthTerms, compactionDepth },
      remanence: angles && { ...angles, declination: angles.declination + convergence },
    });
  }
  return { layers, grids };
}

export async function readInterfaceProject(
  run: Run,
  session: Session,
  path: string,
  options: InterfaceStudyOptions,
): Promise<Project> {
  const file = await readSurveyFile(run, path, options);
  const entry = holdSurvey(session, file);
  const field = chooseField(run, file, options);
  const { crs, offset, continueEdges, ambient } = options;
  if (field.isMagnetic && !ambient && !(entry.kind === "points" && entry.ambient)) {
    throw new InputError(`${field.name} needs the ambient field. Give it as --ambient F/I/D.`);
  }
  let project: Project = { ...EMPTY_PROJECT, data: [entry], study: await studyOfData(entry) };
  if (crs && project.study?.frame === "geographic")
    throw new InputError(`${file.name} stays in degrees. Leave out --crs.`);
  if (crs) project = (await withCrs(project, crs))(project);
  const study = project.study as Study;
  const { convergence } = await frameOf({ geometry: study });
  const { layers, grids } = await readLayers(run, session, study, options, convergence);
  const edits = [
    changeStudy({
      field: field.name,
      observed: observedOf(run, entry, file, field.unit, options),
      layers,
      offset,
      continueEdges,
    }),
    ambient && changeStudy({ ambient: { kind: "typed", ...ambient, declination: ambient.declination + convergence } }),
    options.spherical && setSpherical(true),
    changeRegion(...cellsOf(study, file, options)),
  ];
  return edits.reduce((edited: Project, edit) => (edit ? edit(edited) : edited), {
    ...project,
    data: [entry, ...grids],
  });
}
