import { Group, type Material, type Mesh, type Object3D, Vector3 } from "three/webgpu";
import type { Vector } from "../../../data/magnetism.ts";
import type { Point } from "../maps/scene.ts";
import {
  bodyPart,
  boxesPart,
  geometryOf,
  litMesh,
  sectionPart,
  segments,
  sliceOutline,
  slicePart,
} from "./block-parts.ts";
import type { BlockScene } from "./block-scene.ts";
import { layerPart, surface } from "./layer-parts.ts";
import { stationPart } from "./station-part.ts";
import { sliceCells, solidCells } from "./voxel-cells.ts";

const GROUND_COLOUR = "#a9a08c";

interface Part {
  /** It is built anew when one of these changes. */
  readonly inputs: readonly unknown[];
  readonly object: Object3D;
}

function disposePart({ object }: Part): void {
  object.removeFromParent();
  object.traverse((child) => {
    const { geometry, material } = child as Partial<Mesh>;
    geometry?.dispose();
    (material as Material | undefined)?.dispose();
  });
}

export function cornersOf({ plane: { region }, heights }: BlockScene): Vector[] {
  return [region.west, region.east].flatMap((x) =>
    [region.south, region.north].flatMap((y) => heights.map((z): Vector => [x, y, z])),
  );
}

/** The block's meshes, rebuilt only where they change. Its longer side is one unit long, and its middle the origin. */
export class BlockContent {
  /** The `userData.id` of a child is that of its source, and `userData.across` the axis of a slice. */
  readonly group = new Group();
  #parts = new Map<string, Part>();
  #origin: Point = [0, 0];

  inWorld([x, y, z]: Vector): Vector3 {
    return this.group.localToWorld(new Vector3(x - this.#origin[0], y - this.#origin[1], z));
  }

  inPlane(point: Vector3): Vector {
    const { x, y, z } = this.group.worldToLocal(point.clone());
    return [x + this.#origin[0], y + this.#origin[1], z];
  }

  dispose(): void {
    this.#parts.forEach(disposePart);
  }

  show(scene: BlockScene): void {
    const { plane, heights, exaggeration, ground, stations, section, selected, ink, solidShare } = scene;
    const { west, east, south, north } = plane.region;
    const origin: Point = [(west + east) / 2, (south + north) / 2];
    const unit = 1 / Math.max(east - west, north - south);
    this.#origin = origin;
    this.group.scale.set(unit, unit, unit * exaggeration);
    this.group.position.z = (-unit * exaggeration * (heights[0] + heights[1])) / 2;

    const [old, parts] = [this.#parts, new Map<string, Part>()];
    const put = (name: string, given: readonly unknown[], make: () => Object3D, id?: number, across?: number): void => {
      const [kept, inputs] = [old.get(name), [...given, ...origin]];
      const isSame = kept?.inputs.every((input, index) => input === inputs[index]);
      const part = kept && isSame ? kept : { inputs, object: Object.assign(make(), { userData: { id, across } }) };
      if (part !== kept) this.group.add(part.object);
      parts.set(name, part);
    };
    const corners = cornersOf(scene);
    const edges = corners.flatMap((corner, index) =>
      [1, 2, 4].flatMap((bit) => (index & bit ? [] : [...corner, ...corners[index | bit]])),
    );
    put("frame", [edges.join(), ink.rule], () => segments(edges, ink.rule, origin));
    if (section)
      put("section", [section, ...heights, ink.accent], () => sectionPart(section, heights, ink.accent, origin));
    if (ground) put("ground", [ground.values], () => surface(ground, GROUND_COLOUR, 0.3, origin));
    if (stations) {
      const { places, values, scale } = stations;
      put("stations", [places, values, scale], () => stationPart(places, values, scale, origin));
    }
    for (const layer of scene.layers ?? []) {
      const { cells } = plane;
      if (!cells) break;
      const { id, top, bottom, colour, isSigned } = layer;
      const inputs = [top, bottom, colour, isSigned, plane, id === selected];
      put(`layer ${id}`, inputs, () => layerPart(layer, cells, id === selected, origin), id);
    }
    for (const body of scene.bodies ?? []) {
      const { id, shape, colour } = body;
      put(`body ${id}`, [shape, colour, id === selected], () => bodyPart(body, id === selected, origin), id);
    }
    for (const [index, { form, colour, opacity = 1, name, id }] of scene.surfaces.entries()) {
      const make = (): Object3D => {
        const mesh =
          "nodes" in form
            ? surface(form, colour, opacity, origin)
            : litMesh(geometryOf(form.positions, origin, form.indices), colour, opacity);
        return Object.assign(mesh, { name: name ?? "" });
      };
      put(`surface ${index}`, ["nodes" in form ? form.values : form.positions, colour, opacity, name, id], make, id);
    }
    for (const { source, scale } of scene.imports) {
      const { id, values } = source;
      if (!("mesh" in source)) {
        put(`prisms ${id}`, [values, scale], () => boxesPart(source, scale, origin), id);
        continue;
      }
      for (const [axis, at] of scene.slices.entries()) {
        if (at === undefined) continue;
        const make = (): Object3D => slicePart(sliceCells(source.mesh, values, axis, at), axis, scale, origin);
        put(`slice ${id} ${axis}`, [values, scale, at], make, id, axis);
        put(`outline ${id} ${axis}`, [source.mesh, at], () => sliceOutline(source.mesh, axis, at, origin));
      }
      if (solidShare === undefined) continue;
      const make = (): Object3D => boxesPart(solidCells(source.mesh, values, solidShare), scale, origin);
      put(`voxels ${id}`, [values, scale, solidShare], make, id);
    }
    for (const [name, part] of old) if (parts.get(name) !== part) disposePart(part);
    this.#parts = parts;
  }
}
