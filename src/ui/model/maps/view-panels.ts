import { InputError } from "../../../numerics/errors.ts";
import { editStudy } from "../../../project/study/edits.ts";
import type { Position } from "../../../project/study/frame.ts";
import { withSection } from "../../../project/study/section.ts";
import { COLOUR_MAPS, type ColourMapName } from "../../colour/colour-maps.ts";
import { PROJECTIONS } from "../../map/projections.ts";
import { parseNumbers, parsePlace, placeText } from "../../parse.ts";
import { shownWhen } from "../../widgets/dom.ts";
import { type Binding, bindSignal, Form, labelsOf } from "../../widgets/form.ts";
import { panel } from "../../widgets/panel.ts";
import { blockOf } from "../block/block-state.ts";
import { BRUSH_MODES, type Editor } from "../editor.ts";
import { globesOf } from "../globe/globes.ts";
import { backdropPanel } from "../section/backdrop-panel.ts";
import { sectionOf } from "../section/section-data.ts";
import { voxelBrushOf, voxelBrushPanel } from "../sources/voxel-brush.ts";
import { strokeAmount } from "./map-tools.ts";
import { type Views, viewsOf } from "./views.ts";

const POSITIVE = { min: 1e-6 };

function parseMetres(text: string): Position {
  const [x, y, ...others] = parseNumbers(text);
  if (y !== undefined && others.length === 0) return { x, y };
  throw new InputError(
    `"${text}" is not a place. Give the easting, then the northing, in metres, such as 455000, 7585000.`,
  );
}

function sectionPanel(views: Views): HTMLElement {
  const { editor, scene } = views;
  const { study, reach } = editor;
  const { data, swath } = sectionOf(views);
  const end = (name: "start" | "end", isGeographic: boolean): Binding<string> => ({
    get(): string | undefined {
      if (!study.value || (study.value.frame === "geographic") !== isGeographic) return undefined;
      const { x, y } = study.value.section[name];
      return placeText({ lon: x, lat: y }, isGeographic ? 3 : 1);
    },
    set(text): void {
      const place = isGeographic ? parsePlace(text) : undefined;
      const position = place ? { x: place.lon, y: place.lat } : parseMetres(text);
      editor.apply(editStudy((now) => withSection(now, { ...now.section, [name]: position })));
    },
  });
  const limit = (index: 0 | 1): Binding<number> => ({
    get: () => data.value && Number(data.value.heights[index].toFixed(1)),
    set(height): void {
      const [bottom, top] = data.value?.heights.with(index, height) ?? [];
      if (!(top > bottom))
        throw new InputError("The top of the section must lie above its bottom. Heights are positive up.");
      views.heights.value = [bottom, top];
    },
  });
  const hasLayers = (): boolean => !!study.value?.layers.length;
  const form = new Form()
    .text("A: lon, lat, °", end("start", true))
    .text("B: lon, lat, °", end("end", true))
    .text("A: east, north, m", end("start", false))
    .text("B: east, north, m", end("end", false))
    .number("View top, m", limit(1))
    .number("View bottom, m", limit(0))
    .number(
      "Swath, ± m",
      { ...bindSignal(views.swath), get: () => (scene.stations.value?.isGrid ? undefined : swath.value) },
      POSITIVE,
    )
    .explain("Stations this near the line, on either side, are drawn in the section")
    .number("Drag along, km", bindSignal(reach.along, hasLayers), POSITIVE)
    .explain("A drag of a layer's surface fades to nothing this far along the line")
    .number("Drag across, km", bindSignal(reach.across, hasLayers), POSITIVE)
    .explain("It acts in full for half this distance on each side of the line, then fades");
  return panel("Section", [form.element]);
}

function displayPanel(views: Views): HTMLElement {
  const colours: Binding<ColourMapName | "automatic"> = {
    get: () => views.colourMap.value ?? "automatic",
    set(name): void {
      views.colourMap.value = name === "automatic" ? undefined : name;
    },
  };
  const isBlock = (): boolean => views.editor.view.value === "block";
  const exaggeration = {
    ...bindSignal(views.exaggeration),
    get: () => (isBlock() ? blockOf(views).exaggeration.value : undefined),
  };
  const form = new Form()
    .choice(
      "Projection",
      bindSignal(globesOf(views).projection, () => views.editor.needsGlobe.value),
      () => labelsOf(PROJECTIONS),
    )
    .choice("Colours", colours, () => ({ automatic: "Automatic", ...labelsOf(COLOUR_MAPS) }))
    .explain("Of the observed and the computed field")
    .toggle("Shared scale", {
      ...bindSignal(views.askedSharing),
      get: () => (views.scene.isCompared.value ? views.sharesColours.value : undefined),
    })
    .explain("Colours the computed field as the observed one")
    .toggle(
      "Show stations",
      bindSignal(views.showsStations, () => isBlock() || !views.scene.stations.value?.isGrid),
    )
    .number("Exaggeration", exaggeration, { min: 0.01, max: 1000 })
    .explain("Of heights in the 3-D view");
  return panel("Display", [form.element]);
}

/** The settings of the section, its backdrop and the other views. */
export function viewPanels(editor: Editor): HTMLElement[] {
  const views = viewsOf(editor);
  return [sectionPanel(views), backdropPanel(views), displayPanel(views)];
}

/** The settings of the tool in hand. */
export function toolPanels(editor: Editor): HTMLElement[] {
  const { brush } = editor;
  const form = new Form()
    .choice("Paints", bindSignal(brush.property), () => editor.propertyLabels.value)
    .choice("Action", bindSignal(brush.mode), () => labelsOf(BRUSH_MODES));
  for (const [unit, amount] of [
    ["m", brush.metres],
    ["kg/m³", brush.density],
    ["SI", brush.susceptibility],
  ] as const) {
    const isAdded = (): boolean => brush.mode.value !== "erase" && strokeAmount(editor) === amount;
    form.number(`Stroke, ${unit}`, bindSignal(amount, isAdded), POSITIVE);
  }
  form.number("Radius, km", bindSignal(brush.radius), POSITIVE);
  const views = viewsOf(editor);
  const isInHand = (): unknown =>
    editor.tool.value === "brush" && editor.study.value && !voxelBrushOf(views).model.value;
  return [shownWhen(panel("Brush", [form.element]), isInHand), voxelBrushPanel(views)];
}
