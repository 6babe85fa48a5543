import { computed, type ReadonlySignal, signal } from "@preact/signals-core";
import type { Region } from "../../data/grid.ts";
import { RADIANS_PER_DEGREE } from "../../geodesy/units.ts";
import { clamp, longitudeNear, type Place, regionCentre, sampleRaster } from "../../project/geography.ts";
import { canvasStyle } from "../theme.ts";
import { drawOnChange, freshContext, h, sizeOf } from "../widgets/dom.ts";
import { ARROW_KEYS, type Drag, onDrag, type Pixel, pointerIn } from "../widgets/drag.ts";
import { settled } from "../widgets/settled.ts";
import { draggedCamera, MAX_ZOOM, zoomedCamera } from "./camera-moves.ts";
import { type Camera, visibleRegion, type WorldLens } from "./lens.ts";
import { PROJECTIONS, type ProjectionName } from "./projections.ts";
import type { SurfaceLook } from "./surface-material.ts";
import type { SurfaceRenderer } from "./surface-renderer.ts";
import type { Pen } from "./trace.ts";

const KEY_STEP = 40;
/** Milliseconds. Where a frame takes longer, as without a graphics card, a moving view is drawn at half resolution. */
const SLOW_FRAME = 80;
const MOTION_ENDS = 400;
const ZOOM_KEYS: Readonly<Record<string, number | undefined>> = { "+": 1.5, "=": 1.5, "-": 1 / 1.5 };

export type Overlay = (pen: Pen, lens: WorldLens, view: Region) => void;

export interface WorldViewOptions {
  /** These three read signals. */
  readonly look: () => SurfaceLook | undefined;
  /** The largest departure of the globe from a sphere, as a share of its radius. */
  readonly relief: () => number;
  readonly overlay: () => Overlay;
  /** May take a drag for a tool; any other moves the view. */
  readonly beginDrag: (at: Pixel, event: PointerEvent) => Drag | undefined;
  readonly onError: (error: unknown) => void;
}

