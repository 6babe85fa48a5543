import { computed, effect, type ReadonlySignal } from "@preact/signals-core";
import { svg } from "../../figure/svg.ts";
import { draggedCamera } from "../../map/camera-moves.ts";
import type { Coastlines } from "../../map/coastlines.ts";
import { canvasStyle } from "../../theme.ts";
import { drawOnChange, freshContext, h, type Size, shownWhen } from "../../widgets/dom.ts";
import { redraw } from "../maps/handle-marks.ts";
import { dragLine, paintAt, positionAt } from "../maps/map-tools.ts";
import { navigate } from "../maps/navigation.ts";
import type { MapContent } from "../maps/plane-map.ts";
import type { Views } from "../maps/views.ts";
import {
  drawGlobeLines,
  globeMarks,
  globeScaleBar,
  type LineQuality,
  paintGlobe,
  ringOnGlobe,
} from "./globe-drawing.ts";
import type { GlobeLens } from "./globe-lens.ts";
import { globesOf } from "./globes.ts";

/** Dots of the coloured surface, at rest and while it turns. */
const MAX_DOTS = { still: 900_000, turning: 40_000 };
/** Pixels of the ring that marks the pointer's place. */
const POINTER = 3;

const drawnLines = new WeakMap<GlobeLens, { coasts: Coastlines; quality: LineQuality; canvas: HTMLCanvasElement }>();

/** Tracing the coasts takes longer than colouring a globe, so it is done once for all that share a lens. */
function linesOf(lens: GlobeLens, coasts: Coastlines, quality: LineQuality, font: string): HTMLCanvasElement {
  const held = drawnLines.get(lens);
  if (held?.coasts === coasts && held.quality === quality) return held.canvas;
  const canvas = h("canvas");
  drawGlobeLines(Object.assign(freshContext(canvas, lens.world.size), { font }), lens, coasts, quality);
  drawnLines.set(lens, { coasts, quality, canvas });
  return canvas;
}

function listen(views: Views, sheet: HTMLElement, lens: ReadonlySignal<GlobeLens | undefined>): void {
  const [{ editor }, globes] = [views, globesOf(views)];
  const pointer = navigate<GlobeLens>(views, sheet, {
    view: () => lens.value,
    begin(view, at, event) {
      // Beside the globe, every tool turns it.
      if (!view.world.invert(at)) return undefined;
      const tool = editor.tool.value;
      if (tool === "brush") return paintAt(views, view, at, event);
      const drag = dragLine(views, view, at, tool === "section");
      // The globes would else follow the section, and slip away under the pointer.
      if (drag) globes.moved.value = view.camera;
      return drag;
    },
    pan({ world, camera }, by): void {
      globes.moved.value = draggedCamera(world, camera, by);
    },
    zoom: ({ world }, factor, about) => globes.zoom(factor, about, world.size),
  });
  effect(() => {
    const [at, frame] = [pointer.value, editor.frame.peek()];
    editor.cursor.value = at && lens.value && frame && positionAt(frame, lens.value, at);
  });
}

/** Values on a globe or a world map, which fills its room while the study needs one. */
export function globeSheet(views: Views, source: MapContent, room: ReadonlySignal<Size>): HTMLElement {
  const { editor, scene } = views;
  const [canvas, lines, marks, pointerLayer] = [h("canvas"), h("canvas"), svg("g"), svg("g", { class: "pointer" })];
  const access = { role: "application", tabindex: 0, "aria-label": `${source.label} globe` };
  const sheet = h("div", { class: "sheet globe", ...access }, canvas, lines, svg("svg", {}, marks, pointerLayer));
  const lens = computed(() =>
    editor.needsGlobe.value && room.value.width && room.value.height ? globesOf(views).lens(room.value) : undefined,
  );
  effect(() => {
    sheet.dataset.tool = editor.tool.value;
  });
  const { isTurning } = globesOf(views);
  const metresPerDegree = (): number => editor.frame.value?.metresPerDegree ?? 1;

  drawOnChange(
    () =>
      lens.value && {
        view: lens.value,
        picture: source.picture(),
        scale: source.colouring.scale.value,
        isDraft: isTurning.value,
      },
    ({ view, picture, scale, isDraft }) => {
      const { size } = view.world;
      const context = freshContext(canvas, size);
      const dots = isDraft ? MAX_DOTS.turning : MAX_DOTS.still;
      const density = Math.min(devicePixelRatio, Math.sqrt(dots / (size.width * size.height)));
      if (picture && scale) paintGlobe(context, view, { ...picture, scale }, density);
      source.onDrawn?.();
    },
  );
  drawOnChange(
    () =>
      lens.value && {
        view: lens.value,
        coasts: views.coasts.value,
        font: canvasStyle.value.font,
        isDraft: isTurning.value,
      },
    ({ view, coasts, font, isDraft }) => {
      const { size } = view.world;
      freshContext(lines, size).drawImage(
        linesOf(view, coasts, isDraft ? "turning" : "screen", font),
        0,
        0,
        size.width,
        size.height,
      );
    },
  );
  drawOnChange(
    () =>
      lens.value && {
        view: lens.value,
        shown: scene.marks.value,
        id: editor.source.value?.id,
        scale: metresPerDegree(),
      },
    ({ view, shown, id, scale }) => redraw(marks, [globeMarks(view, shown, id), globeScaleBar(view, scale)]),
  );
  drawOnChange(
    () => {
      const reach = editor.tool.value === "brush" ? (1000 * editor.brush.radius.value) / metresPerDegree() : 0;
      return lens.value && { view: lens.value, at: editor.cursor.value, reach };
    },
    ({ view, at, reach }) =>
      redraw(pointerLayer, [at && ringOnGlobe(view, at, Math.max(reach, POINTER * view.world.pixelSize))]),
  );
  listen(views, sheet, lens);
  return shownWhen(sheet, () => editor.needsGlobe.value);
}
