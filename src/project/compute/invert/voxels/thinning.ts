import { range } from "d3";
import { pickStations } from "../../../../data/stations.ts";
import type { StationPoints } from "../../../study/results.ts";
import { wavelengthsOf } from "../../study/band-limit.ts";
import type { StudyData } from "../study-data.ts";

/** Stations in the shortest wavelength of the band: twice as many as it takes to sample that. */
const STATIONS_A_WAVE = 4;
const FEWEST_A_SIDE = 12;

/** Leaves out the nodes of a harmonic model's grid that its band makes redundant. Any other data stay whole. */
export function thinnedToBand(seen: StudyData): StudyData["data"] {
  const { data, model } = seen;
  const [shortest, { cells, nodes }] = [wavelengthsOf(model.terms)?.shortest, model.frame];
  if (!shortest || data.values.length !== cells.columns * cells.rows) return data;
  const [x, y] = [
    [cells.columns, cells.stepX],
    [cells.rows, cells.stepY],
  ].map(([count, step]) => {
    const stride = Math.max(1, Math.floor(Math.min(shortest / STATIONS_A_WAVE / step, count / FEWEST_A_SIDE)));
    return { stride, kept: range(Math.floor(((count - 1) % stride) / 2), count, stride) };
  });
  if (x.stride * y.stride === 1) return data;
  const kept = y.kept.flatMap((row) => x.kept.map((column) => row * cells.columns + column));
  const pick = (all: Float64Array): Float64Array => Float64Array.from(kept, (node) => all[node]);
  const coarse = {
    ...{ west: nodes.west + x.kept[0] * nodes.stepX, stepX: x.stride * nodes.stepX, columns: x.kept.length },
    ...{ south: nodes.south + y.kept[0] * nodes.stepY, stepY: y.stride * nodes.stepY, rows: y.kept.length },
  };
  return {
    ...data,
    stations: pickStations(data.stations, kept) as StationPoints,
    values: pick(data.values),
    errors: pick(data.errors),
    mapper: { nodes: coarse, toMap: (same) => same },
    conventions: {
      ...data.conventions,
      nodes: `${coarse.columns} × ${coarse.rows} of the study's, which hold its band`,
    },
  };
}
