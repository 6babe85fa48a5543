/** A layer between radius functions: closed forms along each ray, and adaptive Gauss rules over the directions. */
import { gaussLegendre } from "../../../../numerics/gauss-legendre.ts";
import { COMPONENT_COUNT } from "../../../../numerics/rectangle-field.ts";
import { type Lattice, sampleLattice, type Tabulated } from "../../../../numerics/sphere-table.ts";
import type { RadialMass, SumSettings } from "../../../jobs.ts";
import { Column } from "./column.ts";
import { type Panel, PanelTree } from "./panels.ts";
import { convergence, MARGIN, nodesNeeded, type PatchVisitor, Viewpoint } from "./viewpoint.ts";

const FINEST_TOLERANCE = 1e-13;
/** The tree's rule serves a station that is this many half-sizes from a panel. */
const PANEL_RATIO = 1.6;
/** Stands for the origin, where a station has no direction. */
const LEAST_RADIUS = 1e-30;

export class RadialStage {
  readonly #functions: readonly Tabulated[];
  readonly #tolerance: number;
  readonly #order: number;
  readonly #tree: PanelTree;
  readonly #column: Column;
  readonly #lattice: Lattice;
  readonly #sampled: Float64Array;
  /** By column of a patch: sin η, and 1 − cos η. */
  readonly #sines: Float64Array;
  readonly #versines: Float64Array;
  /** The station in hand, and its V and its attraction east, north and up. */
  readonly #station = { longitude: 0, latitude: 0, radius: 0, sinLatitude: 0, cosLatitude: 0 };
  readonly #sums = new Float64Array(4);

