import { scaleLinear } from "d3";
import type { Range } from "../../colour/colour-scale.ts";
import { latitude, longitude } from "../../format.ts";
import type { Plane } from "./scene.ts";

/** Axes that span less than this many metres are labelled in metres, and others in kilometres. */
const SHORT_SPAN = 3000;

export interface Ruler {
  readonly title: string;
  /** Absent where the ticks' texts hold it. */
  readonly unit?: string;
  /** `at` is in metres. */
  readonly ticks: readonly { readonly at: number; readonly text: string }[];
}

/** @param span - picks the unit, so that two axes can share one */
export function lengthRuler(name: string, [low, high]: Range, count: number, span = high - low): Ruler {
  const [unit, metres] = span < SHORT_SPAN ? ["m", 1] : ["km", 1000];
  const scale = scaleLinear([low / metres, high / metres], [0, 1]);
  const text = scale.tickFormat(count, "f");
  return {
    title: `${name}, ${unit}`,
    unit,
    ticks: scale.ticks(count).map((tick) => ({ at: tick * metres, text: text(tick) })),
  };
}

/** Ticks between two eastings (axis 0) or northings (axis 1), in the study's own coordinates. */
export function planeRuler(
  plane: Omit<Plane, "cells">,
  axis: 0 | 1,
  range: Range,
  count: number,
  span?: number,
): Ruler {
  const { degrees, isGeographic } = plane;
  if (!degrees || !isGeographic) return lengthRuler(axis ? "Northing" : "Easting", range, count, span);
  const scale = scaleLinear(
    range.map((metres) => degrees.to(axis ? [0, metres] : [metres, 0])[axis]),
    range,
  );
  const ticks = scale.ticks(count).map((tick) => ({ at: scale(tick), text: (axis ? latitude : longitude)(tick) }));
  return { title: axis ? "Latitude" : "Longitude", ticks };
}
