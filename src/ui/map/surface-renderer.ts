import {
  BufferAttribute,
  Mesh,
  OrthographicCamera,
  PlaneGeometry,
  Scene,
  Vector2,
  type WebGPURenderer,
} from "three/webgpu";
import type { Region } from "../../data/grid.ts";
import { sunDirection, type WorldLens } from "./lens.ts";
import { type SurfaceLook, SurfaceMaterial } from "./surface-material.ts";
import { createRenderer, renderOnce } from "./three-renderer.ts";

/** Facets of 2° on a whole globe, whose outline then departs from a circle by under a tenth of a pixel. */
const COLUMNS = 180;
const ROWS = 90;

/**
 * Draws a field through any lens. The mesh spans only what is in view and is projected in f64 by the lens that also
 * places coastlines and the cursor, so the three agree at every zoom.
 */
export class SurfaceRenderer {
  readonly #renderer: WebGPURenderer;
  readonly #geometry = new PlaneGeometry(1, 1, COLUMNS, ROWS).deleteAttribute("normal").deleteAttribute("uv");
  readonly #surface = new SurfaceMaterial();
  readonly #scene = new Scene();
  /** Unused by the material, whose positions are already in clip space. */
  readonly #camera = new OrthographicCamera();
  #meshed?: { lens: WorldLens; sunAzimuth: number };

  private constructor(renderer: WebGPURenderer) {
    this.#renderer = renderer;
    const count = (COLUMNS + 1) * (ROWS + 1);
    this.#geometry.setAttribute("place", new BufferAttribute(new Float32Array(2 * count), 2));
    this.#geometry.setAttribute("light", new BufferAttribute(new Float32Array(3 * count), 3));
    this.#scene.add(Object.assign(new Mesh(this.#geometry, this.#surface.material), { frustumCulled: false }));
  }

  static async create(allowWebGPU: boolean, onLost: () => void): Promise<SurfaceRenderer> {
    return new SurfaceRenderer(await createRenderer(allowWebGPU, onLost));
  }

  get canvas(): HTMLCanvasElement {
    return this.#renderer.domElement;
  }

  get api(): string {
    return "isWebGPUBackend" in this.#renderer.backend ? "WebGPU" : "WebGL 2";
  }

  /** @param pixelRatio - drawn pixels in a CSS pixel */
  draw(lens: WorldLens, view: Region, look: SurfaceLook, pixelRatio: number): void {
    if (lens !== this.#meshed?.lens || look.sunAzimuth !== this.#meshed.sunAzimuth)
      this.#layMesh(lens, view, look.sunAzimuth);
    // Slopes finer than a pixel would only sparkle.
    const shading = look.shading * Math.min(1, (look.detail ?? look.whole).nodes.stepY / lens.pixelSize / 1.75);
    this.#surface.update({ ...look, shading }, new Vector2(view.west, view.south));
    renderOnce(this.#renderer, this.#scene, this.#camera, lens.size, pixelRatio);
  }

  dispose(): void {
    this.canvas.remove();
    this.#renderer.dispose();
  }

  #layMesh(lens: WorldLens, { west, east, south, north }: Region, sunAzimuth: number): void {
    const sun = sunDirection(sunAzimuth);
    const { position, place, light } = this.#geometry.attributes;
    for (let row = 0, vertex = 0; row <= ROWS; row++) {
      const lat = north - ((north - south) * row) / ROWS;
      for (let column = 0; column <= COLUMNS; column++, vertex++) {
        const lon = west + ((east - west) * column) / COLUMNS;
        const [x, y, depth] = lens.project(lon, lat);
        position.setXYZ(vertex, (2 * x) / lens.size.width - 1, 1 - (2 * y) / lens.size.height, 0.5 - 0.4 * depth);
        place.setXY(vertex, lon - west, lat - south);
        light.setXYZ(vertex, ...lens.light(sun, lon, lat));
      }
    }
    for (const attribute of [position, place, light]) attribute.needsUpdate = true;
    this.#meshed = { lens, sunAzimuth };
  }
}