  constructor({ radial: { top, bottom, density }, tolerance = 0 }: RadialMass & SumSettings) {
    this.#functions = [top, bottom, ...density];
    this.#tolerance = Math.max(tolerance, FINEST_TOLERANCE);
    this.#order = Math.max(4, nodesNeeded(PANEL_RATIO, this.#tolerance));
    this.#tree = new PanelTree(this.#functions, this.#order);
    this.#column = new Column(density.length, this.#tolerance);
    const most = Math.max(this.#order, nodesNeeded(1, this.#tolerance) + 1);
    this.#lattice = { longitudes: new Float64Array(most), latitudes: new Float64Array(most), columns: 0, rows: 0 };
    this.#sampled = new Float64Array(this.#functions.length * most * most);
    this.#sines = new Float64Array(most);
    this.#versines = new Float64Array(most);
  }

  /** @param positions - x, y and z of each station */
  sum(positions: Float64Array): Float64Array {
    const fields = new Float64Array((COMPONENT_COUNT * positions.length) / 3);
    for (let index = 0; 3 * index < positions.length; index++) {
      const [x, y, z] = positions.subarray(3 * index, 3 * index + 3);
      const [longitude, latitude] = [Math.atan2(y, x), Math.atan2(z, Math.hypot(x, y))];
      const [sinLatitude, cosLatitude] = [Math.sin(latitude), Math.cos(latitude)];
      const radius = Math.max(LEAST_RADIUS, Math.hypot(x, y, z));
      Object.assign(this.#station, { longitude, latitude, radius, sinLatitude, cosLatitude });
      this.#sums.fill(0);
      const viewpoint = new Viewpoint(latitude, radius, this.#tolerance);
      for (const root of this.#tree.roots) {
        const turns = Math.round(((root.west + root.east) / 2 - longitude) / (2 * Math.PI));
        this.#addPanel(root, viewpoint, 2 * Math.PI * turns);
      }
      const [potential, east, north, up] = this.#sums;
      const outward = up * cosLatitude - north * sinLatitude;
      const [cos, sin] = [Math.cos(longitude), Math.sin(longitude)];
      fields.set(
        [potential, outward * cos - east * sin, outward * sin + east * cos, up * sinLatitude + north * cosLatitude],
        COMPONENT_COUNT * index,
      );
    }
    return fields;
  }

  /** @param turn - whole turns that bring the panel to the station's side of the date line */
  #addPanel(panel: Panel, viewpoint: Viewpoint, turn: number): void {
    const { longitude, latitude } = this.#station;
    const west = panel.west - turn - longitude;
    const east = panel.east - turn - longitude;
    const south = panel.south - latitude;
    const north = panel.north - latitude;
    const order = this.#order;
    viewpoint.measure(west, east, south, north, panel);
    if (Math.max(viewpoint.columns, viewpoint.rows) <= order && this.#isSmoothEnough(panel, viewpoint)) {
      this.#addPatch(west, east, south, north, order, order, panel.values);
    } else if (panel.halves.length > 0) {
      for (const half of panel.halves) this.#addPanel(half, viewpoint, turn);
    } else {
      viewpoint.subdivide(west, east, south, north, panel, this.#addSampled);
    }
  }

  /** What a panel leaves out acts as a double layer, and through the part of the kernel that its polynomials miss. */
  #isSmoothEnough({ variance, high }: Panel, { distance, size }: Viewpoint): boolean {
    if (variance === 0) return true;
    const ratio = distance / size;
    const error = variance / (distance * Math.exp(high)) + Math.sqrt(variance) / convergence(2 * ratio) ** this.#order;
    return error <= MARGIN * this.#tolerance * this.#tree.meanThickness * ratio * ratio;
  }

  readonly #addSampled: PatchVisitor = (west, east, south, north, { columns, rows }) => {
    const { longitude, latitude } = this.#station;
    const lattice = this.#lattice;
    const alongX = gaussLegendre(columns).nodes;
    const alongY = gaussLegendre(rows).nodes;
    for (let i = 0; i < columns; i++) lattice.longitudes[i] = longitude + west + (east - west) * alongX[i];
    for (let i = 0; i < rows; i++) lattice.latitudes[i] = latitude + south + (north - south) * alongY[i];
    lattice.columns = columns;
    lattice.rows = rows;
    for (let i = 0; i < this.#functions.length; i++) {
      sampleLattice(this.#functions[i], lattice, this.#sampled, i * columns * rows);
    }
    this.#addPatch(west, east, south, north, columns, rows, this.#sampled);
  };

  #addPatch(
    west: number,
    east: number,
    south: number,
    north: number,
    columns: number,
    rows: number,
    values: Float64Array,
  ): void {
    const { radius, sinLatitude, cosLatitude } = this.#station;
    const alongX = gaussLegendre(columns);
    const alongY = gaussLegendre(rows);
    const { ray, field } = this.#column;
    ray[0] = radius;
    for (let i = 0; i < columns; i++) {
      const half = (west + (east - west) * alongX.nodes[i]) / 2;
      const sin = Math.sin(half);
      this.#sines[i] = 2 * sin * Math.cos(half);
      this.#versines[i] = 2 * sin * sin;
    }
    let potential = 0;
    let toEast = 0;
    let toNorth = 0;
    let upward = 0;
    for (let row = 0; row < rows; row++) {
      const half = (south + (north - south) * alongY.nodes[row]) / 2;
      const sin = Math.sin(half);
      const sinXi = 2 * sin * Math.cos(half);
      const cosRow = cosLatitude * (1 - 2 * sin * sin) - sinLatitude * sinXi;
      for (let i = 0; i < columns; i++) {
        // The ray's direction in the station's frame, and its 1 − cos ψ.
        const e = cosRow * this.#sines[i];
        const n = sinXi + sinLatitude * cosRow * this.#versines[i];
        const versine = 2 * sin * sin + cosLatitude * cosRow * this.#versines[i];
        const offAxis = radius * (e * e + n * n);
        ray[1] = radius * versine;
        ray[2] = radius * offAxis;
        this.#column.integrate(values, row * columns + i, columns * rows);
        const weight = alongY.weights[row] * cosRow * alongX.weights[i];
        const level = weight * (field[1] + radius * (1 - versine) * field[2]);
        potential += weight * field[0];
        toEast += level * e;
        toNorth += level * n;
        upward += weight * ((1 - versine) * field[1] - offAxis * field[2]);
      }
    }
    const area = (east - west) * (north - south);
    this.#sums[0] += area * potential;
    this.#sums[1] += area * toEast;
    this.#sums[2] += area * toNorth;
    this.#sums[3] += area * upward;
  }
}
