import { batch, computed, effect, type ReadonlySignal, signal } from "@preact/signals-core";
import type { Shape } from "../../data/shapes.ts";
import { StudyEvaluation } from "../../project/evaluation/study-evaluation.ts";
import type { Edit, Project } from "../../project/project.ts";
import { createBody } from "../../project/study/bodies.ts";
import { fitsFlatFrame } from "../../project/study/cells.ts";
import { addSource, changeProperty } from "../../project/study/edits.ts";
import { circlesGlobe, type Position, type StudyFrame } from "../../project/study/frame.ts";
import { type LayerSpec, PROPERTIES, PROPERTY_NAMES, type PropertyName } from "../../project/study/layers.ts";
import { isMagneticStudy } from "../../project/study/request.ts";
import { type SculptTarget, sculptTarget } from "../../project/study/sculpt.ts";
import { isBody, isLayer, type SourceSpec, studySources } from "../../project/study/study.ts";
import type { App } from "../app.ts";
import { labelsOf } from "../widgets/form.ts";

export const TOOLS = {
  move: { label: "Move", icon: "move", hint: "Drag a body, a vertex or a surface." },
  section: { label: "Section line", icon: "line", hint: "Drag on a map to draw the section." },
  polygon: { label: "Polygon", icon: "polygon", hint: "Click the corners, on a map or in the section. Enter closes." },
  brush: { label: "Brush", icon: "brush", hint: "Drag on a map to paint. Shift reverses." },
} as const;

export const BRUSH_MODES = {
  lower: { label: "Lower", sign: -1 },
  raise: { label: "Raise", sign: 1 },
  erase: { label: "Erase", sign: 0 },
} as const;

/** What the inspector can show. A number is the index of a processing step. */
export type Subject =
  | "observations"
  | "ambient"
  | "region"
  | "geometry"
  | "view"
  | "conventions"
  | "source"
  | "fit"
  | `file ${string}`
  | number;

/** Degrees of arc that the brush and a drag in the section reach at first, on a globe. */
const TOOL_ARC = 9;

/** Strokes whose delay to the screen is kept in the performance timeline. */
const MAX_MEASURES = 1000;

/** What the parts of the Model workspace share: the study, its results, the selection and the tools. */
export class Editor {
  readonly app: App;
  readonly evaluation: StudyEvaluation;
  readonly study = computed(() => this.app.bench.project.value.study);
  readonly data = computed(() => this.app.bench.project.value.data);
  readonly frame: ReadonlySignal<StudyFrame | undefined>;
  readonly nodes = computed(() => this.frame.value?.nodes);
  readonly sources = computed(() => (this.study.value ? studySources(this.study.value) : []));
  readonly isMagnetic = computed(() => !!this.study.value && isMagneticStudy(this.study.value));
  /** No flat frame holds the region, so globes take the place of the maps. */
  readonly needsGlobe = computed(() => !!this.study.value && !fitsFlatFrame(this.study.value));
  readonly isWholeGlobe = computed(() => {
    const study = this.study.value;
    return !!study && circlesGlobe(study) && study.region.north - study.region.south === 180;
  });
  /** Of what the brush can paint. */
  readonly propertyLabels = computed((): Partial<Record<PropertyName, string>> => {
    const { susceptibility, ...ofGravity } = labelsOf(PROPERTIES);
    return {
      ...ofGravity,
      ...(this.study.value?.reference && { density: "Density" }),
      ...(!this.needsGlobe.value && { susceptibility }),
    };
  });
  readonly survey = computed(() => {
    const observed = this.study.value?.observed;
    return observed?.kind === "survey" ? observed : undefined;
  });

