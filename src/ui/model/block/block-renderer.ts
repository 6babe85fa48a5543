import type { OrbitControls } from "three/addons/controls/OrbitControls.js";
import {
  type Material,
  type Mesh,
  PerspectiveCamera,
  Raycaster,
  Scene,
  Vector2,
  Vector3,
  type WebGPURenderer,
} from "three/webgpu";
import type { Vector } from "../../../data/magnetism.ts";
import { addLitCamera, orbitControls } from "../../map/orbit-camera.ts";
import { createRenderer, renderOnce } from "../../map/three-renderer.ts";
import type { Size } from "../../widgets/dom.ts";
import type { Pixel } from "../../widgets/drag.ts";
import { BlockContent, cornersOf } from "./block-content.ts";
import type { Hit } from "./block-readout.ts";
import type { BlockScene } from "./block-scene.ts";

/** Degrees, upright. A narrow view keeps the block's edges nearly parallel. */
const FIELD_OF_VIEW = 22;
/** From the south-south-east, and above. */
const HOME = new Vector3(0.45, -1, 0.42).normalize();
/** Pixels about the block that its labels take. */
const LABEL_ROOM = { left: 54, right: 34, top: 18, bottom: 36 };

/** Draws the block, when asked to. */
export class BlockRenderer {
  readonly #renderer: WebGPURenderer;
  readonly #world = new Scene();
  readonly #content = new BlockContent();
  readonly #camera = new PerspectiveCamera(FIELD_OF_VIEW, 1, 0.05, 60);
  readonly #controls: OrbitControls;
  #size: Size = { width: 1, height: 1 };
  #drawn?: Parameters<BlockRenderer["draw"]>;
  /** Until the user moves the camera, it keeps the whole block in view. */
  #isHome = true;

