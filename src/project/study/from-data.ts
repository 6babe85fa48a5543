/** Starts a study from opened data, or joins them to the present one. */

import { range } from "d3";
import type { Region } from "../../data/grid.ts";
import type { MagneticVector } from "../../data/magnetism.ts";
import { densityFactor } from "../../formats/sources/voxel-units.ts";
import { moveShape } from "../../forward/bodies/shapes.ts";
import { InputError } from "../../numerics/errors.ts";
import { BUILT_IN_MAGNETIC } from "../built-in.ts";
import type {
  GridEntry,
  LayersEntry,
  ModelEntry,
  PrismsEntry,
  StationsEntry,
  TesseroidsEntry,
  VoxelsEntry,
} from "../entry-types.ts";
import { sameInput } from "../evaluation/same-input.ts";
import type { Edit, Project } from "../project.ts";
import { finestCellSize, fitsFlatFrame } from "./cells.ts";
import { addSource, editStudy, setSpherical, setStudy } from "./edits.ts";
import type { Position } from "./frame.ts";
import { fieldOfSurvey, type SurveyEntry, surveyOf } from "./guess-survey.ts";
import { createImport } from "./imports.ts";
import type { GridUse, PropertyName } from "./layers.ts";
import { frameOf, placingOf } from "./placing.ts";
import { loadProjection } from "./projection.ts";
import { regrid } from "./regrid.ts";
import { isMagneticStudy } from "./request.ts";
import { flatIfMagnetic } from "./sphere.ts";
import { studyOfLayers, studyOfTesseroids, studyOnEarth, wideStudy } from "./spherical-data.ts";
import { type Ambient, createLocalStudy, createStudy, type Study, studySources, USUAL_AMBIENT } from "./study.ts";

export type StudyData = SurveyEntry | VoxelsEntry | PrismsEntry | TesseroidsEntry | LayersEntry;

/** The scale that a grid's unit and name ask for. A surface model may serve as terrain. */
export function gridUse(entry: GridEntry | ModelEntry, property: PropertyName): GridUse {
  const { id, unit = "", name } = entry;
  const quantity = entry.kind === "grid" ? entry.quantity : undefined;
  if (property === "susceptibility") return { id, scale: 1 };
  if (property === "density") return { id, scale: densityFactor(unit.toLowerCase()) ?? 1 };
  const metres = /^(km|kilomet)/i.test(unit) ? 1000 : /^(ft|feet|foot)/i.test(unit) ? 0.3048 : 1;
  return { id, scale: /depth/i.test(quantity ?? name) ? -metres : metres };
}

function boxAround(places: readonly Position[]): Region {
  const [xs, ys] = [places.map(({ x }) => x), places.map(({ y }) => y)];
  return { west: Math.min(...xs), east: Math.max(...xs), south: Math.min(...ys), north: Math.max(...ys) };
}

/** Its edges may be curved there. */
async function extentIn(study: Study, entry: StudyData): Promise<Region> {
  const { west, east, south, north } = entry.extent;
  const frame = entry.kind === "tesseroids" ? "geographic" : "local";
  const { toStudy } = await placingOf({ frame, ...entry }, await frameOf({ geometry: study }));
  const shares = range(17).map((step) => step / 16);
  return boxAround(
    shares.flatMap((u) => shares.map((v) => toStudy(west + u * (east - west), south + v * (north - south)))),
  );
}

/** A little wider, with round edges, and with some breadth even for a single profile or station. */
function withRoom({ west, east, south, north }: Region): Region {
  const longer = Math.max(east - west, north - south) || 1000;
  const [roomX, roomY] = [east - west, north - south].map((span) => Math.max(longer / 100, (longer / 4 - span) / 2));
  const region = { west: west - roomX, east: east + roomX, south: south - roomY, north: north + roomY };
  const step = finestCellSize({ frame: "local", region }, 120);
  const [down, up] = [Math.floor, Math.ceil].map((round) => (edge: number) => step * round(edge / step));
  return { west: down(region.west), east: up(region.east), south: down(region.south), north: up(region.north) };
}

function statesAmbient(entry: SurveyEntry | undefined): entry is StationsEntry & { ambient: MagneticVector } {
  return entry?.kind === "points" && !!entry.ambient;
}

async function convergenceIn(study: Study): Promise<number> {
  return (await frameOf({ geometry: study })).convergence;
}

