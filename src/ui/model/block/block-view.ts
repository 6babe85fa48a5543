import { effect, signal } from "@preact/signals-core";
import { svg } from "../../figure/svg.ts";
import { drawOnChange, h, sizeOf } from "../../widgets/dom.ts";
import { type Pixel, pointerIn } from "../../widgets/drag.ts";
import { pixelsBetween } from "../maps/body-gestures.ts";
import { screenInk } from "../maps/ink.ts";
import { zoomButtons } from "../maps/navigation.ts";
import type { Views } from "../maps/views.ts";
import { blockAxes } from "./block-axes.ts";
import { blockControls } from "./block-controls.ts";
import { blockOf } from "./block-state.ts";

/** Pixels that the pointer may move in a click. */
const CLICK_SLACK = 4;

/** The sources and stations in three dimensions. It loads when it is first shown, and draws only after a change. */
export function blockView(views: Views): { element: HTMLElement; zoom: HTMLElement } {
  const { editor } = views;
  const { renderer, scene } = blockOf(views);
  const labels = svg("svg");
  const description = "Drag to turn, right-drag to move, and scroll to zoom. Arrow keys move; with Shift they turn.";
  const access = { role: "application", tabindex: 0, "aria-label": "Block view", "aria-description": description };
  const surface = h("div", { class: "block", ...access }, labels);
  const size = sizeOf(surface);
  const cameraMoves = signal(0);
  const moved = (): void => {
    cameraMoves.value = cameraMoves.peek() + 1;
  };

  const start = async (isFirstTry: boolean): Promise<void> => {
    const { BlockRenderer } = await import("./block-renderer.ts");
    const lost = (): void => {
      renderer.value = undefined;
      started.dispose();
      launch(false);
    };
    const started = await BlockRenderer.create(surface, isFirstTry, { moved, lost });
    surface.prepend(started.canvas);
    renderer.value = started;
  };
  const launch = (isFirstTry: boolean): void =>
    void editor.app.bench.activities.run("Starting the 3-D view", () => start(isFirstTry));
  let isLaunched = false;
  size.subscribe(({ width }) => {
    if (width === 0 || isLaunched) return;
    isLaunched = true;
    launch(true);
  });

  drawOnChange(
    () => {
      const [painter, room] = [renderer.value, size.value];
      const shown = painter && room.width > 0 && room.height > 0 ? scene.value : undefined;
      return painter && shown && { painter, room, shown, ink: screenInk.value, moves: cameraMoves.value };
    },
    ({ painter, room, shown, ink }) => {
      painter.draw(shown, room, devicePixelRatio);
      labels.replaceChildren(blockAxes(shown, (point) => painter.project(point), ink));
    },
  );

  let pressed: Pixel = [0, 0];
  surface.addEventListener("pointerdown", (event) => {
    pressed = pointerIn(surface, event);
  });
  surface.addEventListener("click", (event) => {
    const at = pointerIn(surface, event);
    const id = pixelsBetween(at, pressed) < CLICK_SLACK ? renderer.value?.pick(at) : undefined;
    if (id !== undefined) editor.selectSource(id);
  });
  const goHome = (): void => {
    renderer.peek()?.goHome();
    moved();
  };
  effect(() => {
    void views.scene.plane.value;
    goHome();
  });
  const element = h("div", { class: "block-view" }, blockControls(views), surface);
  effect(() => void element.classList.toggle("sliced", views.leadImport.value !== undefined));
  return {
    element,
    zoom: zoomButtons("the block", (factor) => renderer.value?.zoomBy(factor), goHome),
  };
}
