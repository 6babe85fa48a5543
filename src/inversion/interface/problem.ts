/** One surface of a layer, such as a Moho or a basement, that is fitted to observations. Heights are m, positive up. */
import type { GridNodes } from "../../data/grid.ts";
import type { CellValues, Layer } from "../../data/layer.ts";
import type { MagneticVector } from "../../data/magnetism.ts";
import type { Points } from "../../data/stations.ts";
import type { Engine } from "../../engine/engine.ts";
import type { Wavelengths } from "../../forward/band-filter.ts";
import type { Task } from "../../numerics/task.ts";
import type { InversionState } from "../solver.ts";

export interface InterfaceProblem {
  /** Their centres, in the metres of a plane. On a sphere, any plane that is true to scale in the region's middle. */
  readonly cells: GridNodes;
  /** In that plane, over the cells. */
  readonly stations: Points;
  /** NaN in gaps. */
  readonly observed: Float64Array;
  readonly errors?: Float64Array;
  /** That the stations stand for, where they differ. */
  readonly areas?: Float64Array;
  /** The name of a forward field. */
  readonly field: string;
  /** With its declination from the northing axis. */
  readonly ambient?: MagneticVector;
  /** Added to the field. Absent: the mean that fits best. */
  readonly offset?: number;
  /** NaN where the layer has a gap. */
  readonly start: CellValues;
  /** It is the surface's departure from this that is kept smooth. */
  readonly reference: CellValues;
  /** Where the surface meets another, which it cannot cross; infinite or NaN where there is none. */
  readonly floor: CellValues;
  readonly ceiling: CellValues;
  /** How `fieldAt` treats the edges: the layers end, carry on, or go round the globe and carry on in latitude. */
  readonly edges: "end" | "continue" | "wrap";
  /** The band to which `fieldAt` is cut in the plane. */
  readonly wavelengths?: Wavelengths;
  /** Whether it is cut so that a level slab has no field. */
  readonly lacksMean?: boolean;
  /** The layers, with any that follow the surface. A cell's column depends on that cell's height alone. */
  layersAt(surface: Float64Array): readonly Layer[];
  /** The forward model that must fit: the field of all sources at the stations, without the offset. */
  fieldAt(surface: Float64Array, engine: Engine, task: Task): Promise<Float64Array>;
}

/** A place where the surface is known, as from a well. */
export interface ControlPoint {
  readonly x: number;
  readonly y: number;
  readonly height: number;
}

export interface InterfaceSettings {
  /** The wavelength of relief that is recovered at half its size, m. Absent: chosen from the data. */
  readonly smoothing?: number;
  readonly lowest?: number;
  readonly highest?: number;
  /** In the cells' plane. */
  readonly controls?: readonly ControlPoint[];
}

export interface InterfaceState extends InversionState {
  readonly surface: Float64Array;
  /** The surface less the reference. It also spans the gaps. */
  readonly relief: Float64Array;
  /** The part of `computed` that is not the sources' field. */
  readonly offset: number;
  /** As in the settings; absent before the first step. */
  readonly smoothing?: number;
}

export function longerSide({ columns, rows, stepX, stepY }: GridNodes): number {
  return Math.max(columns * stepX, rows * stepY);
}

export function describeLength(metres: number, digits = 4): string {
  const inKilometres = Math.abs(metres) >= 1000;
  return `${Number((inKilometres ? metres / 1000 : metres).toPrecision(digits))} ${inKilometres ? "km" : "m"}`;
}