/** @param convergence - turns a file's declination, which is from its northing axis, to true north */
function withSurvey(study: Study, entry: SurveyEntry, convergence = 0): Study {
  const observed = surveyOf(entry);
  const next = flatIfMagnetic({ ...study, observed, field: fieldOfSurvey(entry, observed), offset: undefined });
  if (entry.kind === "points" && entry.ambient) {
    return {
      ...next,
      ambient: { kind: "typed", ...entry.ambient, declination: entry.ambient.declination + convergence },
    };
  }
  const isOnGlobe = study.frame === "geographic" || study.crs;
  const takesModel = isMagneticStudy(next) && isOnGlobe && sameInput(study.ambient, USUAL_AMBIENT);
  return takesModel ? { ...next, ambient: { kind: "model", model: BUILT_IN_MAGNETIC.id } } : next;
}

/** An anomaly reaches past its source by about twice the source's depth. */
function aroundAnomaly({ extent: { west, east, south, north }, top, bottom }: PrismsEntry): Region {
  const room = Math.max(2 * (Math.max(top, 0) - bottom), (east - west) / 8, (north - south) / 8);
  return { west: west - room, east: east + room, south: south - room, north: north + room };
}

/** Cells a side of a new study whose field takes a direct sum at each. */
const FEW_CELLS = 40;

/** A regular mesh gives the study its cells, on which its field is computed by FFT. */
function studyOfSolid(entry: VoxelsEntry | PrismsEntry): Study {
  const { extent } = entry;
  const spec = createImport(entry, []);
  const isMagnetic =
    entry.kind === "prisms" ? !entry.properties.includes("density") : spec.property === "susceptibility";
  const [width, length] =
    entry.kind === "voxels"
      ? [(extent.east - extent.west) / entry.columns, (extent.north - extent.south) / entry.rows]
      : [];
  // Padding cells hardly ever leave the mean width a round number.
  const isRegular = width !== undefined && width === length && width === Number(width.toPrecision(3));
  const region = isRegular ? extent : withRoom(entry.kind === "prisms" ? aroundAnomaly(entry) : extent);
  const study = regrid(
    createLocalStudy(region),
    region,
    isRegular ? width : finestCellSize({ frame: "local", region }, FEW_CELLS),
  );
  const overTop = Number((study.cellSize * (Math.floor(entry.top / study.cellSize) + 1)).toPrecision(12));
  const height = entry.top < 0 ? 0 : overTop;
  return { ...study, height, imports: [spec], field: isMagnetic ? "total_field" : "g_z" };
}

/**
 * A grid in degrees keeps them. Stations in degrees are projected, into their UTM zone if they fit one. What is too wide
 * for either is studied on the sphere.
 */
export async function studyOfData(entry: StudyData): Promise<Study> {
  if (entry.kind === "layers") return studyOfLayers(entry);
  if (entry.kind === "tesseroids") return studyOfTesseroids(entry);
  if (entry.kind === "voxels" || entry.kind === "prisms") return studyOfSolid(entry);
  const { extent } = entry;
  if (entry.frame === "local") {
    const study = createLocalStudy(withRoom(extent), await usableCrs(entry));
    return withSurvey(study, entry, statesAmbient(entry) ? await convergenceIn(study) : 0);
  }
  if (entry.kind === "grid") {
    return withSurvey(fitsFlatFrame({ ...entry, region: extent }) ? createStudy(extent, []) : wideStudy(entry), entry);
  }
  // Round a pole, stations of all longitudes still suit a projection.
  const isPolar = Math.max(extent.south, -extent.north) >= 55;
  if (!isPolar && Math.max(extent.east - extent.west, extent.north - extent.south) > 60) {
    return withSurvey(wideStudy(entry), entry);
  }
  const { suggestCrs } = await import("../../survey/projection.ts");
  const draft = createLocalStudy({ west: 0, east: 1, south: 0, north: 1 }, suggestCrs(extent));
  return withSurvey(createLocalStudy(withRoom(await extentIn(draft, entry)), draft.crs), entry);
}

/** A system that cannot be read leaves the study in plain metres, where the grid is still of use. */
async function usableCrs(entry: SurveyEntry): Promise<string | undefined> {
  const { crs } = entry;
  return (
    crs &&
    loadProjection(crs).then(
      () => crs,
      () => undefined,
    )
  );
}

