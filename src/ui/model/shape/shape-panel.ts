/** The body's shape, and how it is drawn. */
import { computed } from "@preact/signals-core";
import type { LengthUnit } from "../../../data/closed-shapes.ts";
import { MOST_FACES } from "../../../forward/shape/face-count.ts";
import type { ShapeEntry } from "../../../project/entry-types.ts";
import type { Project } from "../../../project/project.ts";
import type { LobesForm } from "../../../project/shape/body.ts";
import { changeLayer, useLobes, useMesh, useSurface } from "../../../project/shape/edits.ts";
import { fileIds, radiusEntries } from "../../../project/shape/request.ts";
import { COLOUR_MAPS, type ColourMapName } from "../../colour/colour-maps.ts";
import { count } from "../../format.ts";
import { h, live } from "../../widgets/dom.ts";
import { type Binding, bindSignal, Form, labelsOf } from "../../widgets/form.ts";
import { foldingPanel, note, panel, warningList } from "../../widgets/panel.ts";
import type { BodyEditor } from "./body-editor.ts";
import { addBoundaryControls, inUnitsOf, UNIT_LABELS } from "./boundary-controls.ts";

/** m */
export const USUAL_SPHERE = 100e3;
const FACE_COUNTS = [1280, 5120, 20_480, 81_920];

export function shapeEntries({ data }: Project): ShapeEntry[] {
  return data.filter((entry) => entry.kind === "shape");
}

function addShapeChoice(form: Form, editor: BodyEditor): Form {
  const { project } = editor.app.bench;
  const get = (): string | undefined => {
    const shape = editor.form.value;
    if (shape?.kind !== "layered") return shape?.kind === "mesh" ? shape.data : shape?.kind;
    const [{ top }] = shape.layers;
    return top.kind === "file" ? top.id : top.kind;
  };
  const set = (key: string): void => {
    const [mesh, radii] = [shapeEntries(project.value), radiusEntries(project.value)].map((list) =>
      list.find(({ id }) => id === key),
    );
    const volume = editor.surface.value?.mass.volume;
    const radius = volume ? Number(Math.cbrt((3 * volume) / (4 * Math.PI)).toPrecision(3)) : USUAL_SPHERE;
    if (mesh?.kind === "shape") editor.apply(useMesh(mesh));
    else if (radii && radii.kind !== "shape") void editor.useRadii(radii);
    else editor.apply(key === "lobes" ? useLobes : useSurface({ kind: "sphere", radius }));
  };
  return form.choice("From", { get, set }, () => ({
    [get() ?? "sphere"]: "A removed file",
    ...Object.fromEntries(
      [...shapeEntries(project.value), ...radiusEntries(project.value)].map(({ id, name }) => [id, name]),
    ),
    sphere: "A sphere",
    lobes: "Two lobes",
  }));
}

function addLobeControls(form: Form, editor: BodyEditor): Form {
  const lobes = (
    get: (form: LobesForm) => number,
    change: (value: number, form: LobesForm) => Partial<LobesForm>,
  ): Binding<number> =>
    editor.bind(
      (body) => (body.form.kind === "lobes" ? get(body.form) : undefined),
      (value, body) => ({ form: { ...(body.form as LobesForm), ...change(value, body.form as LobesForm) } }),
    );
  return form
    .number(
      "Lobe at −x, km",
      inUnitsOf(
        1000,
        lobes(
          ({ radii }) => radii[0],
          (radius, { radii }) => ({ radii: [radius, radii[1]] }),
        ),
      ),
    )
    .explain("Half its length")
    .number(
      "Lobe at +x, km",
      inUnitsOf(
        1000,
        lobes(
          ({ radii }) => radii[1],
          (radius, { radii }) => ({ radii: [radii[0], radius] }),
        ),
      ),
    )
    .explain("Half its length")
    .number(
      "Overlap, %",
      inUnitsOf(
        0.01,
        lobes(
          ({ overlap }) => overlap,
          (overlap) => ({ overlap }),
        ),
      ),
    )
    .explain("How far the lobes reach into each other, as a share of the smaller radius");
}