  readonly #asked = signal<Subject>("source");
  /** What was asked for, or the observations where that is gone. */
  readonly subject = computed((): Subject => {
    const asked = this.#asked.value;
    return this.#exists(asked) ? asked : "observations";
  });
  readonly #sourceId = signal<number>();
  /** The one that the tools work on, whatever the inspector shows. */
  readonly source = computed(
    () => this.sources.value.find(({ id }) => id === this.#sourceId.value) ?? this.sources.value.at(-1),
  );
  readonly layer = this.sourceIf(isLayer);
  readonly body = this.sourceIf(isBody);
  /** The index of a corner of the selected polygon. */
  readonly vertex = signal<number>();

  readonly view = signal<"maps" | "block">("maps");
  readonly tool = signal<keyof typeof TOOLS>("move");
  readonly brush = {
    property: signal<PropertyName>("bottom"),
    mode: signal<keyof typeof BRUSH_MODES>("lower"),
    /** km */
    radius: signal(100),
    /** What one stroke adds, by the property's unit. */
    metres: signal(3000),
    density: signal(50),
    susceptibility: signal(0.005),
  };
  /** Of a drag in the section, km. */
  readonly reach = { along: signal(100), across: signal(100) };
  /** Under the pointer, on a map or in the section. */
  readonly cursor = signal<Position>();

  /** Changes with anything but painting and reshaping. Scales hold while it does, so that a drag's effect can be seen. */
  readonly baseline = computed(() =>
    JSON.stringify(this.evaluation.comparison.value?.request, (key, value) =>
      ["painted", "shape", "name", "colour"].includes(key) ? undefined : value,
    ),
  );

  readonly #editTimes = new WeakMap<Float32Array, number>();
  #measures = 0;

  /** @param isOnScreen - the study is evaluated only while this reads true */
  constructor(app: App, isOnScreen = () => app.workspace.value === "model" && !app.bench.project.value.showsBody) {
    this.app = app;
    const isShown = computed(isOnScreen);
    this.evaluation = new StudyEvaluation(app.bench, () => isShown.value);
    this.frame = this.evaluation.frame;
    const span = (from: "west" | "south", to: "east" | "north"): ReadonlySignal<number> =>
      computed(() => (this.frame.value ? this.frame.value.bounds[to] - this.frame.value.bounds[from] : 0));
    const spans = [span("west", "east"), span("south", "north")];
    effect(() => {
      // The tools are sized anew for each region.
      const [width, height] = spans.map(({ value }) => value);
      if (!width) return;
      const kilometres = (metres: number): number => Number((metres / 1000).toPrecision(2));
      const most = this.needsGlobe.value ? TOOL_ARC * (this.frame.peek()?.metresPerDegree ?? 0) : Infinity;
      this.brush.radius.value = kilometres(Math.min(width / 6, height / 6, most));
      this.brush.metres.value = Math.min(3000, Number((width / 100).toPrecision(1)));
      this.reach.along.value = kilometres(Math.min(width * 0.27, most));
      this.reach.across.value = kilometres(Math.min(height * 0.9, most));
    });
  }

  /** The selected source, while it is of one kind. */
  sourceIf<Kind extends SourceSpec>(isKind: (source: SourceSpec) => source is Kind): ReadonlySignal<Kind | undefined> {
    return computed(() => (this.source.value && isKind(this.source.value) ? this.source.value : undefined));
  }

  #exists(subject: Subject): boolean {
    if (typeof subject === "number") return !!this.survey.value?.steps[subject];
    if (subject.startsWith("file ")) return this.data.value.some(({ id }) => subject === `file ${id}`);
    return subject === "source" ? !!this.source.value : subject !== "ambient" || this.isMagnetic.value;
  }

  inspect(subject: Subject): void {
    this.#asked.value = subject;
  }

  /** Without an id, the last source. */
  selectSource(id?: number): void {
    batch(() => {
      if (id !== this.source.peek()?.id) this.vertex.value = undefined;
      this.#sourceId.value = id;
      this.inspect("source");
    });
  }

  /** A refused edit is reported, and changes nothing. Returns whether it was made. */
  apply(edit: Edit, gesture?: object): boolean {
    try {
      this.app.bench.history.apply(edit, gesture);
      this.app.notices.withdraw(this);
      return true;
    } catch (error) {
      this.app.notices.error(error, this);
      return false;
    }
  }

  /** For a form, which shows a refusal itself. */
  readonly edit = (edit: Edit, gesture?: object): void => this.app.bench.history.apply(edit, gesture);

  /** Makes an edit that takes time to prepare. Resolves to whether it was made. */
  async prepare(edit: (project: Project) => Promise<Edit>): Promise<boolean> {
    const { activities, project } = this.app.bench;
    const prepared = await activities.run("Setting up the study", () => edit(project.peek()));
    return prepared !== undefined && this.apply(prepared);
  }

  /** Adds a source and selects it. */
  add(source: SourceSpec, gesture?: object): void {
    batch(() => this.apply(addSource(source), gesture) && this.selectSource(source.id));
  }

  addBody(shape: Shape, gesture?: object): void {
    this.add(createBody(shape, this.sources.peek()), gesture);
  }

  /** A property as it is when a stroke begins. */
  target(layer: LayerSpec | undefined, property: PropertyName): SculptTarget | undefined {
    const [study, ground] = [this.study.value, this.evaluation.ground.value];
    return study && layer && ground && sculptTarget(study, ground, layer.id, property);
  }

  /** Sets what a stroke has painted so far. All calls with one target undo together. */
  paint(target: SculptTarget, painted: Float32Array | undefined, cause: Event): void {
    if (painted) this.#editTimes.set(painted, cause.timeStamp);
    this.apply(changeProperty(target.layer.id, target.property, { painted }), target);
  }

  /** Records the delay from a pointer's move to the drawing of the field that it caused. */
  noteDrawn(layers: readonly LayerSpec[]): void {
    for (const { painted } of layers.flatMap((layer) => PROPERTY_NAMES.map((name) => layer[name]))) {
      const start = painted && this.#editTimes.get(painted);
      if (!painted || start === undefined) continue;
      this.#editTimes.delete(painted);
      if (++this.#measures % MAX_MEASURES === 0) performance.clearMeasures("drag-to-redraw");
      performance.measure("drag-to-redraw", { start });
    }
  }
}
