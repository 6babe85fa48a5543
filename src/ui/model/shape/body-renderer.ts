import type { OrbitControls } from "three/addons/controls/OrbitControls.js";
import { Box3, OrthographicCamera, Raycaster, Scene, Vector2, Vector3, type WebGPURenderer } from "three/webgpu";
import { addLitCamera, orbitControls } from "../../map/orbit-camera.ts";
import { createRenderer, renderOnce } from "../../map/three-renderer.ts";
import type { Size } from "../../widgets/dom.ts";
import type { Pixel } from "../../widgets/drag.ts";
import { BodyGuides } from "./body-guides.ts";
import type { BodyScene, Viewpoint } from "./body-scene.ts";
import { BodySkin } from "./body-skin.ts";

/** From −y, since small bodies are long along x, and a little from above. */
const HOME = new Vector3(0.22, -1, 0.42).normalize();
/** Lengths are in Brillouin radii. */
const DISTANCE = 8;
/** By which the spin's axis stands out of the body, at the south and at the north. */
const AXIS_ENDS = [-0.1, 0.22];
/** Pixels about the body that its labels take. */
const ROOM = { x: 36, y: 24 };
/** A larger mapped sphere would leave the body too small. A smaller one may reach into the labels' room. */
const LARGEST_FRAMED_SPHERE = 1.3;
const SPHERE_IN_ROOM = 0.92;
/** Vertices that tell how much room a body takes. */
const MOST_FRAMED = 5000;

/** Draws the body, when asked to. */
export class BodyRenderer {
  readonly #renderer: WebGPURenderer;
  readonly #world = new Scene();
  readonly #skin = new BodySkin();
  readonly #guides = new BodyGuides();
  readonly #camera = new OrthographicCamera(-1, 1, 1, -1, 0.1, 2 * DISTANCE);
  readonly #controls: OrbitControls;
  #drawn?: Parameters<BodyRenderer["draw"]>;
  /** Until the user moves the camera, it keeps the whole body in view. */
  #isHome = true;

  private constructor(renderer: WebGPURenderer, surface: HTMLElement, onMoved: () => void) {
    this.#renderer = renderer;
    this.#world.add(this.#skin.mesh, this.#guides.group);
    // A low lamp shows the relief; what faces the viewer keeps the colour bar's colours.
    addLitCamera(this.#world, this.#camera, { direction: [-0.6, 0.45, 0.66], direct: 0.64, ambient: 0.56 });
    this.#controls = orbitControls(this.#camera, surface, { minZoom: 0.2, maxZoom: 60 }, () => {
      this.#isHome = false;
      onMoved();
    });
  }

  /** @param surface - takes the pointer and the keys that move the camera */
  static async create(
    surface: HTMLElement,
    allowWebGPU: boolean,
    on: { moved(): void; lost(): void },
  ): Promise<BodyRenderer> {
    return new BodyRenderer(await createRenderer(allowWebGPU, on.lost), surface, on.moved);
  }

  get canvas(): HTMLCanvasElement {
    return this.#renderer.domElement;
  }

  draw(scene: BodyScene, size: Size, pixelRatio: number): Viewpoint {
    this.#skin.show(scene);
    const [camera, { geometry }, unit] = [this.#camera, this.#skin.mesh, scene.brillouinRadius];
    if (!geometry.boundingBox) geometry.computeBoundingBox();
    const { min, max } = geometry.boundingBox as Box3;
    const ends = [min.z + AXIS_ENDS[0], max.z + AXIS_ENDS[1]];
    const axis = ends.map((z) => new Vector3(scene.centre[0] / unit, scene.centre[1] / unit, z));
    this.#guides.show(scene, ends);
    if (this.#isHome) this.#frame(scene, size, axis);
    camera.right = (camera.top * size.width) / size.height;
    Object.assign(camera, { left: -camera.right, bottom: -camera.top }).updateProjectionMatrix();
    renderOnce(this.#renderer, this.#world, camera, size, pixelRatio);
    this.#drawn = [scene, size, pixelRatio];
    return {
      metresPerPixel: (2 * unit * camera.top) / (camera.zoom * size.height),
      pole: axis[1].multiplyScalar(unit).toArray(),
      project(point): Pixel {
        const { x, y } = new Vector3(...point).divideScalar(unit).project(camera);
        return [((1 + x) * size.width) / 2, ((1 - y) * size.height) / 2];
      },
    };
  }

  /** Draws for a figure, lets `take` use the picture, and puts the screen's picture back. */
  photograph<Taken>(scene: BodyScene, size: Size, pixelRatio: number, take: (view: Viewpoint) => Taken): Taken {
    const onScreen = this.#drawn;
    const taken = take(this.draw(scene, size, pixelRatio));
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

  /** The face under a pixel. */
  pick([x, y]: Pixel): number | undefined {
    const [, size] = this.#drawn ?? [];
    if (!size) return undefined;
    const ray = new Raycaster();
    ray.setFromCamera(new Vector2((2 * x) / size.width - 1, 1 - (2 * y) / size.height), this.#camera);
    return ray.intersectObject(this.#skin.mesh).at(0)?.faceIndex ?? undefined;
  }

  dispose(): void {
    for (const part of [this.#skin, this.#guides, this.#controls, this.#renderer]) part.dispose();
    this.canvas.remove();
  }

  /** Fits the body, its axis and any sphere about it into the view. The camera turns about the body's middle. */
  #frame(scene: BodyScene, { width, height }: Size, axis: readonly Vector3[]): void {
    const [camera, { attributes, boundingBox }] = [this.#camera, this.#skin.mesh.geometry];
    camera.position.copy(HOME);
    camera.lookAt(0, 0, 0);
    const [back, seen, point] = [camera.quaternion.clone().invert(), new Box3(), new Vector3()];
    const { position } = attributes;
    for (let vertex = 0; vertex < position.count; vertex += Math.ceil(position.count / MOST_FRAMED)) {
      seen.expandByPoint(point.fromBufferAttribute(position, vertex).applyQuaternion(back));
    }
    for (const end of axis) seen.expandByPoint(point.copy(end).applyQuaternion(back));
    const mapped = (scene.mappedRadius ?? 0) / scene.brillouinRadius;
    const reach = mapped <= LARGEST_FRAMED_SPHERE ? Math.max(1, SPHERE_IN_ROOM * mapped) : 1;
    if (scene.showsBrillouin) seen.expandByPoint(point.setScalar(reach)).expandByPoint(point.setScalar(-reach));
    const { x, y } = seen.getSize(point);
    const perPixel = Math.max(x / Math.max(width - 2 * ROOM.x, 40), y / Math.max(height - 2 * ROOM.y, 40));
    const depth = (boundingBox as Box3).getCenter(point).applyQuaternion(back).z;
    const target = seen.getCenter(this.#controls.target).setZ(depth).applyQuaternion(camera.quaternion);
    camera.position.multiplyScalar(DISTANCE).add(target);
    Object.assign(camera, { zoom: 1, top: (perPixel * height) / 2 });
  }
}
