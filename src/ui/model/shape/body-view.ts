import { computed, effect, type ReadonlySignal, signal } from "@preact/signals-core";
import { tickStep } from "d3";
import { RADIANS_PER_DEGREE } from "../../../geodesy/units.ts";
import { svg } from "../../figure/svg.ts";
import { fixed, placeName } from "../../format.ts";
import { drawOnChange, h, sizeOf } from "../../widgets/dom.ts";
import { type Pixel, pointerIn } from "../../widgets/drag.ts";
import { screenInk } from "../maps/ink.ts";
import { zoomButtons } from "../maps/navigation.ts";
import type { BodyEditor } from "./body-editor.ts";
import { bodyLabels } from "./body-labels.ts";
import type { BodyRenderer } from "./body-renderer.ts";
import type { BodyScene } from "./body-scene.ts";
import { digits, length, share } from "./words.ts";

/** About how many contours span the colour range. */
const CONTOURS = 10;

export interface BodyView {
  readonly element: HTMLElement;
  readonly zoom: HTMLElement;
  readonly scene: ReadonlySignal<BodyScene | undefined>;
  readonly renderer: ReadonlySignal<BodyRenderer | undefined>;
}

function sceneOf(editor: BodyEditor): BodyScene | undefined {
  const [surface, values, scale] = [editor.surface.value, editor.values.value, editor.colours.scale.value];
  if (!surface) return undefined;
  const { meshKey, mesh, areas, mass, isCoarse } = surface;
  const isDeparture = editor.quantity.value === "departure";
  const paint = values && scale && { values, scale };
  return {
    meshKey,
    mesh,
    areas,
    paint,
    contourStep: paint && editor.showsContours.value && !isCoarse ? tickStep(...paint.scale.range, CONTOURS) : 0,
    showsFacets: editor.showsFacets.value,
    centre: mass.centre,
    // Spin plays no part in the departure.
    period: isDeparture ? undefined : editor.body.value?.period,
    brillouinRadius: mass.brillouinRadius,
    showsBrillouin: isDeparture,
    mappedRadius: editor.onSphere.value?.radius,
    ink: screenInk.value,
  };
}

function describeFace({ surface, onSurface }: BodyEditor, face: number): string | undefined {
  if (!surface.value || face >= surface.value.areas.length) return undefined;
  const { centres, values } = surface.value;
  const [x, y, z] = [centres.x[face], centres.y[face], centres.z[face]];
  const [lon, lat] = [Math.atan2(y, x), Math.atan2(z, Math.hypot(x, y))].map((angle) => angle / RADIANS_PER_DEGREE);
  return [
    `${placeName({ lon, lat }, 1)}, r ${length(Math.hypot(x, y, z))}`,
    `${digits(values.gravity[face], 5)} mGal`,
    `${digits(values.potential[face], 5)} m²/s²`,
    `slope ${fixed(values.slope[face], 1)}°`,
    ...(onSurface.value ? [`|Δg|/g ${share(onSurface.value.ratios[face])}`] : []),
  ].join(" · ");
}

/** The body in three dimensions. It loads when it is first shown, and draws only after a change. */
export function bodyView(editor: BodyEditor): BodyView {
  const [renderer, scene, labels] = [signal<BodyRenderer>(), computed(() => sceneOf(editor)), svg("svg")];
  const description = "Drag to turn, right-drag to move, and scroll to zoom. Arrow keys move; with Shift they turn.";
  const access = { role: "application", tabindex: 0, "aria-label": "Whole body", "aria-description": description };
  const element = h("div", { class: "solid", ...access }, labels);
  const [size, cameraMoves, pointer] = [sizeOf(element), signal(0), signal<Pixel>()];
  const moved = (): void => {
    cameraMoves.value = cameraMoves.peek() + 1;
  };
  const launch = (allowWebGPU: boolean): void =>
    void editor.app.bench.activities.run("Starting the 3-D view", async () => {
      const { BodyRenderer } = await import("./body-renderer.ts");
      const lost = (): void => {
        renderer.peek()?.dispose();
        renderer.value = undefined;
        launch(false);
      };
      renderer.value = await BodyRenderer.create(element, allowWebGPU, { moved, lost });
      element.prepend(renderer.value.canvas);
    });
  const isWanted = computed(() => size.value.width > 0 && size.value.height > 0);
  let isLaunched = false;
  isWanted.subscribe((wanted) => {
    if (wanted && !isLaunched) launch(true);
    isLaunched ||= wanted;
  });

  drawOnChange(
    () => {
      const [painter, shown] = [renderer.value, isWanted.value ? scene.value : undefined];
      return painter && shown && { painter, shown, room: size.value, moves: cameraMoves.value };
    },
    ({ painter, shown, room }) =>
      labels.replaceChildren(bodyLabels(shown, painter.draw(shown, room, devicePixelRatio), room)),
  );
  effect(() => {
    element.style.visibility = scene.value ? "" : "hidden";
  });

  const face = signal<number>();
  drawOnChange(
    () => ({ at: pointer.value, moves: cameraMoves.value }),
    ({ at }) => {
      face.value = at && renderer.value?.pick(at);
    },
  );
  effect(() => {
    editor.readout.value = face.value === undefined ? undefined : describeFace(editor, face.value);
  });
  for (const type of ["pointermove", "pointerleave"] as const) {
    element.addEventListener(type, (event) => {
      pointer.value = type === "pointermove" && !event.buttons ? pointerIn(element, event) : undefined;
    });
  }

  const goHome = (): void => {
    renderer.peek()?.goHome();
    moved();
  };
  computed(() => editor.evaluation.request.value?.name).subscribe(goHome);
  const zoom = zoomButtons("the body", (factor) => renderer.value?.zoomBy(factor), goHome);
  return { element, zoom, scene, renderer };
}
