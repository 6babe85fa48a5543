import { computed, signal } from "@preact/signals-core";
import type { FieldResult } from "../../data/field.ts";
import type { GridNodes } from "../../data/grid.ts";
import type { FieldPicture, FieldRequest } from "../compute/field-jobs.ts";
import type { Place } from "../geography.ts";
import { bandInModel, modelReference } from "../project.ts";
import type { Workbench } from "../workbench.ts";
import { type Answer, Query } from "./query.ts";
import { sameInput } from "./same-input.ts";
import { detailNodes, globalNodes, globalStep, type Viewport } from "./view-grid.ts";

/** Rows times degree squared above which a picture takes long enough to deserve a coarse one first. */
const PREVIEW_WORK = 2e8;
const PREVIEW_STEP = 2;

interface PictureInput {
  readonly request: FieldRequest;
  readonly nodes: GridNodes;
  readonly engine: string;
}

export type PictureAnswer = Answer<PictureInput, FieldPicture>;

interface PointInput {
  readonly request: FieldRequest;
  readonly place: Place;
}

/** The active model's field: over the whole globe, more finely in the view, and at points. */
export class FieldEvaluation {
  /** Set by the view when it comes to rest. While there is none, no picture is computed. */
  readonly viewport = signal<Viewport>();
  readonly request;
  readonly whole: Query<PictureInput, FieldPicture>;
  readonly detail: Query<PictureInput, FieldPicture>;
  /** The finer picture, unless it is of other settings than the whole. */
  readonly matchingDetail;
  readonly #bench: Workbench;

  constructor(bench: Workbench) {
    const { compute, activities } = bench;
    this.#bench = bench;
    const field = computed(() => bench.project.value.field);
    this.request = computed((): FieldRequest | undefined => {
      const model = bench.model.value;
      if (!model) return undefined;
      // A model of unknown tide system cannot be converted to another.
      const tideSystem = model.tideSystem && field.value.tideSystem;
      return {
        model: modelReference(model),
        settings: { ...field.value, ...bandInModel(field.value, model), tideSystem },
      };
    });

    const onNodes = (choose: (maxDegree: number) => GridNodes | undefined): PictureInput | undefined => {
      const [request, engine] = [this.request.value, bench.engineChoice.value];
      const nodes = request && choose(request.settings.maxDegree ?? 0);
      return request && nodes && engine ? { request, nodes, engine } : undefined;
    };
    this.whole = new Query(activities, {
      label: "Computing the field",
      input: () => this.viewport.value && onNodes((maxDegree) => globalNodes(globalStep(maxDegree))),
      cacheSize: 6,
      async run({ request, nodes }, task, preview) {
        const isSlow = nodes.rows * (request.settings.maxDegree ?? 0) ** 2 > PREVIEW_WORK;
        if (isSlow) preview(await compute.run("picture", { ...request, nodes: globalNodes(PREVIEW_STEP) }, task));
        return compute.run("picture", { ...request, nodes }, task);
      },
    });
    this.detail = new Query(activities, {
      label: "Refining the view",
      input: () => {
        const viewport = this.viewport.value;
        return viewport && this.whole.isCurrent.value
          ? onNodes((maxDegree) => detailNodes(viewport, maxDegree))
          : undefined;
      },
      cacheSize: 4,
      run: ({ request, nodes }, task) => compute.run("picture", { ...request, nodes }, task),
    });
    this.matchingDetail = computed((): PictureAnswer | undefined => {
      const [detail, whole, viewport] = [this.detail.answer.value, this.whole.answer.value, this.viewport.value];
      const isWanted = viewport && detail && detailNodes(viewport, detail.input.request.settings.maxDegree ?? 0);
      return isWanted && sameInput(detail.input.request, whole?.input.request) ? detail : undefined;
    });
  }

  /** Follows a place with f64 values: of the functional that is shown, unless others are named. */
  atPlace(place: () => Place | undefined, functionals?: string[]): Query<PointInput, FieldResult> {
    return new Query(this.#bench.activities, {
      label: "Computing a point",
      input: () => {
        const [request, at] = [this.whole.answer.value?.input.request, place()];
        return request && at && { request, place: at };
      },
      run: ({ request, place }, task) =>
        this.#bench.compute.run("pointValues", { ...request, place, functionals }, task),
    });
  }
}
