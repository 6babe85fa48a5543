/** Brush strokes and section drags. Each is a weight from 0 to 1 on every cell, applied to the layer as it was. */
import { cellValue } from "../../data/layer.ts";
import { clamp, mapNodes } from "../geography.ts";
import { angleBetween, directionOf, dot, GreatCircle, mapDirections } from "./directions.ts";
import type { Position, StudyFrame } from "./frame.ts";
import type { LayerSpec, PropertyName } from "./layers.ts";
import { type Ground, type ResolvedLayer, resolveLayers, resolveProperty } from "./resolve-layers.ts";
import type { SectionLine, Study } from "./study.ts";

/** 1 at the centre and 0 from distance 1 on, with no kink at either. */
function falloff(distance: number): number {
  return Math.abs(distance) < 1 ? (1 - distance * distance) ** 2 : 0;
}

function strokeInPlane(frame: StudyFrame, segment: SectionLine, radius: number): Float64Array {
  const [startX, startY] = frame.toMetres(segment.start);
  const [endX, endY] = frame.toMetres(segment.end);
  const [spanX, spanY] = [endX - startX, endY - startY];
  const lengthSquared = spanX * spanX + spanY * spanY || 1;
  return mapNodes(frame.cells, (x, y) => {
    const share = clamp(((x - startX) * spanX + (y - startY) * spanY) / lengthSquared, 0, 1);
    return falloff(Math.sqrt((x - startX - share * spanX) ** 2 + (y - startY - share * spanY) ** 2) / radius);
  });
}

function strokeOnSphere(frame: StudyFrame, { start, end }: SectionLine, radius: number): Float64Array {
  const [circle, reach] = [new GreatCircle(start, end), radius / frame.radius];
  const [middle, least] = [circle.at(circle.length / 2), Math.cos(Math.min(Math.PI, circle.length / 2 + reach))];
  return mapDirections(frame.nodes, (direction) => {
    if (dot(direction, middle) < least - 1e-12) return 0;
    return falloff(angleBetween(direction, circle.at(clamp(circle.along(direction), 0, circle.length))) / reach);
  });
}

/**
 * Extends a stroke by one segment. Taking the larger weight makes the result independent of the pointer's event rate.
 *
 * @param radius - m
 */
export function strokeWeights(
  frame: StudyFrame,
  segment: SectionLine,
  radius: number,
  soFar?: Float64Array,
): Float64Array {
  const weights = (frame.hasGreatCircles ? strokeOnSphere : strokeInPlane)(frame, segment, radius);
  return soFar ? weights.map((weight, cell) => Math.max(weight, soFar[cell])) : weights;
}

/** Distances from the pointer at which a drag in the section dies away, m. */
export interface DragReach {
  readonly along: number;
  readonly across: number;
}

/** A bell along the line. Across it the weight stays 1 for half the reach, as for a structure with a strike. */
export function sectionWeights(frame: StudyFrame, line: SectionLine, at: Position, reach: DragReach): Float64Array {
  const weigh = (along: number, across: number): number =>
    falloff(along / reach.along) * falloff(Math.max(0, (2 * Math.abs(across)) / reach.across - 1));
  if (frame.hasGreatCircles) {
    const [circle, { radius }] = [new GreatCircle(line.start, line.end), frame];
    const grip = circle.along(directionOf(at));
    return mapDirections(frame.nodes, (direction) =>
      weigh(radius * (circle.along(direction, grip) - grip), radius * circle.across(direction)),
    );
  }
  const [startX, startY] = frame.toMetres(line.start);
  const [endX, endY] = frame.toMetres(line.end);
  const length = Math.hypot(endX - startX, endY - startY);
  const [unitX, unitY] = [(endX - startX) / length, (endY - startY) / length];
  const [atX, atY] = frame.toMetres(at);
  return mapNodes(frame.cells, (x, y) =>
    weigh((x - atX) * unitX + (y - atY) * unitY, (y - atY) * unitX - (x - atX) * unitY),
  );
}

/** A property as it is when a stroke begins. */
export interface SculptTarget {
  readonly layer: LayerSpec;
  readonly property: PropertyName;
  readonly shown: ResolvedLayer;
  readonly ground: Ground;
  /** No surface is raised above this height, m. */
  readonly ceiling: number;
}

export function sculptTarget(
  study: Study,
  ground: Ground,
  id: number,
  property: PropertyName,
): SculptTarget | undefined {
  const shown = resolveLayers(study.layers, ground).find(({ spec }) => spec.id === id);
  // The harmonic model holds only outside the masses.
  const ceiling = study.observed.kind === "model" ? study.height : Infinity;
  return shown && { layer: shown.spec, property, shown, ground, ceiling };
}

/**
 * The painted values after adding `amount`, in the property's unit, times the weights. Top and bottom stop where they
 * meet, and under the stacked layers above. Those below give way.
 */
export function displace(target: SculptTarget, weights: Float64Array, amount: number): Float32Array {
  const { layer, property, shown, ground, ceiling } = target;
  const unpainted = resolveProperty({ ...layer[property], painted: undefined }, ground, shown.above);
  const painted = layer[property].painted?.slice() ?? new Float32Array(weights.length);
  const floor = property === "top" && !layer.signed ? shown.bottom : -Infinity;
  const above = layer.stacked ? shown.above : Infinity;
  const isSurface = property === "top" || property === "bottom";
  const limit = layer.signed ? { top: Infinity, bottom: above } : { top: above, bottom: shown.top };
  for (let cell = 0; cell < weights.length; cell++) {
    if (weights[cell] === 0) continue;
    const moved = cellValue(shown[property], cell) + amount * weights[cell];
    const highest = isSurface ? Math.min(ceiling, cellValue(limit[property], cell)) : Infinity;
    const change = clamp(moved, cellValue(floor, cell), highest) - cellValue(unpainted, cell);
    if (!Number.isNaN(change)) painted[cell] = change;
  }
  return painted;
}

/** The painted values after rubbing out the weights' share of them. */
export function erase({ layer, property }: SculptTarget, weights: Float64Array): Float32Array | undefined {
  // Doubling clears the middle of the brush in one pass.
  return layer[property].painted?.map((value, cell) => value * Math.max(0, 1 - 2 * weights[cell]));
}
