import { effect } from "@preact/signals-core";
import { resizeHandle } from "../../charts/resize-handle.ts";
import { svg } from "../../figure/svg.ts";
import { button, iconButton, pressedWhen, segmented } from "../../widgets/buttons.ts";
import { h, live, shownWhen } from "../../widgets/dom.ts";
import { blockView } from "../block/block-view.ts";
import { type Editor, TOOLS } from "../editor.ts";
import { globesOf } from "../globe/globes.ts";
import { sectionView } from "../section/section-view.ts";
import { voxelBrushOf } from "../sources/voxel-brush.ts";
import { FLAG_NAMES, FLAGS } from "./map-lines.ts";
import { zoomButtons } from "./navigation.ts";
import { mapZoom } from "./plane-map.ts";
import { FIELD_NAMES } from "./scene.ts";
import { curvatureMap, fieldMap, paintedMap } from "./study-maps.ts";
import { type Views, viewsOf } from "./views.ts";

const VIEWS = { maps: { label: "Maps" }, block: { label: "3-D" } } as const;
const BLOCK_HINT = "Drag to turn. Click to select.";
const VOXEL_HINT = "Paint in the section or on a slice. Shift erases.";

const GLOBE_HINTS: Partial<Record<keyof typeof TOOLS, string>> = {
  move: "Drag to turn, or drag A, B or a surface.",
  section: "Drag from A to B. Alt turns.",
  brush: "Shift reverses. Alt turns.",
};

/** The signs of the stations that are buried or singular, with their counts. */
function flagKeys({ scene }: Views): HTMLElement {
  return live(h("div", { class: "flag-keys" }), () =>
    FLAG_NAMES.flatMap((name) => {
      const count = scene.flagged.value[name].length;
      const sign = svg(
        "svg",
        { viewBox: "-5 -5 10 10", "aria-hidden": "true" },
        svg("path", { d: `M0 0${FLAGS[name].sign}` }),
      );
      return count > 0 ? h("span", {}, sign, `${count.toLocaleString("en")} ${FLAGS[name].label}`) : [];
    }),
  );
}

/** The choice between globes and flat maps of the world, and their zoom. */
function globeControls(views: Views): [choice: HTMLElement, zoom: HTMLElement] {
  const globes = globesOf(views);
  const { projection, usualMap, moved } = globes;
  const option = (label: string, isGlobe: boolean): HTMLElement => {
    const isChosen = (): boolean => (projection.value === "globe") === isGlobe;
    const choose = (): void => {
      if (!isChosen()) projection.value = isGlobe ? "globe" : usualMap.value;
    };
    return pressedWhen(button(label, choose), isChosen);
  };
  const reset = (): void => {
    moved.value = undefined;
  };
  return [
    h(
      "div",
      { class: "segmented", role: "group", "aria-label": "Projection" },
      option("Globes", true),
      option("World maps", false),
    ),
    zoomButtons(
      "the globes",
      (factor) => globes.zoom(factor),
      reset,
      () => moved.value,
    ),
  ];
}

/** The tools, the maps or the block view, and the section under them. */
export function studyStage(editor: Editor): HTMLElement {
  const views = viewsOf(editor);
  const block = blockView(views);
  const voxelBrush = voxelBrushOf(views);
  const shows = (view: keyof typeof VIEWS) => (): boolean => editor.view.value === view;
  const tools = segmented("Tool", TOOLS, editor.tool);
  for (const [index, { hint }] of Object.values(TOOLS).entries()) tools.children[index].setAttribute("title", hint);
  const { needsGlobe, tool } = editor;
  shownWhen(tools.children[Object.keys(TOOLS).indexOf("polygon")] as HTMLElement, () => !needsGlobe.value);
  const [projections, globeZoom] = globeControls(views).map((control) => shownWhen(control, () => needsGlobe.value));
  const toolbar = h(
    "div",
    { class: "toolbar" },
    shownWhen(segmented("View", VIEWS, editor.view), () => !needsGlobe.value),
    projections,
    h("hr"),
    tools,
    live(h("span", { class: "note" }), () =>
      shows("block")() && tool.value === "move"
        ? BLOCK_HINT
        : (voxelBrush.model.value && VOXEL_HINT) ||
          (needsGlobe.value && GLOBE_HINTS[tool.value]) ||
          TOOLS[tool.value].hint,
    ),
    flagKeys(views),
    shownWhen(
      mapZoom({ frame: () => editor.frame.value, camera: views.camera }),
      () => shows("maps")() && !needsGlobe.value,
    ),
    globeZoom,
    shownWhen(block.zoom, shows("block")),
    iconButton("settings", "Settings of the section and the views", () => editor.inspect("view")),
  );
  const maps = h("div", { class: "maps" }, ...FIELD_NAMES.map((name) => fieldMap(views, name)));
  const below = h("div", { class: "below" }, paintedMap(views), curvatureMap(views), sectionView(views));
  below.append(resizeHandle(below));
  const stage = h(
    "div",
    { class: "study-view" },
    toolbar,
    shownWhen(maps, shows("maps")),
    shownWhen(block.element, shows("block")),
    below,
  );
  effect(() => {
    const { west = 0, east = 1, south = 0, north = 1 } = views.scene.plane.value?.region ?? {};
    const aspect = needsGlobe.value ? globesOf(views).aspect.value : (east - west) / (north - south);
    stage.style.setProperty("--aspect", String(aspect));
    stage.dataset.layout =
      editor.view.value === "block"
        ? "block"
        : views.enlarged.value
          ? "enlarged"
          : views.shownFields.value.length > 1
            ? "three"
            : "one";
  });
  // These tools work only on a map, but for the brush on voxels.
  tool.subscribe((name) => {
    if (name === "section" || (name === "brush" && !voxelBrush.model.peek())) editor.view.value = "maps";
  });
  // Bodies, the block and magnetism belong to a plane.
  needsGlobe.subscribe((isNeeded) => {
    if (!isNeeded) return;
    editor.view.value = "maps";
    if (tool.value === "polygon") tool.value = "move";
    if (editor.brush.property.value === "susceptibility") editor.brush.property.value = "bottom";
  });
  return stage;
}
