import type { Points } from "../../data/stations.ts";
import { type Frame, frameAlong, toLocal, toWorld } from "./frame.ts";
import { rangeAlong } from "./polygon.ts";
import type { Property } from "./property.ts";
import type { Bounds, Solid } from "./solid.ts";

/** All that Conv-Gauss-FFT needs to know of a body. */
export interface SampledProperty {
  /** In two dimensions x runs along the section, y is up, and z is 0. */
  readonly dimensions: 2 | 3;
  readonly bounds: Bounds;
  /** 0 outside the body. */
  sample(points: Points): Float64Array;
}

/** A solid with its property, on the axes of the numerical methods: the map's, or an endless body's section. */
export class Mass implements SampledProperty {
  readonly dimensions: 2 | 3 = 3;
  readonly frame: Frame = frameAlong([0, 0, 0], 90);
  readonly bounds: Bounds;
  /** Half the diagonal of the bounds. */
  readonly radius: number;

  constructor(
    readonly solid: Solid,
    readonly property: Property,
  ) {
    this.bounds = solid.bounds();
    if (solid.kind === "extrusion" && solid.isEndless) {
      const { origin, axes } = solid.frame;
      const [[west, east], [south, north]] = [rangeAlong(solid.polygon, 0), rangeAlong(solid.polygon, 1)];
      this.dimensions = 2;
      this.frame = { origin, axes: [axes[0], axes[2], axes[1]] };
      this.bounds = { west, east, south, north, bottom: 0, top: 0 };
    }
    const { west, east, south, north, bottom, top } = this.bounds;
    this.radius = Math.hypot(east - west, north - south, top - bottom) / 2;
  }

  fromMap(points: Points): Points {
    return this.dimensions === 3 ? points : { ...toLocal(this.frame, points), z: new Float64Array(points.x.length) };
  }

  toMap(points: Points): Points {
    return this.dimensions === 3 ? points : toWorld(this.frame, points);
  }

  /** To the surface; negative inside. */
  distances(points: Points): Float64Array {
    const { x, y, z } = toLocal(this.solid.frame, this.toMap(points));
    for (let i = 0; i < x.length; i++) x[i] = this.solid.distance(x[i], y[i], z[i]);
    return x;
  }

  /** At points of the body. */
  valuesAt(points: Points): Float64Array {
    return this.property.inside(this.toMap(points));
  }

  sample(points: Points): Float64Array {
    const values = this.distances(points);
    const onMap = this.toMap(points);
    const anywhere = this.property.at(onMap);
    for (let i = 0; i < values.length; i++) values[i] = values[i] < 0 ? anywhere[i] : 0;
    return this.property.checked(values, onMap);
  }
}
