import { computed } from "@preact/signals-core";
import { type DepthLaw, USUAL_COMPACTION_DEPTH } from "../../../project/study/source.ts";
import { isBody } from "../../../project/study/study.ts";
import { numberOrNaN, parseNumbers } from "../../parse.ts";
import { shownWhen } from "../../widgets/dom.ts";
import { type Binding, bindKey, Form, labelsOf, narrowed } from "../../widgets/form.ts";
import { foldingPanel, note } from "../../widgets/panel.ts";
import { bindSource } from "../bindings.ts";
import type { Editor } from "../editor.ts";
import { formulaBox } from "./formula-box.ts";
import { addPropertyControls } from "./layer-controls.ts";

const EVEN: DepthLaw = { depthTerms: [], compactionDepth: undefined };

const LAWS = {
  constant: { label: "Not at all", law: EVEN, meaning: "The contrast is density minus that of the host rock." },
  polynomial: {
    label: "By depth terms",
    law: { ...EVEN, depthTerms: [0] },
    meaning: "Terms a, b, … add a·d + b·d² + … to the contrast, with d in km below the top.",
  },
  compaction: {
    label: "By compaction",
    law: { ...EVEN, compactionDepth: USUAL_COMPACTION_DEPTH },
    meaning: "The contrast fades as exp(−d/L), with d the depth below the top and L the decay length.",
  },
  formula: { label: "By a formula", law: EVEN, meaning: undefined },
};

/** For a body whose formula gives way to a number; kg/m³. */
const USUAL_CONTRAST = 300;

/** A number, or a formula: each hidden while the value is the other. */
export function splitByType(value: Binding<number | string>): [Binding<number>, Binding<string>] {
  return [narrowed(value, (one) => typeof one === "number"), narrowed(value, (one) => typeof one === "string")];
}

/** The same value as a formula, or as a number. */
export function retyped(value: number | string, asFormula: boolean, usual: number): number | string {
  return asFormula ? String(value) : numberOrNaN(String(value)) || (value === 0 ? 0 : usual);
}

/** Typed per km of depth, held per metre. */
function termsPerKilometre({ get, set }: Binding<readonly number[]>): Binding<string> {
  const perKilometre = (term: number, index: number): number => Number((term * 1000 ** (index + 1)).toPrecision(12));
  const perMetre = (term: number, index: number): number => term / 1000 ** (index + 1);
  return {
    get: () => get()?.map(perKilometre).join(", ") || undefined,
    set: (text, gesture) => set(parseNumbers(text).map(perMetre), gesture),
  };
}

export function densityPanel(editor: Editor): HTMLElement {
  const { layer, body, isMagnetic } = editor;
  const source = bindSource(
    editor,
    computed(() => layer.value ?? body.value),
  );
  const law = computed((): keyof typeof LAWS | undefined => {
    const present = source.get();
    if (!present) return undefined;
    if (typeof present.density === "string") return "formula";
    if (present.compactionDepth) return "compaction";
    return present.depthTerms.length > 0 ? "polynomial" : "constant";
  });
  const setLaw = (name: keyof typeof LAWS, gesture: object): void => {
    const present = source.get();
    if (!present) return;
    const own = isBody(present)
      ? { ...present, density: retyped(present.density, name === "formula", USUAL_CONTRAST) }
      : present;
    source.set({ ...own, ...LAWS[name].law }, gesture);
  };
  const [contrast, formula] = splitByType(bindKey(bindSource(editor, body), "density"));
  const labels = {
    base: "Density from",
    scale: "Density unit",
    level: "Contrast, kg/m³",
    shift: "Added, kg/m³",
    help: "For a grid of whole densities, add minus that of the host rock",
  };
  const form = addPropertyControls(new Form(), editor, "density", labels, { level: "A number" })
    .number(labels.level, contrast)
    .choice("Density varies", { get: () => law.value, set: setLaw }, () => {
      const { formula: byFormula, ...byDepth } = labelsOf(LAWS);
      return body.value ? { ...byDepth, formula: byFormula } : byDepth;
    })
    .text("Depth terms", termsPerKilometre(bindKey(source, "depthTerms")))
    .number("Decay length, m", bindKey(source, "compactionDepth") as Binding<number>);
  const content = [
    form.element,
    formulaBox("Contrast formula, kg/m³", formula, () => body.value?.id),
    note(() =>
      layer.value && editor.study.value?.reference && law.value === "constant"
        ? "This is the whole density: the reference densities under Geometry are taken off."
        : law.value && LAWS[law.value].meaning,
    ),
  ];
  return shownWhen(
    foldingPanel("Density", content, () => !isMagnetic.value),
    () => law.value,
  );
}
