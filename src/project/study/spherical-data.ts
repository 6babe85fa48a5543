/** Studies of models that lie on a sphere. */

import type { Prisms } from "../../data/sources.ts";
import type { Tesseroids } from "../../data/spherical-sources.ts";
import { isEarth } from "../../geodesy/ellipsoid.ts";
import { RADIANS_PER_DEGREE } from "../../geodesy/units.ts";
import { BUILT_IN_EARTH } from "../built-in.ts";
import { selectModel } from "../edits.ts";
import type { LayersEntry, TesseroidsEntry } from "../entry-types.ts";
import { longitudeNear } from "../geography.ts";
import { activeModel, type Edit } from "../project.ts";
import { finestCellSize, fitsFlatFrame, withinGlobe } from "./cells.ts";
import { setStudy } from "./edits.ts";
import type { StudyFrame } from "./frame.ts";
import type { SurveyEntry } from "./guess-survey.ts";
import { createImport } from "./imports.ts";
import { flat, type LayerProperty, type LayerSpec, type PropertyName } from "./layers.ts";
import { MEAN_CRUST } from "./reference.ts";
import { createSphericalStudy, type Study } from "./study.ts";

/** About where GOCE flew, m. */
export const SATELLITE_HEIGHT = 250_000;

/** From the top down, as CRUST1.0 has them: water, ice, three of sediments, three of crust, and the mantle. */
const COLOURS = ["#5aa2d0", "#b9dcea", "#e3d07a", "#d9bf55", "#bf9f3f", "#c98f6b", "#b0705a", "#8f5a55", "#7f9a62"];

/** Cells a side of a new study of tesseroids. */
const FEW_CELLS = 72;
/** Of those cells, and of the margin round the tesseroids; degrees. */
const COARSEST_CELL = 2;
const WIDEST_ROOM = 10;

/** Each layer's top is the bottom of the one above, so that a drag moves the interface and leaves no void. */
export function studyOfLayers({ id: data, extent, layerNames, rows }: LayersEntry): Study {
  const layers = layerNames.map((name, index): LayerSpec => {
    const follow = (property: PropertyName): LayerProperty => ({
      ...{ base: "grid", level: 0 },
      grid: { id: data, scale: 1, part: `${index}.${property}` },
    });
    return {
      ...{
        id: index + 1,
        name: name[0].toUpperCase() + name.slice(1).replaceAll("_", " "),
        colour: COLOURS[index % COLOURS.length],
      },
      ...{ visible: true, depthTerms: [], signed: false, stacked: true, susceptibility: flat(0) },
      top: index ? { base: "above", level: 0 } : follow("top"),
      bottom: follow("bottom"),
      density: follow("density"),
    };
  });
  const study = createSphericalStudy(extent, layers, (60 * (extent.north - extent.south)) / rows);
  return { ...study, height: SATELLITE_HEIGHT, reference: MEAN_CRUST };
}

export function studyOfTesseroids(entry: TesseroidsEntry): Study {
  const { west, east, south, north } = entry.extent;
  const parallel = Math.cos(((south + north) / 2) * RADIANS_PER_DEGREE);
  const room = Math.min(WIDEST_ROOM, Math.max((east - west) * parallel, north - south) / 4);
  const around = {
    west: west - room / parallel,
    east: east + room / parallel,
    south: south - room,
    north: north + room,
  };
  const area = { frame: "geographic", region: withinGlobe(around), spherical: true } as const;
  const step = Math.min(COARSEST_CELL, finestCellSize(area, FEW_CELLS) / 60);
  const [down, up] = [Math.floor, Math.ceil].map((round) => (edge: number) => step * round(edge / step));
  const region = withinGlobe({
    ...{ west: down(around.west), east: up(around.east) },
    ...{ south: down(around.south), north: up(around.north) },
  });
  const study = createSphericalStudy(region, [], Number((60 * step).toPrecision(12)));
  const usual = fitsFlatFrame(study) ? study.height : SATELLITE_HEIGHT;
  const height = Math.max(usual, 10_000 * Math.ceil(entry.top / 10_000 + 0.1));
  return { ...study, height, observed: { kind: "none" }, imports: [createImport(entry, [])] };
}

/** Of a survey in degrees that no flat frame holds. A grid's nodes become the cells' centres where they can. */
export function wideStudy(entry: SurveyEntry): Study {
  const { west, east, south, north } = entry.extent;
  const [x, y] = entry.kind === "grid" ? [entry.stepX / 2, entry.stepY / 2] : [0.5, 0.5];
  const region = withinGlobe({ west: west - x, east: east + x + 1e-9, south: south - y, north: north + y });
  const edges = region.east === 180 ? region : { ...region, east: east + x };
  const cellSize = entry.kind === "grid" && entry.stepY >= 1 ? 60 * entry.stepY : undefined;
  return createSphericalStudy(edges, [], cellSize);
}

/** Starts a study of the Earth, beside the active model if that is of the Earth's gravity, and else the built-in one. */
export function studyOnEarth(study: Study): Edit {
  return (project) => {
    const model = activeModel(project);
    const isFit = model?.kind === "gravity" && isEarth(model);
    return setStudy(study)(isFit ? project : selectModel(BUILT_IN_EARTH.id)(project));
  };
}

/** The blocks that tesseroids are in a geographic study's plane. On the sphere they become the same tesseroids again. */
export function tesseroidsInPlane({ bounds: degrees, density, depthTerms }: Tesseroids, frame: StudyFrame): Prisms {
  const bounds = degrees.slice();
  for (let at = 0; at < bounds.length; at += 6) {
    const [west, given, south, north] = degrees.subarray(at, at + 4);
    const east = given < west ? given + 360 : given;
    const turns = 360 * Math.round((longitudeNear((west + east) / 2, frame.centre.x) - (west + east) / 2) / 360);
    [bounds[at], bounds[at + 2]] = frame.toMetres({ x: west + turns, y: south });
    [bounds[at + 1], bounds[at + 3]] = frame.toMetres({ x: east + turns, y: north });
  }
  return { kind: "prisms", bounds, density, depthTerms };
}