  private constructor(renderer: WebGPURenderer, surface: HTMLElement, onMoved: () => void) {
    this.#renderer = renderer;
    this.#world.add(this.#content.group);
    addLitCamera(this.#world, this.#camera, { direction: [-0.45, 0.75, 0.6], direct: 0.55, ambient: 0.52 });
    this.#controls = orbitControls(this.#camera, surface, { minDistance: 0.15, maxDistance: 30 }, () => {
      this.#isHome = false;
      onMoved();
    });
  }

  /** @param surface - takes the pointer and the keys that move the camera */
  static async create(
    surface: HTMLElement,
    allowWebGPU: boolean,
    on: { moved(): void; lost(): void },
  ): Promise<BlockRenderer> {
    return new BlockRenderer(await createRenderer(allowWebGPU, on.lost), surface, on.moved);
  }

  get canvas(): HTMLCanvasElement {
    return this.#renderer.domElement;
  }

  draw(scene: BlockScene, size: Size, pixelRatio: number): void {
    this.#size = size;
    this.#drawn = [scene, size, pixelRatio];
    this.#camera.aspect = size.width / size.height;
    this.#camera.updateProjectionMatrix();
    this.#content.show(scene);
    if (this.#isHome) this.#frame(scene);
    renderOnce(this.#renderer, this.#world, this.#camera, size, pixelRatio);
  }

  /** Draws for a figure, lets `take` use the picture and `project`, and puts the screen's picture back. */
  photograph<Taken>(
    scene: BlockScene,
    size: Size,
    pixelRatio: number,
    take: (canvas: HTMLCanvasElement) => Taken,
  ): Taken {
    const onScreen = this.#drawn;
    this.draw(scene, size, pixelRatio);
    const taken = take(this.canvas);
    if (onScreen) this.draw(...onScreen);
    return taken;
  }

  /** Takes effect at the next drawing. */
  goHome(): void {
    this.#isHome = true;
  }

  zoomBy(factor: number): void {
    this.#controls.dollyIn(1 / factor);
  }

  /** Where a point was in the last drawing. */
  project(point: Vector): Pixel {
    const { x, y } = this.#content.inWorld(point).project(this.#camera);
    return [((1 + x) * this.#size.width) / 2, ((1 - y) * this.#size.height) / 2];
  }

  /** The source or named surface under a pixel. What is solid is picked through layers, which can be seen through. */
  pick(pixel: Pixel): Hit | undefined {
    const ray = this.#rayThrough(pixel);
    const hits = this.#content.group.children
      .filter(({ userData, name }) => userData.id !== undefined || name)
      .flatMap((part) => ray.intersectObject(part).map((hit) => ({ ...hit, part })))
      .sort((a, b) => a.distance - b.distance);
    const solid = hits.find(({ object }) => !((object as Mesh).material as Material).transparent);
    const hit = solid ?? hits.at(0);
    if (!hit) return undefined;
    // A cell is read just behind its face.
    if (hit.instanceId !== undefined) hit.point.addScaledVector(ray.ray.direction, 1e-5);
    const { id, across } = hit.part.userData;
    const point = across === undefined ? this.#content.inPlane(hit.point) : this.#onSlice(pixel, across);
    return { point, id, across, name: hit.part.name || undefined };
  }

  /** If a source's slice lies under a pixel: where any pixel is in that slice's plane. */
  sliceUnder(pixel: Pixel, id: number): ((pixel: Pixel) => Vector) | undefined {
    const { id: found, across } = this.pick(pixel) ?? {};
    return found === id && across !== undefined ? (at) => this.#onSlice(at, across) : undefined;
  }

  dispose(): void {
    this.#content.dispose();
    this.#controls.dispose();
    this.canvas.remove();
    this.#renderer.dispose();
  }

  #rayThrough([x, y]: Pixel): Raycaster {
    const ray = new Raycaster();
    ray.params.Line.threshold = 0;
    ray.setFromCamera(new Vector2((2 * x) / this.#size.width - 1, 1 - (2 * y) / this.#size.height), this.#camera);
    return ray;
  }

  /** Exactly in the slice's plane, so that one along a face between cells is read on the side that it shows. */
  #onSlice(pixel: Pixel, across: number): Vector {
    const [{ ray }, at] = [this.#rayThrough(pixel), this.#drawn?.[0].slices[across] ?? 0];
    const [from, to] = [0, 1].map((distance) => this.#content.inPlane(ray.at(distance, new Vector3())));
    const share = (at - from[across]) / (to[across] - from[across]);
    const [x, y, z] = from.map((start, axis) => (axis === across ? at : start + share * (to[axis] - start)));
    return [x, y, z];
  }

  /** Backs away until every corner, with its labels, is in view. */
  #frame(scene: BlockScene): void {
    const [camera, { width, height }] = [this.#camera, this.#size];
    camera.position.copy(HOME);
    camera.lookAt(this.#controls.target.set(0, 0, 0));
    const perPixel = (2 * Math.tan((FIELD_OF_VIEW * Math.PI) / 360)) / height;
    const slopes = (pixels: number, ...margins: number[]): number[] =>
      margins.map((margin) => Math.max(pixels / 2 - margin, 30) * perPixel);
    const back = camera.quaternion.clone().invert();
    const corners = cornersOf(scene).map((corner) => this.#content.inWorld(corner).applyQuaternion(back));
    // Where the planes that touch the block on two opposite sides meet: how far off the axis, and how far back.
    const meeting = (axis: "x" | "y", [ahead, behind]: number[]): [offset: number, distance: number] => {
      const one = Math.max(...corners.map((at) => at[axis] + ahead * at.z));
      const other = Math.max(...corners.map((at) => behind * at.z - at[axis]));
      const distance = (one + other) / (ahead + behind);
      return [one - ahead * distance, distance];
    };
    const [x, forWidth] = meeting("x", slopes(width, LABEL_ROOM.right, LABEL_ROOM.left));
    const [y, forHeight] = meeting("y", slopes(height, LABEL_ROOM.top, LABEL_ROOM.bottom));
    this.#controls.target.set(x, y, 0).applyQuaternion(camera.quaternion);
    camera.position.multiplyScalar(Math.max(forWidth, forHeight)).add(this.#controls.target);
  }
}