/** The data's extent in the study, if they can be placed there and reach into its region. */
async function overlap(study: Study | undefined, entry: StudyData): Promise<Region | undefined> {
  if (!study || entry.kind === "layers") return undefined;
  if (entry.kind === "tesseroids" && study.frame === "local") return undefined;
  const box = await extentIn(study, entry).catch((error) => {
    if (!(error instanceof InputError)) throw error;
  });
  const { west, east, south, north } = study.region;
  const isInDegrees = entry.kind === "tesseroids" || (entry.kind === "grid" && entry.frame === "geographic");
  const isGlobal = isInDegrees && entry.extent.east - entry.extent.west > 350;
  if (box && isGlobal) return study.region;
  return box && box.west <= east && box.east >= west && box.south <= north && box.north >= south ? box : undefined;
}

/** The study observes the survey, and keeps its region and sources. A survey of another place starts a new study. */
export async function observeData({ study }: Project, entry: SurveyEntry): Promise<Edit> {
  if (!study || !(await overlap(study, entry))) return setStudy(await studyOfData(entry));
  if (study.observed.kind === "survey" && study.observed.data === entry.id) return (project) => project;
  const convergence = statesAmbient(entry) ? await convergenceIn(study) : 0;
  return editStudy((present) => withSurvey(present, entry, convergence));
}

/** Starts a study of the data in place of the present one. A crustal model is put beside a model of the Earth. */
export async function startStudy(entry: StudyData): Promise<Edit> {
  return (entry.kind === "layers" ? studyOnEarth : setStudy)(await studyOfData(entry));
}

/**
 * A survey is observed, and a model becomes a source; tesseroids put the study on the sphere. Data of another place,
 * and a crustal model, start a new study.
 */
export async function useData(project: Project, entry: StudyData): Promise<Edit> {
  if (entry.kind === "grid" || entry.kind === "points") return observeData(project, entry);
  const isMisfit = entry.kind === "tesseroids" && project.study && isMagneticStudy(project.study);
  if (entry.kind === "layers" || isMisfit || !(await overlap(project.study, entry))) return startStudy(entry);
  return (present) => {
    if (!present.study || present.study.imports.some(({ data }) => data === entry.id)) return present;
    const added = addSource(createImport(entry, studySources(present.study)))(present);
    return entry.kind === "tesseroids" ? setSpherical(true)(added) : added;
  };
}

/** Degrees. A declination this near to the file's is still that one, though the region may have moved. */
const SAME_DECLINATION = 0.05;

/** An ambient field that came with the survey keeps its direction on the map. One that was typed keeps its number. */
async function ambientUnder(crs: string | undefined, study: Study, survey: SurveyEntry | undefined): Promise<Ambient> {
  const { ambient } = study;
  if (ambient.kind !== "typed" || !statesAmbient(survey)) return ambient;
  const { declination } = survey.ambient;
  if (Math.abs(ambient.declination - (await convergenceIn(study)) - declination) > SAME_DECLINATION) return ambient;
  return { ...ambient, declination: declination + (await convergenceIn({ ...study, crs })) };
}

/**
 * Names a local study's coordinate system. Where the survey is in degrees, the study moves with it into the new one;
 * elsewhere its metres stay as they are.
 */
export async function withCrs({ study, data }: Project, typed: string | undefined): Promise<Edit> {
  const crs = typed?.trim() || undefined;
  const projection = crs ? await loadProjection(crs) : undefined;
  const id = study?.observed.kind === "survey" ? study.observed.data : undefined;
  const survey = data.find((entry): entry is SurveyEntry => entry.id === id);
  if (!study?.crs || survey?.frame !== "geographic") {
    const ambient = study && (await ambientUnder(crs, study, survey));
    return editStudy((present) => ({ ...present, crs, ambient: ambient ?? present.ambient }));
  }
  if (!projection) throw new InputError(`${survey.name} is in degrees, so the study needs a coordinate system.`);
  const before = await frameOf({ geometry: study });
  const { x, y } = before.centre;
  const { lon = 0, lat = 0 } = before.toDegrees({ x, y }) ?? {};
  const [east, north] = projection.toMetres(lon, lat).map((value, axis) => Math.round(value - [x, y][axis]));
  const move = (place: Position): Position => ({ x: place.x + east, y: place.y + north });
  const { region, section, bodies } = study;
  const moved: Study = {
    ...{
      ...study,
      crs,
      region: boxAround([move({ x: region.west, y: region.south }), move({ x: region.east, y: region.north })]),
    },
    section: { start: move(section.start), end: move(section.end) },
    bodies: bodies.map((body) => ({ ...body, shape: moveShape(body.shape, [east, north, 0]) })),
  };
  const regridded = regrid(moved, withRoom(await extentIn(moved, survey)));
  return editStudy(() => regridded);
}
