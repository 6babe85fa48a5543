import { OrbitControls } from "three/addons/controls/OrbitControls.js";
import { AmbientLight, type Camera, DirectionalLight, type Scene } from "three/webgpu";

export interface Lighting {
  /** Towards the lamp, in the camera's axes. */
  readonly direction: readonly [number, number, number];
  /** Shares of a surface's own colour. */
  readonly direct: number;
  readonly ambient: number;
}

/** Puts a camera in a scene whose z is up. The lamp goes with it, so that no side is ever dark. */
export function addLitCamera(world: Scene, camera: Camera, { direction, direct, ambient }: Lighting): void {
  // Lambert's law divides by π.
  const lamp = new DirectionalLight(0xffffff, direct * Math.PI);
  lamp.position.set(...direction);
  camera.up.set(0, 0, 1);
  camera.add(lamp, lamp.target);
  world.add(camera, new AmbientLight(0xffffff, ambient * Math.PI));
}

/** @param surface - takes the pointer and the keys that move the camera */
export function orbitControls(
  camera: Camera,
  surface: HTMLElement,
  limits: Partial<Pick<OrbitControls, "minDistance" | "maxDistance" | "minZoom" | "maxZoom">>,
  onMoved: () => void,
): OrbitControls {
  const controls = Object.assign(new OrbitControls(camera, surface), limits, {
    zoomToCursor: true,
    keyRotateSpeed: 12,
  });
  controls.listenToKeyEvents(surface);
  controls.addEventListener("change", onMoved);
  return controls;
}
