import { computed } from "@preact/signals-core";
import { InputError } from "../../../numerics/errors.ts";
import { changeStudy } from "../../../project/study/edits.ts";
import type { Backdrop } from "../../../project/study/study.ts";
import { pickFiles } from "../../shell/open-files.ts";
import { button } from "../../widgets/buttons.ts";
import { h, shownWhen } from "../../widgets/dom.ts";
import { type Binding, Form } from "../../widgets/form.ts";
import { panel } from "../../widgets/panel.ts";
import type { Editor } from "../editor.ts";
import { type Views, viewsOf } from "../maps/views.ts";
import { sectionOf } from "./section-data.ts";

const NO_IMAGE = "none";
const USUAL_OPACITY = 0.7;

/** Puts an image behind the section: where the last one was, or else over all that is in view. */
export function setBackdrop(editor: Editor, image: string): void {
  const view = sectionOf(viewsOf(editor)).data.peek();
  if (!view) return;
  const [left, right, bottom, top] = [...view.distances, ...view.heights].map((metres) =>
    Number(metres.toPrecision(4)),
  );
  const placed = editor.study.peek()?.backdrop ?? { left, right, top, bottom, opacity: USUAL_OPACITY };
  editor.apply(changeStudy({ backdrop: { ...placed, image } }));
}

export function backdropPanel({ editor }: Views): HTMLElement {
  const backdrop = computed(() => editor.study.value?.backdrop);
  const images = computed(() => editor.app.bench.project.value.data.filter(({ kind }) => kind === "image"));
  const change = (values: Partial<Backdrop>, gesture: object): void => {
    const changed = backdrop.value && { ...backdrop.value, ...values };
    if (changed && !(changed.right > changed.left && changed.top > changed.bottom)) {
      throw new InputError(
        "The image's right edge must lie beyond its left, and its top above its bottom. Heights are positive up.",
      );
    }
    editor.apply(changeStudy({ backdrop: changed }), gesture);
  };
  const setting = (name: Exclude<keyof Backdrop, "image">): Binding<number> => ({
    get: () => backdrop.value?.[name],
    set: (value, gesture) => change({ [name]: value }, gesture),
  });
  const image: Binding<string> = {
    get: () => (images.value.length > 0 ? (backdrop.value?.image ?? NO_IMAGE) : undefined),
    set: (id) => (id === NO_IMAGE ? editor.apply(changeStudy({ backdrop: undefined })) : setBackdrop(editor, id)),
  };
  const form = new Form()
    .choice("Image", image, () => ({
      [NO_IMAGE]: "None",
      ...Object.fromEntries(images.value.map(({ id, name }) => [id, name])),
    }))
    .number("Left edge, m", setting("left"))
    .explain("From A, along the section")
    .number("Right edge, m", setting("right"))
    .explain("From A, along the section")
    .number("Top edge, m", setting("top"))
    .number("Bottom edge, m", setting("bottom"))
    .number("Opacity", setting("opacity"), { min: 0, max: 1, step: 0.05, slider: true });
  const advice = h(
    "p",
    { class: "note" },
    "Open a PNG, JPEG or WebP image, such as a seismic section, to trace over it.",
  );
  const open = button("Open…", () => pickFiles(editor.app));
  return panel("Backdrop", [shownWhen(advice, () => images.value.length === 0), form.element], open);
}
