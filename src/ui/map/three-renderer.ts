import { type Camera, LinearSRGBColorSpace, type Scene, Vector2, WebGPURenderer } from "three/webgpu";
import type { Size } from "../widgets/dom.ts";

/** Uses WebGPU where it is offered and allowed, and else WebGL 2. */
export async function createRenderer(allowWebGPU: boolean, onLost: () => void): Promise<WebGPURenderer> {
  const hasAdapter = allowWebGPU && (await navigator.gpu?.requestAdapter());
  const renderer = new WebGPURenderer({ alpha: true, antialias: true, forceWebGL: !hasAdapter });
  // The palette is in the screen's colours already, and no conversion means no second pass.
  renderer.outputColorSpace = LinearSRGBColorSpace;
  renderer.onDeviceLost = onLost;
  return renderer.init();
}

/** @param pixelRatio - drawn pixels in a CSS pixel */
export function renderOnce(
  renderer: WebGPURenderer,
  scene: Scene,
  camera: Camera,
  { width, height }: Size,
  pixelRatio: number,
): void {
  const size = renderer.getSize(new Vector2());
  if (size.x !== width || size.y !== height || renderer.getPixelRatio() !== pixelRatio) {
    renderer.setDrawingBufferSize(width, height, pixelRatio);
  }
  renderer.render(scene, camera);
  // Each render starts a frame loop that three offers no public way to end, and that would keep an idle page awake.
  (renderer as { _animation?: { stop?(): void } })._animation?.stop?.();
}
