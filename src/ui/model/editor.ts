import { computed, effect, signal } from "@preact/signals-core";
import type { Region } from "../../data/grid.ts";
import { isEarth } from "../../geodesy/ellipsoid.ts";
import { changeProperty } from "../../project/edits.ts";
import { StudyEvaluation } from "../../project/evaluation/study-evaluation.ts";
import type { Place } from "../../project/geography.ts";
import type { Edit } from "../../project/project.ts";
import { createLayers, type LayerSpec, type PropertyName } from "../../project/study/layers.ts";
import type { SculptTarget } from "../../project/study/sculpt.ts";
import { createStudy, FlatFrame, regrid, studyNodes } from "../../project/study/study.ts";
import type { App } from "../app.ts";

export const TOOLS = {
  section: { label: "Section line", icon: "line", hint: "Drag on a map to draw the section." },
  brush: { label: "Brush", icon: "brush", hint: "Drag on a map to paint. Shift reverses." },
} as const;

export const BRUSH_MODES = {
  lower: { label: "Lower", sign: -1 },
  raise: { label: "Raise", sign: 1 },
  erase: { label: "Erase", sign: 0 },
} as const;

/** Strokes whose delay to the screen is kept in the performance timeline. */
const MAX_MEASURES = 1000;

/** What the parts of the Model workspace share: the study, its results, the selection and the tools. */
export class Editor {
  readonly app: App;
  readonly evaluation: StudyEvaluation;
  readonly study = computed(() => this.app.bench.project.value.study);
  readonly #region = computed(() => this.study.value?.region);
  readonly #cellSize = computed(() => this.study.value?.cellSize);
  readonly #geometry = computed(
    () => this.#region.value && { region: this.#region.value, cellSize: this.#cellSize.value ?? 0 },
  );
  readonly nodes = computed(() => this.#geometry.value && studyNodes(this.#geometry.value));
  readonly #radius = computed(() => this.app.bench.model.value?.radius);
  readonly frame = computed(() => {
    const [geometry, radius] = [this.#geometry.value, this.#radius.value];
    return geometry && radius ? new FlatFrame(geometry, radius) : undefined;
  });

  readonly selectedId = signal<number>();
  readonly layer = computed(() => {
    const layers = this.study.value?.layers;
    return layers?.find(({ id }) => id === this.selectedId.value) ?? layers?.at(-1);
  });
  readonly tool = signal<keyof typeof TOOLS>("section");
  readonly brush = {
    property: signal<PropertyName>("bottom"),
    mode: signal<keyof typeof BRUSH_MODES>("lower"),
    /** km */
    radius: signal(100),
    /** What one stroke adds, by the property's unit. */
    metres: signal(3000),
    density: signal(50),
  };
  /** Of a drag in the section, km. */
  readonly reach = { along: signal(100), across: signal(100) };
  /** Under the pointer, on a map or in the section. */
  readonly cursor = signal<Place>();

  /** Changes with anything but painting. Scales hold while it does, so that a stroke's effect can be seen. */
  readonly baseline = computed(() => {
    const { request, observation } = this.evaluation.comparison.value ?? {};
    return JSON.stringify([request, observation?.conventions, this.study.value?.offset], (key, value) =>
      key === "painted" || key === "name" ? undefined : value,
    );
  });

  readonly #editTimes = new WeakMap<Float32Array, number>();
  #measures = 0;

  constructor(app: App) {
    this.app = app;
    this.evaluation = new StudyEvaluation(app.bench, () => app.workspace.value === "model");
    const hasFrame = computed(() => this.frame.value !== undefined);
    effect(() => {
      // The tools are sized anew for each region.
      const cells = this.#region.value && hasFrame.value && this.frame.peek()?.cells;
      if (!cells) return;
      const kilometres = (metres: number): number => Number((metres / 1000).toPrecision(2));
      const [width, height] = [cells.columns * cells.stepX, cells.rows * cells.stepY];
      this.brush.radius.value = kilometres(Math.min(width, height) / 6);
      this.reach.along.value = kilometres(width * 0.27);
      this.reach.across.value = kilometres(height * 0.9);
    });
  }

  /** A refused edit is reported, and changes nothing. */
  apply(edit: Edit, gesture?: object): void {
    try {
      this.app.bench.history.apply(edit, gesture);
      this.app.notices.withdraw(this);
    } catch (error) {
      this.app.notices.error(error, this);
    }
  }

  /** Starts a study, or moves the present one. */
  setRegion(region: Region, cellSize?: number): void {
    const model = this.app.bench.model.value;
    const presets = model && isEarth(model) ? (["terrain", "water", "moho"] as const) : (["moho"] as const);
    this.apply((project) => ({
      ...project,
      study: project.study ? regrid(project.study, region, cellSize) : createStudy(region, createLayers(presets)),
    }));
  }

  /** A property as it is when a stroke begins. */
  target(layer: LayerSpec | undefined, property: PropertyName): SculptTarget | undefined {
    const [study, topography] = [this.study.value, this.evaluation.topography.value];
    return study && layer && topography && { layer, property, topography, ceiling: study.height };
  }

  /** Sets what a stroke has painted so far. All calls with one target undo together. */
  paint(target: SculptTarget, painted: Float32Array | undefined, cause: Event): void {
    if (painted) this.#editTimes.set(painted, cause.timeStamp);
    this.apply(changeProperty(target.layer.id, target.property, { painted }), target);
  }

  /** Records the delay from a pointer's move to the drawing of the field that it caused. */
  noteDrawn(layers: readonly LayerSpec[]): void {
    for (const { painted } of layers.flatMap(({ top, bottom, density }) => [top, bottom, density])) {
      const start = painted && this.#editTimes.get(painted);
      if (!painted || start === undefined) continue;
      this.#editTimes.delete(painted);
      if (++this.#measures % MAX_MEASURES === 0) performance.clearMeasures("drag-to-redraw");
      performance.measure("drag-to-redraw", { start });
    }
  }
}
