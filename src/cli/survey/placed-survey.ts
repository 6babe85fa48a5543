/** A survey's file on a plane in metres, and the results written in the file's coordinates again. */
import { extname } from "node:path";
import { mean } from "d3";
import type { Field } from "../../data/field.ts";
import type { GridNodes } from "../../data/grid.ts";
import type { Points } from "../../data/stations.ts";
import type { DrapedGrid } from "../../formats/results/provenance.ts";
import { InputError } from "../../numerics/errors.ts";
import { longitudeNear, regionCentre } from "../../project/geography.ts";
import { rangeOf } from "../../survey/figures.ts";
import { createProjection, metresPerDegree, type Projection } from "../../survey/projection.ts";
import type { Survey } from "../../survey/survey.ts";
import type { RunOptions } from "../run.ts";
import type { SurveyFile } from "./survey-file.ts";

export type Plane = Pick<Projection, "toMetres" | "toDegrees">;

export interface PlacedSurvey {
  readonly survey: Survey;
  /** Absent where the file is in metres of an unknown system. */
  readonly projection?: Plane;
}

/** Degrees scaled to metres at the middle latitude, which keeps a grid in degrees a grid. */
export function scaledDegrees({ extent }: SurveyFile): Plane & { nodesInMetres(nodes: GridNodes): GridNodes } {
  const { lon, lat } = regionCentre(extent);
  const [perLongitude, perLatitude] = metresPerDegree(lat);
  return {
    toMetres: (longitude, latitude) => [longitudeNear(longitude, lon) * perLongitude, latitude * perLatitude],
    toDegrees: (easting, northing) => [easting / perLongitude, northing / perLatitude],
    nodesInMetres: (nodes) => ({
      ...nodes,
      ...{ west: nodes.west * perLongitude, stepX: nodes.stepX * perLongitude },
      ...{ south: nodes.south * perLatitude, stepY: nodes.stepY * perLatitude },
    }),
  };
}

/** A system that a file merely names matters only to the steps that need degrees, and they ask for it. */
function knownProjection(crs?: string): Projection | undefined {
  try {
    return crs ? createProjection(crs) : undefined;
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** @param crs - of the file's metres, or to project its degrees into; without it degrees are only scaled */
export function placeSurvey(file: SurveyFile, crs?: string): PlacedSurvey {
  const { points, nodes, values, unit, quantity, heightDatum } = file;
  const content = { values, unit, quantity, heightDatum };
  if (file.frame === "local") {
    return { survey: { ...content, stations: points, nodes }, projection: knownProjection(crs ?? file.crs) };
  }
  const scaled = scaledDegrees(file);
  const projection = crs ? createProjection(crs) : scaled;
  const [x, y] = [new Float64Array(values.length), new Float64Array(values.length)];
  for (let i = 0; i < x.length; i++) [x[i], y[i]] = projection.toMetres(points.x[i], points.y[i]);
  const survey = {
    ...content,
    stations: { x, y, z: points.z },
    degrees: { longitudes: points.x, latitudes: points.y },
    nodes: nodes && !crs ? scaled.nodesInMetres(nodes) : undefined,
  };
  return { survey, projection };
}

/** Share by which east–west lengths may be off before the user is told. */
const NOTABLE_STRETCH = 0.05;

/** For work on scaled degrees. */
export function stretchWarning({ name, extent }: SurveyFile): string | undefined {
  const [middle] = metresPerDegree(regionCentre(extent).lat);
  const stretch = Math.max(
    ...[extent.south, extent.north].map((edge) => Math.abs(metresPerDegree(edge)[0] / middle - 1)),
  );
  if (stretch <= NOTABLE_STRETCH) return undefined;
  return `${name} is in degrees, and east–west lengths are up to ${Math.round(100 * stretch)}% off at its edges. A grid in metres, from plumbline grid --crs, avoids that.`;
}

/** Points as they are. Of a draped grid only CSV keeps each height, and other formats state the mean. */
export function writtenStations(
  points: Points,
  nodes: GridNodes | undefined,
  { output = "" }: RunOptions,
): Points | DrapedGrid {
  if (!nodes) return points;
  const [lowest, highest] = rangeOf(points.z);
  if (lowest === highest) return { ...nodes, height: lowest };
  const heights = Float64Array.from(points.z);
  const isTable = ["", ".csv"].includes(extname(output).toLowerCase());
  return { ...nodes, height: mean(heights) ?? 0, heights: isTable ? heights : undefined };
}

/** The values under a name that every format takes, and that no reader mistakes for a coordinate. */
export function namedField(label: string, words: readonly string[], { values, unit }: Survey): Field {
  // The values may no longer be in a unit that the label ends in.
  const name = [label.replace(/\s*[([].*[)\]]$|[ _]([muµμ]?gal|[nuµμ]t)$/i, ""), ...words]
    .join(" ")
    .toLowerCase()
    .replace(/[^a-z0-9]+/g, "_")
    .replace(/^_|_$/g, "");
  const isTaken = /^(\d.*|height|upward|lon|lat|easting|northing|[xyz]|crs|)$/.test(name);
  return { name: isTaken ? `value${name && "_"}${name}` : name, unit, values };
}
