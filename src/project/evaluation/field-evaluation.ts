import { computed, signal } from "@preact/signals-core";
import type { FieldResult } from "../../data/field.ts";
import type { GridNodes } from "../../data/grid.ts";
import type { FieldPicture, FieldRequest } from "../compute/field-jobs.ts";
import { fieldChoices, fieldRequest, gridRequest } from "../field-choices.ts";
import type { Place } from "../geography.ts";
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
  readonly functionals?: readonly string[];
}

/** Pictures that differ only in their dates are left to finish, so that a time slider shows them as it goes. */
function timeless({ request, ...rest }: PictureInput): PictureInput {
  return { ...rest, request: { ...request, settings: { ...request.settings, epoch: 0, minusEpoch: 0 } } };
}

/** The active model's field, or a geographic grid in its place: over the whole globe, more finely in the view, and at points. */
export class FieldEvaluation {
  /** Set by the view when it comes to rest. While there is none, no picture is computed. */
  readonly viewport = signal<Viewport>();
  readonly choices;
  readonly request;
  readonly whole: Query<PictureInput, FieldPicture>;
  readonly detail: Query<PictureInput, FieldPicture>;
  /** The finer picture, unless it is of other settings than the whole. */
  readonly matchingDetail;
  readonly #bench: Workbench;

  constructor(bench: Workbench) {
    const { compute, activities } = bench;
    this.#bench = bench;
    this.choices = computed(() => fieldChoices(bench.project.value));
    this.request = computed(() => this.choices.value && fieldRequest(bench.project.value, this.choices.value));

    const onNodes = (choose: (maxDegree: number) => GridNodes | undefined): PictureInput | undefined => {
      const [request, engine] = [this.request.value, bench.engineChoice.value];
      const nodes = request && choose(request.settings.maxDegree ?? 0);
      return request && nodes && engine ? { request, nodes, engine } : undefined;
    };
    const ofGrid = computed((): PictureInput | undefined => {
      const data = bench.shownData.value;
      if (data?.kind !== "grid" || data.frame !== "geographic") return undefined;
      const { extent, stepX, stepY, columns, rows } = data;
      const nodes = { west: extent.west, south: extent.south, stepX, stepY, columns, rows };
      return { request: gridRequest(data), nodes, engine: "none" };
    });
    this.whole = new Query(activities, {
      label: "Computing the field",
      input: () => ofGrid.value ?? (this.viewport.value && onNodes((maxDegree) => globalNodes(globalStep(maxDegree)))),
      cacheSize: 6,
      coalesce: (previous, next) => sameInput(timeless(previous), timeless(next)),
      async run({ request, nodes }, task, preview) {
        if (request.model.kind === "grid") return compute.run("gridPicture", request, task);
        const isSlow = nodes.rows * (request.settings.maxDegree ?? 0) ** 2 > PREVIEW_WORK;
        if (isSlow) preview(await compute.run("picture", { ...request, nodes: globalNodes(PREVIEW_STEP) }, task));
        return compute.run("picture", { ...request, nodes }, task);
      },
    });
    this.detail = new Query(activities, {
      label: "Refining the view",
      input: () => {
        const viewport = this.viewport.value;
        return viewport && !ofGrid.value && this.whole.isCurrent.value
          ? onNodes((maxDegree) => detailNodes(viewport, maxDegree))
          : undefined;
      },
      cacheSize: 4,
      run: ({ request, nodes }, task) => compute.run("picture", { ...request, nodes, repeated: true }, task),
    });
    this.matchingDetail = computed((): PictureAnswer | undefined => {
      const [detail, whole, viewport] = [this.detail.answer.value, this.whole.answer.value, this.viewport.value];
      const isWanted = viewport && detail && detailNodes(viewport, detail.input.request.settings.maxDegree ?? 0);
      return isWanted && sameInput(detail.input.request, whole?.input.request) ? detail : undefined;
    });
  }

  /** Follows a place with f64 values: of the functional that is shown, unless others are named. */
  atPlace(
    place: () => Place | undefined,
    functionals?: (request: FieldRequest) => readonly string[],
  ): Query<PointInput, FieldResult> {
    return new Query<PointInput, FieldResult>(this.#bench.activities, {
      label: "Computing a point",
      input: () => {
        const [request, at] = [this.whole.answer.value?.input.request, place()];
        return request && at && { request, place: at, functionals: functionals?.(request) };
      },
      run: ({ request, ...rest }, task) => this.#bench.compute.run("pointValues", { ...request, ...rest }, task),
    });
  }
}
