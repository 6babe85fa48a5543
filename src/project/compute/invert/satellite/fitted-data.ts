/** The observations less their reference, as the maps show them. */
import { pickStations } from "../../../../data/stations.ts";
import { eastOf } from "../../../../inversion/satellite/blocks.ts";
import type { Observations } from "../../../../inversion/satellite/normal-equations.ts";
import type { Setup } from "../../../../inversion/satellite/problem.ts";
import { planGridding } from "../../../../survey/gridding.ts";
import { fitCells } from "../../../study/cells.ts";
import { StudyFrame } from "../../../study/frame.ts";
import { scatteredMapper } from "../../study/mapper.ts";
import type { FittedData } from "../prepared.ts";

export async function fittedData(
  { dataArea, ellipsoid, observable, problem, referenceDegree }: Setup,
  { points, values, errors }: Observations,
  warnings: readonly string[],
): Promise<FittedData> {
  const frame = new StudyFrame(fitCells({ frame: "geographic", spherical: true }, dataArea), ellipsoid.semiMajorAxis);
  const places = Array.from(points.x, (lon, i) => frame.toMetres({ x: eastOf(dataArea, lon), y: points.y[i] }));
  const [x, y] = [0, 1].map((axis) => Float64Array.from(places, (place) => place[axis]));
  const stations = { x, y, z: Float64Array.from(points.z) };
  const whole = await scatteredMapper(stations, undefined, frame);
  // While a large problem runs, always the same sample of its observations has values.
  let ofSample: ((values: Float64Array) => Float64Array) | undefined;
  const toMap = (all: Float64Array): Float64Array => {
    const sample = Int32Array.from(all.keys()).filter((i) => !Number.isNaN(all[i]));
    if (sample.length === all.length) return whole.toMap(all);
    ofSample ??= planGridding(pickStations(stations, sample), frame.nodesInMetres(whole.nodes), Infinity, true);
    return ofSample(Float64Array.from(sample, (i) => all[i]));
  };
  return {
    ...{ frame, stations, values, errors, warnings, isGrid: false, label: observable.label, unit: observable.unit },
    mapper: { nodes: whole.nodes, toMap },
    conventions: problem.model ? { "taken off": `${problem.model.name} to degree ${referenceDegree}` } : {},
  };
}
