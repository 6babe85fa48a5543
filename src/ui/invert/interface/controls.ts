import { computed, type ReadonlySignal, signal } from "@preact/signals-core";
import type { ControlPoint } from "../../../inversion/interface/problem.ts";
import type { StationsEntry } from "../../../project/entry-types.ts";
import type { InterfaceRequest, SurfacePicture } from "../../../project/invert/interface/method.ts";
import { chosenFit, type SurfaceFit, setFit } from "../../../project/invert/interface/settings.ts";
import type { Position } from "../../../project/study/frame.ts";
import { studySetting } from "../../../project/study/request.ts";
import { valueIn } from "../../../project/study/section.ts";
import { count } from "../../format.ts";
import type { MethodContext } from "../method-page.ts";

export type InterfaceContext = MethodContext<InterfaceRequest, SurfacePicture, SurfacePicture>;

/** The chosen surface and its control points, which the table and the map edit. */
export class Controls {
  readonly context: InterfaceContext;
  readonly fit: ReadonlySignal<SurfaceFit | undefined>;
  readonly points = computed(() => this.fit.value?.controls ?? []);
  /** The run's, while that is of the chosen surface on the present cells. */
  readonly fitted: ReadonlySignal<SurfacePicture | undefined>;
  /** That, or else the layer's own. */
  readonly heights: ReadonlySignal<Float64Array | undefined>;
  readonly selected = signal<number>();
  /** Whether a click on the map adds a point. */
  readonly isPlacing = signal(false);

  constructor(context: InterfaceContext) {
    const { app, editor, run } = context;
    this.context = context;
    this.fit = computed(() => chosenFit(app.bench.project.value));
    const onCells = (picture: SurfacePicture | undefined): SurfacePicture | undefined => {
      const { columns = 0, rows = 0 } = editor.nodes.value ?? {};
      return picture?.heights.length === columns * rows ? picture : undefined;
    };
    this.fitted = computed(() => {
      const { request, progress } = run.shown.value ?? {};
      const isChosen = request?.fit.layer === this.fit.value?.layer && request?.fit.side === this.fit.value?.side;
      return isChosen ? onCells(progress?.picture) : undefined;
    });
    // A faulty control point takes the plan away, and the map is needed to mend it.
    let planned: SurfacePicture | undefined;
    this.heights = computed(() => {
      planned = this.fit.value && (run.overview.value?.layout ?? planned);
      return (this.fitted.value ?? onCells(planned))?.heights;
    });
  }

  heightAt(place: Position): number {
    const [frame, heights] = [this.context.editor.frame.value, this.heights.value];
    return frame && heights ? valueIn(frame, frame.nodes, heights, place) : Number.NaN;
  }

  set(controls: readonly ControlPoint[], gesture?: object): void {
    const fit = this.fit.value;
    if (fit)
      this.context.editor.apply(setFit({ ...fit, controls: controls.length > 0 ? controls : undefined }), gesture);
  }

  change(index: number, change: Partial<ControlPoint>, gesture?: object): void {
    this.set(
      this.points.value.map((point, at) => (at === index ? { ...point, ...change } : point)),
      gesture,
    );
  }

  /** It starts on the surface, and is selected. */
  add(place: Position): void {
    this.set([...this.points.value, { ...place, height: Math.round(this.heightAt(place)) || 0 }]);
    this.selected.value = this.points.value.length - 1;
  }

  /** A point of the file takes the place of one that is there already. */
  async addFile(entry: StationsEntry): Promise<void> {
    const { bench, notices } = this.context.app;
    const project = bench.project.value;
    if (!project.study) return;
    const setting = studySetting(project, project.study);
    const file = await bench.activities.run(`Reading ${entry.name}`, (task) =>
      bench.compute.run("readControls", { entry, setting }, task),
    );
    if (!file) return;
    const places = new Set(file.controls.map(({ x, y }) => `${x} ${y}`));
    this.set([...this.points.value.filter(({ x, y }) => !places.has(`${x} ${y}`)), ...file.controls]);
    notices.info(`${entry.name} gives ${count(file.controls.length, "control point")}. ${file.remarks.join(" ")}`);
  }
}
