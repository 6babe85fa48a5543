import { effect } from "@preact/signals-core";
import { resizeHandle } from "../../charts/resize-handle.ts";
import { svg } from "../../figure/svg.ts";
import { iconButton, segmented } from "../../widgets/buttons.ts";
import { h, live, shownWhen } from "../../widgets/dom.ts";
import { blockView } from "../block/block-view.ts";
import { type Editor, TOOLS } from "../editor.ts";
import { sectionView } from "../section/section-view.ts";
import { MapLens } from "./map-lens.ts";
import { FLAG_NAMES, FLAGS } from "./map-lines.ts";
import { zoomButtons } from "./navigation.ts";
import { FIELD_NAMES } from "./scene.ts";
import { fieldMap, paintedMap } from "./study-maps.ts";
import { type Views, viewsOf } from "./views.ts";

const VIEWS = { maps: { label: "Maps" }, block: { label: "3-D" } } as const;
const BLOCK_HINT = "Drag to turn. Click to select.";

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

function mapZoom({ scene, camera }: Views): HTMLElement {
  const zoom = (factor: number): void => {
    const region = scene.plane.value?.region;
    if (!region) return;
    const room = { width: region.east - region.west, height: region.north - region.south };
    camera.value = new MapLens(region, room, camera.value).zoomed(factor, camera.value?.centre);
  };
  const reset = (): void => {
    camera.value = undefined;
  };
  return zoomButtons("the maps", zoom, reset, () => (camera.value?.zoom ?? 1) > 1);
}

/** The tools, the maps or the block view, and the section under them. */
export function studyStage(editor: Editor): HTMLElement {
  const views = viewsOf(editor);
  const block = blockView(views);
  const shows = (view: keyof typeof VIEWS) => (): boolean => editor.view.value === view;
  const tools = segmented("Tool", TOOLS, editor.tool);
  for (const [index, { hint }] of Object.values(TOOLS).entries()) tools.children[index].setAttribute("title", hint);
  const toolbar = h(
    "div",
    { class: "toolbar" },
    segmented("View", VIEWS, editor.view),
    h("hr"),
    tools,
    live(h("span", { class: "note" }), () =>
      shows("block")() && editor.tool.value === "move" ? BLOCK_HINT : TOOLS[editor.tool.value].hint,
    ),
    flagKeys(views),
    shownWhen(mapZoom(views), shows("maps")),
    shownWhen(block.zoom, shows("block")),
    iconButton("settings", "Settings of the section and the views", () => editor.inspect("view")),
  );
  const maps = h("div", { class: "maps" }, ...FIELD_NAMES.map((name) => fieldMap(views, name)));
  const below = h("div", { class: "below" }, paintedMap(views), sectionView(views));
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
    stage.style.setProperty("--aspect", String((east - west) / (north - south)));
    stage.dataset.layout =
      editor.view.value === "block"
        ? "block"
        : views.enlarged.value
          ? "enlarged"
          : views.shownFields.value.length > 1
            ? "three"
            : "one";
  });
  // These tools work only on a map.
  editor.tool.subscribe((tool) => {
    if (tool === "section" || tool === "brush") editor.view.value = "maps";
  });
  return stage;
}
