/** The workspace's part of the status bar. */

import { format } from "d3";
import { contains } from "../../project/study/frame.ts";
import { COMPARED_FIELDS } from "../../project/study/misfit.ts";
import { valueIn } from "../../project/study/section.ts";
import type { Status } from "../app.ts";
import { decimalsFor, fixed, measured, placeName } from "../format.ts";
import type { Editor } from "./editor.ts";
import { positionName } from "./maps/plane-map.ts";

/** Three digits, and at least one decimal. */
export function misfitText(rms: number): string {
  return fixed(rms, Math.max(1, Math.min(6, decimalsFor(rms, 3))));
}

function readout({ cursor, evaluation, layer, frame }: Editor): string | undefined {
  const [place, comparison, plane] = [cursor.value, evaluation.comparison.value, frame.value];
  if (!place || !comparison || !plane) return undefined;
  const { maps, observation } = comparison;
  const degrees = plane.toDegrees(place);
  // A globe shows more than the region.
  if (degrees && plane.hasGreatCircles && !contains(plane.geometry.region, place)) return placeName(degrees);
  const names = observation.hasValues ? COMPARED_FIELDS : (["computed"] as const);
  const values = names.map((name) => valueIn(plane, maps.nodes, maps[name], place));
  const decimals = Math.min(6, Math.max(1, decimalsFor(Math.max(...values.map(Math.abs)), 3)));
  const fields = names.map((name, index) => `${name} ${measured(values[index], decimals)}`);
  const resolved = evaluation.layers.value.find(({ spec }) => spec.id === layer.value?.id);
  const surfaces =
    resolved &&
    [resolved.top, resolved.bottom].map((one) => measured(valueIn(plane, plane.nodes, one, place) / 1000, 2));
  return [
    positionName(plane, place),
    !values.every(Number.isNaN) && `${fields.join(", ")} ${observation.unit}`,
    surfaces && `${resolved.spec.name} ${surfaces.join(" to ")} km`,
  ]
    .filter(Boolean)
    .join(" · ");
}

export function studyStatus(editor: Editor): Status {
  const comparison = editor.evaluation.comparison.value;
  if (!comparison) return {};
  const { timing, rms, observation, errorEstimate } = comparison;
  return {
    readout: readout(editor),
    headline: Number.isFinite(rms) ? `Misfit ${misfitText(rms)} ${observation.unit} RMS` : undefined,
    timing,
    errorEstimate: errorEstimate === undefined ? undefined : `${format(".1~g")(errorEstimate)} ${observation.unit}`,
  };
}
