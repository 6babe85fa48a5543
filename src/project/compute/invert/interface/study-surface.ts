/** A surface of one of the study's layers, as the inversion moves it: by the values that are painted on it. */
import { type CellValues, cellValue, type Layer } from "../../../../data/layer.ts";
import type { InterfaceProblem } from "../../../../inversion/interface/problem.ts";
import { mapNodes } from "../../../geography.ts";
import type { Surface } from "../../../invert/interface/settings.ts";
import { circlesGlobe } from "../../../study/frame.ts";
import type { LayerSpec } from "../../../study/layers.ts";
import type { StudyRequest } from "../../../study/request.ts";
import { type ResolvedLayer, resolveLayers, resolveProperty } from "../../../study/resolve-layers.ts";
import { wavelengthsOf } from "../../study/band-limit.ts";
import { layersPart } from "../../study/forward-parts.ts";
import { combine, prepareStudy, sumParts } from "../../study/model.ts";
import type { StudyData } from "../study-data.ts";

export interface StudySurface {
  readonly layer: LayerSpec;
  readonly problem: InterfaceProblem;
  paintedFor(surface: Float64Array): Float32Array;
}

/** @param seen - of the study without the layer */
export function studySurface(request: StudyRequest, { layer: id, side }: Surface, seen: StudyData): StudySurface {
  const { model, data, kept } = seen;
  const { session, ground, frame, terms, observation, areas } = model;
  const shown = resolveLayers(request.layers, ground).find(({ spec }) => spec.id === id) as ResolvedLayer;
  const layer = shown.spec;
  const reference = resolveProperty({ ...layer[side], painted: undefined }, ground, shown.above);
  const paintedFor = (surface: Float64Array): Float32Array =>
    Float32Array.from(surface, (height, cell) => height - cellValue(reference, cell) || 0);
  const specsAt = (surface: Float64Array): LayerSpec[] =>
    request.layers.map((spec) =>
      spec.id === id ? { ...spec, [side]: { ...spec[side], painted: paintedFor(surface) } } : spec,
    );

  const above = layer.stacked ? shown.above : Infinity;
  const ceilings = layer.signed ? { top: Infinity, bottom: above } : { top: above, bottom: shown.top };
  const ownBottom = (): CellValues => {
    const free = resolveProperty(layer.bottom, ground, shown.above);
    const room = (cell: number): number => cellValue(above, cell);
    return mapNodes(frame.cells, () => 0).map((_, cell) => Math.min(cellValue(free, cell), room(cell)));
  };
  const others = data.values.map((value, index) => observation.values[kept[index]] - (request.offset ?? 0) - value);
  const { spherical } = terms.geometry;
  const continued = request.continueEdges ? "continue" : "end";
  const problem: InterfaceProblem = {
    ...{
      cells: frame.cells,
      stations: data.stations,
      observed: data.values,
      field: terms.field,
      ambient: model.ambient,
    },
    areas: areas && Float64Array.from(kept, (station) => areas[station]),
    // A typed one is taken off the data already.
    offset: request.offset === undefined ? undefined : 0,
    ...{ start: shown[side], reference, ceiling: ceilings[side] },
    floor: side === "top" && !layer.signed ? ownBottom() : spherical ? -terms.radius / 2 : -Infinity,
    edges: circlesGlobe(terms.geometry) ? "wrap" : continued,
    // The plane's waves are not the sphere's, and a wrong band would steer worse than none.
    wavelengths: spherical ? undefined : wavelengthsOf(terms),
    lacksMean: spherical ? !!terms.harmonic?.band.minDegree : !!wavelengthsOf(terms)?.longest,
    layersAt(surface): readonly Layer[] {
      const ticked = resolveLayers(specsAt(surface), ground).filter(({ spec }) => spec.visible);
      return layersPart(ticked, model).layers ?? [];
    },
    async fieldAt(surface, engine, task): Promise<Float64Array> {
      const moved = await prepareStudy(session, engine, { ...request, layers: specsAt(surface), exact: false }, task);
      const whole = combine((await sumParts(moved.parts, moved, task)).components, moved);
      return others.map((value, index) => whole[kept[index]] - value);
    },
  };
  return { layer, problem, paintedFor };
}
