/** The voxel method's settings. */
import { computed } from "@preact/signals-core";
import type { FocusingSolverName } from "../../../inversion/focusing/problem.ts";
import {
  boundsKey,
  changeVoxels,
  type GroundName,
  type PriorChoice,
  USUAL_BOUNDS,
  USUAL_NORM,
  type VoxelChoices,
  type VoxelLayout,
} from "../../../project/invert/voxels/choices.ts";
import { priorSource } from "../../../project/invert/voxels/method.ts";
import { PROPERTIES } from "../../../project/study/layers.ts";
import { fileNames, orNone } from "../../model/bindings.ts";
import { pickFiles } from "../../shell/open-files.ts";
import { wideButton } from "../../widgets/buttons.ts";
import { shownWhen } from "../../widgets/dom.ts";
import { type Binding, emptyIfAbsent, Form, onlyWhen } from "../../widgets/form.ts";
import { note, panel } from "../../widgets/panel.ts";
import type { VoxelContext } from "./page.ts";

const SOLVER_LABELS: Record<FocusingSolverName, string> = {
  gkb: "Golub–Kahan",
  rsvd: "Randomised SVD",
  rps: "Randomised sketch",
};

const GROUND_LABELS: Record<GroundName, string> = {
  stations: "Stations",
  topography: "Topography",
  level: "Level",
};

type NumberKey = {
  [Key in keyof VoxelChoices]-?: VoxelChoices[Key] extends number | undefined ? Key : never;
}[keyof VoxelChoices];

/** Ties forms to the project's choices. */
class Choices {
  readonly context: VoxelContext;
  readonly present = computed((): VoxelChoices => this.context.app.bench.project.value.inversion?.voxels ?? {});

  constructor(context: VoxelContext) {
    this.context = context;
  }

  bind<Key extends keyof VoxelChoices>(key: Key): Binding<VoxelChoices[Key]> {
    return {
      get: () => this.present.value[key],
      set: (value, gesture) => this.context.editor.edit(changeVoxels({ [key]: value }), gesture),
    };
  }

  /** Adds a box that may be left empty, and then shows in grey the `usual` value, which reads signals. */
  optional(
    form: Form,
    label: string,
    key: NumberKey,
    usual: () => number | undefined,
    isShown = (): boolean => true,
  ): Form {
    const binding = emptyIfAbsent(this.bind(key));
    const hint = (): string => {
      const value = usual();
      return value === undefined ? "Automatic" : String(Number(value.toPrecision(5)));
    };
    return form.optionalNumber(label, onlyWhen(isShown, binding), hint);
  }
}

function meshPanel(choices: Choices): HTMLElement {
  const { app, editor, run } = choices.context;
  const isDesigned = (): boolean => choices.present.value.mesh === undefined;
  const form = new Form().choice(
    "Mesh",
    orNone(() => true, choices.bind("mesh")),
    () => ({
      "": "Automatic",
      ...fileNames(editor, "voxels"),
    }),
  );
  const chosen = (label: string, key: keyof VoxelLayout["chosen"], isShown = isDesigned): Form =>
    choices.optional(form, label, key, () => run.overview.value?.layout.chosen[key], isShown);
  chosen("Cell size, m", "cellSize");
  chosen("Depth, m", "depth").explain("Of the mesh's bottom, below the lowest ground");
  chosen("Padding, cells", "padding").explain("Beyond the stations on each side, for masses just outside the survey");
  const { get, set } = choices.bind("ground");
  const ground = (): GroundName => get() ?? run.overview.value?.layout.ground ?? "stations";
  form
    .choice("Ground", { get: ground, set }, () => GROUND_LABELS)
    .explain("What the ground follows. Cells above it are air, and stay empty");
  choices
    .optional(
      form,
      "Sensor height, m",
      "sensorHeight",
      () => 0,
      () => ground() === "stations",
    )
    .explain("Of the stations above the ground, as in an airborne survey");
  chosen("Ground level, m", "groundLevel", () => ground() === "level");
  return panel("Voxel mesh", [
    form.element,
    shownWhen(
      wideButton("Open a UBC mesh…", () => pickFiles(app)),
      isDesigned,
    ),
  ]);
}