/** What the reader said of the mesh, such as its repairs. Its doubt about the unit ends when one is chosen. */
function fileNotes({ form, app }: BodyEditor): HTMLElement[] {
  const { data, models } = app.bench.project.value;
  const ids = form.value ? fileIds(form.value) : [];
  const warnings = [...data, ...models].filter(({ id }) => ids.includes(id)).flatMap((entry) => entry.warnings);
  const hasUnit = form.value?.kind === "mesh" && form.value.unit !== undefined;
  return warningList(warnings.filter((warning) => !hasUnit || !/states no unit|lengths are converted/.test(warning)));
}

export function shapePanel(editor: BodyEditor): HTMLElement {
  const { project, history } = editor.app.bench;
  const mesh = computed(() => {
    const shape = editor.form.value;
    return shape?.kind === "mesh" ? shapeEntries(project.value).find(({ id }) => id === shape.data) : undefined;
  });
  const unit = editor.bind<LengthUnit>(
    (body) => (body.form.kind === "mesh" ? (body.form.unit ?? mesh.value?.unit) : undefined),
    (chosen, body) => (body.form.kind === "mesh" ? { form: { ...body.form, unit: chosen } } : {}),
  );
  const form = addShapeChoice(new Form(), editor).choice("File's unit", unit, () => UNIT_LABELS);
  addBoundaryControls(addLobeControls(form, editor), {
    get: () => (editor.form.value?.kind === "layered" ? editor.form.value.layers[0].top : undefined),
    set: (top, gesture) => history.apply(changeLayer(0, { top }), gesture),
  });
  const choices = computed((): Record<string, string> => {
    const fewer = FACE_COUNTS.filter((faces) => faces < (mesh.value?.faces ?? Infinity));
    const labels = Object.fromEntries(fewer.map((faces) => [faces, count(faces, "face")]));
    return mesh.value ? { ...labels, [MOST_FACES]: `All ${count(mesh.value.faces, "face")}` } : labels;
  });
  const detail = editor.bind<string>(
    ({ faces }) =>
      Object.keys(choices.value).length > 1
        ? String(faces >= (mesh.value?.faces ?? Infinity) ? MOST_FACES : faces)
        : undefined,
    (faces) => ({ faces: Number(faces) }),
  );
  form.choice("Computed on", detail, () => choices.value);
  const thinned = note(() => {
    const surface = editor.evaluation.ownSurface.value;
    const isThinned = surface && !surface.isCoarse && surface.computed < surface.areas.length;
    return isThinned && "The whole mesh attracts. On the other faces, the attraction is interpolated.";
  });
  const unstated = note(() => {
    const isSet = editor.form.value?.kind === "mesh" && editor.form.value.unit;
    return isSet && mesh.value?.isUnitAssumed && "The file does not state its unit.";
  });
  return panel("Shape", [form.element, unstated, thinned, live(h("div"), () => fileNotes(editor))]);
}

export function viewPanel({
  colourMap,
  wantsFacets,
  showsFacets,
  wantsContours,
  showsContours,
}: BodyEditor): HTMLElement {
  const map: Binding<ColourMapName | "usual"> = {
    get: () => colourMap.value ?? "usual",
    set: (name) => {
      colourMap.value = name === "usual" ? undefined : name;
    },
  };
  const form = new Form()
    .choice("Colours", map, () => ({ usual: "Automatic", ...labelsOf(COLOUR_MAPS) }))
    .toggle("Facets", { get: () => showsFacets.value, set: bindSignal(wantsFacets).set })
    .explain("Gives each face its own value and light")
    .toggle("Contours", {
      get: () => (showsFacets.value ? undefined : showsContours.value),
      set: bindSignal(wantsContours).set,
    });
  return foldingPanel("View", [form.element], () => false);
}
