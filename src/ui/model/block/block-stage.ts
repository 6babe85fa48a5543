import { computed, effect, type ReadonlySignal, type Signal, signal } from "@preact/signals-core";
import type { Activities } from "../../../project/evaluation/activities.ts";
import { svg } from "../../figure/svg.ts";
import { drawOnChange, h, sizeOf } from "../../widgets/dom.ts";
import { type Drag, onDrag, type Pixel, pointerIn } from "../../widgets/drag.ts";
import { pixelsBetween } from "../maps/body-gestures.ts";
import { screenInk } from "../maps/ink.ts";
import { zoomButtons } from "../maps/navigation.ts";
import { blockAxes } from "./block-axes.ts";
import { describeHit } from "./block-readout.ts";
import type { BlockRenderer } from "./block-renderer.ts";
import type { BlockScene } from "./block-scene.ts";

/** Pixels that the pointer may move in a click. */
const CLICK_SLACK = 4;

export interface BlockStage {
  /** Its name for assistive technology. */
  readonly label: string;
  readonly activities: Activities;
  readonly scene: ReadonlySignal<BlockScene | undefined>;
  /** Is given the renderer, once there is one. */
  readonly renderer: Signal<BlockRenderer | undefined>;
  /** Reads signals. The camera goes home when this changes. */
  readonly subject: () => unknown;
  readonly select?: (id: number) => void;
  /** May take a press for a tool. Any other, and any with Alt, turns the block. */
  readonly begin?: (at: Pixel, down: PointerEvent) => Drag | undefined;
}

/** The picture of a block, with its axes and read-out. It loads when it is first shown, and draws only after a change. */
export function blockStage(stage: BlockStage): { surface: HTMLElement; zoom: HTMLElement } {
  const { label, activities, scene, renderer, select, begin } = stage;
  const [labels, readout] = [svg("svg"), h("p", { class: "block-readout" })];
  const description = "Drag to turn, right-drag to move, and scroll to zoom. Arrow keys move; with Shift they turn.";
  const access = { role: "application", tabindex: 0, "aria-label": label, "aria-description": description };
  const surface = h("div", { class: "block", ...access }, labels, readout);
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
  const launch = (isFirstTry: boolean): void => void activities.run("Starting the 3-D view", () => start(isFirstTry));
  let isLaunched = false;
  size.subscribe(({ width }) => {
    if (width === 0 || isLaunched) return;
    isLaunched = true;
    launch(true);
  });

  const drawn = signal<BlockScene>();
  drawOnChange(
    () => {
      const [painter, room] = [renderer.value, size.value];
      const shown = painter && room.width > 0 && room.height > 0 ? scene.value : undefined;
      return painter && shown && { painter, room, shown, ink: screenInk.value, moves: cameraMoves.value };
    },
    ({ painter, room, shown, ink }) => {
      painter.draw(shown, room, devicePixelRatio);
      labels.replaceChildren(blockAxes(shown, (point) => painter.project(point), ink));
      drawn.value = shown;
    },
  );

  const pointer = signal<Pixel>();
  surface.addEventListener("pointermove", (event) => {
    pointer.value = event.buttons ? undefined : pointerIn(surface, event);
  });
  surface.addEventListener("pointerleave", () => {
    pointer.value = undefined;
  });
  drawOnChange(
    () => ({ at: pointer.value, shown: pointer.value && drawn.value }),
    ({ at, shown }) => {
      const hit = at && shown && renderer.peek()?.pick(at);
      readout.textContent = hit && shown ? describeHit(shown, hit) : "";
    },
  );
  let pressed: Pixel = [0, 0];
  surface.addEventListener("pointerdown", (event) => {
    pressed = pointerIn(surface, event);
  });
  onDrag(surface, (at, down) => {
    const drag = down.altKey ? undefined : begin?.(at, down);
    // The camera's controls listen after this.
    if (drag) down.stopImmediatePropagation();
    return drag;
  });
  surface.addEventListener("click", (event) => {
    const at = pointerIn(surface, event);
    const id = pixelsBetween(at, pressed) < CLICK_SLACK ? renderer.value?.pick(at)?.id : undefined;
    if (id !== undefined) select?.(id);
  });
  const goHome = (): void => {
    renderer.peek()?.goHome();
    moved();
  };
  const subject = computed(stage.subject);
  effect(() => {
    void subject.value;
    goHome();
  });
  return { surface, zoom: zoomButtons("the block", (factor) => renderer.value?.zoomBy(factor), goHome) };
}