function addBounds(form: Form, choices: Choices, isMagnetic: boolean): void {
  const key = boundsKey(isMagnetic);
  const { get, set } = choices.bind(key);
  const { unit } = PROPERTIES[isMagnetic ? "susceptibility" : "density"];
  const bounds = (): readonly [number, number] => get() ?? USUAL_BOUNDS[key];
  for (const [end, label] of ["Lower", "Upper"].entries()) {
    const binding: Binding<number> = {
      get: () => bounds()[end],
      set: (value, gesture) => set(end ? [bounds()[0], value] : [value, bounds()[1]], gesture),
    };
    form
      .number(
        `${label}, ${unit}`,
        onlyWhen(() => choices.context.editor.isMagnetic.value === isMagnetic, binding),
      )
      .explain("No cell goes past it. A compact model gathers at its bounds, so give those of the expected rock");
  }
}

function boundsPanel(choices: Choices): HTMLElement {
  const form = new Form();
  for (const isMagnetic of [false, true]) addBounds(form, choices, isMagnetic);
  return panel("Bounds", [form.element]);
}

function addPrior(form: Form, choices: Choices): void {
  const { app, editor } = choices.context;
  const { get, set } = choices.bind("prior");
  const keyOf = ({ data, source }: PriorChoice): string => JSON.stringify({ data, source });
  const present = (): string => {
    const prior = get();
    return prior ? keyOf({ data: prior.data, source: priorSource(app.bench.project.value, prior)?.id }) : "";
  };
  const options = (): Record<string, string> => {
    const imports = editor.study.value?.imports ?? [];
    const listed = editor.data.value.flatMap((entry) => {
      if (entry.kind !== "voxels" || !entry.range) return [];
      const sources = imports.filter(({ data }) => data === entry.id);
      const isFileOffered = sources.length === 0 || present() === keyOf({ data: entry.id });
      return [
        ...sources.map(({ id, data, name }) => [keyOf({ data, source: id }), name]),
        ...(isFileOffered ? [[keyOf({ data: entry.id }), entry.name]] : []),
      ];
    });
    return { "": "None", ...Object.fromEntries(listed) };
  };
  form
    .choice("Prior", { get: present, set: (key, gesture) => set(key ? JSON.parse(key) : undefined, gesture) }, options)
    .explain("A voxel model to start from, with its edits. Its field is not taken off the data");
}

function modelPanel(choices: Choices): HTMLElement {
  const form = new Form();
  const { get, set } = choices.bind("norm");
  const norm = (): number => get() ?? USUAL_NORM;
  form
    .number("Norm", { get: norm, set }, { min: 0, max: 2, step: 0.1, slider: true })
    .explain("From 0, which gives compact bodies with sharp edges, to 2, which gives a smooth model");
  choices
    .optional(form, "Depth weighting", "depthExponent", () => undefined)
    .explain("The power of depth that makes up for the weak field of deep cells. More puts the bodies deeper");
  addPrior(form, choices);
  return panel("Model", [form.element, note("Norm 0 is compact, and 2 smooth.")]);
}

function solverPanel(choices: Choices): HTMLElement {
  const form = new Form().choice(
    "Solver",
    orNone(() => true, choices.bind("solver")),
    () => ({
      "": "Automatic",
      ...SOLVER_LABELS,
    }),
  );
  choices
    .optional(form, "Rank", "rank", () => undefined)
    .explain("Singular values a pass. More fit finer detail, in more time");
  choices.optional(form, "Pass limit", "mostPasses", () => undefined);
  return panel("Solver settings", [form.withShortLabels().element]);
}

export function voxelPanels(context: VoxelContext): HTMLElement[] {
  const choices = new Choices(context);
  return [meshPanel(choices), boundsPanel(choices), modelPanel(choices), solverPanel(choices)];
}