/** A globe or world map that can be moved and zoomed. It draws only when something it shows has changed. */
export class WorldView {
  readonly element = h("div", {
    class: "world",
    tabindex: 0,
    role: "application",
    "aria-label": "Map of the field. Arrow keys move it; plus and minus zoom.",
  });
  readonly projection = signal<ProjectionName>("globe");
  readonly camera = signal<Camera>({ lon: 88, lat: 14, zoom: 1 });
  readonly #pointer = signal<Pixel>();
  readonly #renderer = signal<SurfaceRenderer>();
  readonly #look: WorldViewOptions["look"];
  /** Reads signals. */
  readonly #lensOf: (camera: Camera) => WorldLens;
  readonly #size = sizeOf(this.element);
  /** Absent while the view is hidden. */
  readonly lens: ReadonlySignal<WorldLens | undefined>;
  readonly visible = computed(() => this.lens.value && visibleRegion(this.lens.value));
  readonly cursor = computed(
    (): Place | undefined => this.#pointer.value && this.lens.value?.invert(this.#pointer.value),
  );
  readonly graphics = computed(() => this.#renderer.value?.api);

  constructor(options: WorldViewOptions) {
    this.#look = options.look;
    const shape = computed(() => options.look()?.whole.shape);
    this.#lensOf = (camera) => {
      // Relief shows at the limb, and fades as that leaves the view.
      const height = options.relief() * clamp(2.5 - camera.zoom, 0, 1);
      const raster = height > 0 && this.projection.value === "globe" ? shape.value : undefined;
      const relief = raster && ((lon: number, lat: number): number => 1 + height * sampleRaster(raster, lon, lat));
      return PROJECTIONS[this.projection.value].lens(camera, this.#size.value, relief);
    };
    this.lens = computed(() =>
      this.#size.value.width && this.#size.value.height ? this.#lensOf(this.camera.value) : undefined,
    );
    this.#draw(options);
    this.#listen(options);
    this.#startRenderer(true, options.onError).catch(options.onError);
  }

  /** Zooms about a pixel, or towards the camera's place. */
  zoomBy(factor: number, about?: Pixel): void {
    if (this.lens.value) this.camera.value = zoomedCamera(this.#lensOf, this.camera.value, factor, about);
  }

  /** Moves and zooms so that a region fills the view. */
  frame(region: Region): void {
    const { lon, lat } = regionCentre(region);
    const [width, height] = [this.#size.peek().width || 800, this.#size.peek().height || 600];
    const camera = { lon: longitudeNear(lon), lat, zoom: 1 };
    if (region.east - region.west > 300) {
      this.camera.value = { ...this.camera.peek(), zoom: 1 };
      return;
    }
    // At the largest zoom every projection centres on the camera's place.
    const { pixelSize } = PROJECTIONS[this.projection.peek()].lens({ ...camera, zoom: MAX_ZOOM }, { width, height });
    const across = (region.east - region.west) * Math.cos(lat * RADIANS_PER_DEGREE);
    const wanted = 1.15 * Math.max(across / width, (region.north - region.south) / height);
    this.camera.value = { ...camera, zoom: clamp((MAX_ZOOM * pixelSize) / wanted, 1, MAX_ZOOM) };
  }

  /** The coloured surface through any lens, for a figure. */
  photograph(lens: WorldLens, view: Region, look: SurfaceLook, pixelRatio: number): HTMLCanvasElement {
    const renderer = this.#renderer.peek();
    if (!renderer) throw new Error("The map is not drawn yet.");
    renderer.draw(lens, view, look, pixelRatio);
    const copy = h("canvas", { width: renderer.canvas.width, height: renderer.canvas.height });
    copy.getContext("2d")?.drawImage(renderer.canvas, 0, 0);
    const [ownLens, ownView, ownLook] = [this.lens.peek(), this.visible.peek(), this.#look()];
    if (ownLens && ownView && ownLook) renderer.draw(ownLens, ownView, ownLook, devicePixelRatio);
    return copy;
  }

  #moveBy(pixels: Pixel): void {
    if (this.lens.value) this.camera.value = draggedCamera(this.lens.value, this.camera.value, pixels);
  }

  async #startRenderer(isFirstTry: boolean, onError: (error: unknown) => void): Promise<void> {
    const { SurfaceRenderer } = await import("./surface-renderer.ts");
    const renderer = await SurfaceRenderer.create(isFirstTry, () => {
      this.#renderer.value = undefined;
      renderer.dispose();
      this.#startRenderer(false, onError).catch(onError);
    });
    this.element.prepend(renderer.canvas);
    this.#renderer.value = renderer;
  }

  #draw(options: WorldViewOptions): void {
    const lines = this.element.appendChild(h("canvas"));
    const frame = computed(() => {
      const [renderer, lens, view] = [this.#renderer.value, this.lens.value, this.visible.value];
      return renderer && lens && view && options.look() ? { renderer, lens, view } : undefined;
    });
    const restingCamera = settled(() => this.camera.value, MOTION_ENDS);
    let frameTime: number | undefined;
    const isDraft = computed(
      () => (restingCamera.value ?? this.camera.value) !== this.camera.value && (frameTime ?? 0) > SLOW_FRAME,
    );
    drawOnChange(
      () => frame.value && { ...frame.value, look: options.look() as SurfaceLook, isDraft: isDraft.value },
      ({ renderer, lens, view, look, isDraft }) => {
        const start = performance.now();
        renderer.draw(lens, view, look, isDraft ? devicePixelRatio / 2 : devicePixelRatio);
        if (frameTime === undefined) performance.mark("first-globe");
        frameTime ??= 0;
        requestAnimationFrame(() => {
          if (!isDraft) frameTime = 0.7 * (frameTime ?? 0) + 0.3 * Math.min(performance.now() - start, 3 * SLOW_FRAME);
        });
      },
    );
    drawOnChange(
      () => frame.value && { ...frame.value, overlay: options.overlay(), font: canvasStyle.value.font },
      ({ lens, view, overlay, font }) => overlay(Object.assign(freshContext(lines, lens.size), { font }), lens, view),
    );
  }

  #listen({ beginDrag }: WorldViewOptions): void {
    const { element } = this;
    const pan = (start: Pixel): Drag => {
      let last = start;
      return {
        move: (at) => {
          this.#moveBy([at[0] - last[0], at[1] - last[1]]);
          last = at;
        },
      };
    };
    onDrag(element, (at, event) => beginDrag(at, event) ?? pan(at));
    element.addEventListener("pointermove", (event) => {
      this.#pointer.value = pointerIn(element, event);
    });
    element.addEventListener("pointerleave", () => {
      this.#pointer.value = undefined;
    });
    const onWheel = (event: WheelEvent): void => {
      event.preventDefault();
      const pixels = event.deltaY * (event.deltaMode ? 30 : 1);
      // A pinch arrives as small turns of the wheel with the control key.
      this.zoomBy(2 ** clamp(-pixels / (event.ctrlKey ? 100 : 350), -1, 1), pointerIn(element, event));
    };
    element.addEventListener("wheel", onWheel, { passive: false });
    element.addEventListener("dblclick", (event) => this.zoomBy(2, pointerIn(element, event)));
    element.addEventListener("keydown", (event) => {
      const [arrow, zoom] = [ARROW_KEYS[event.key], ZOOM_KEYS[event.key]];
      if (event.ctrlKey || event.metaKey || !(arrow || zoom)) return;
      event.preventDefault();
      if (arrow) this.#moveBy([-KEY_STEP * arrow[0], -KEY_STEP * arrow[1]]);
      if (zoom) this.zoomBy(zoom);
      // Without a pointer, the read-out follows the centre.
      this.#pointer.value = [this.#size.value.width / 2, this.#size.value.height / 2];
    });
  }
}
