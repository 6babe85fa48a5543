import { computed, type ReadonlySignal } from "@preact/signals-core";
import type { GridNodes } from "../../data/grid.ts";
import type { Tesseroids } from "../../data/spherical-sources.ts";
import type { Task } from "../../numerics/task.ts";
import type { DataEntry } from "../entry-types.ts";
import { type PlaneProjection, StudyFrame } from "../study/frame.ts";
import type { ComparedField } from "../study/misfit.ts";
import { loadProjection } from "../study/projection.ts";
import {
  type GroundRequest,
  groundRequest,
  type StudyRequest,
  type StudyTerms,
  studyRequest,
  studySetting,
} from "../study/request.ts";
import { type Ground, type ResolvedLayer, resolveLayers } from "../study/resolve-layers.ts";
import type {
  AmbientField,
  ExportedFile,
  Fit,
  FitChoice,
  Observation,
  Solid,
  Solution,
  StudyExport,
} from "../study/results.ts";
import { previewsInPlane } from "../study/sphere.ts";
import { tesseroidsInPlane } from "../study/spherical-data.ts";
import type { Workbench } from "../workbench.ts";
import { Query } from "./query.ts";
import { sameInput } from "./same-input.ts";
import { type Curving, followCurvature } from "./study-curvature.ts";

/** An observed and a computed field that were made on the same terms. The arrays hold one value a station. */
export interface Comparison extends Omit<Solution, "maps"> {
  readonly request: StudyRequest;
  readonly observation: Observation;
  readonly observed: Float64Array;
  /** For maps and profiles, on nodes that are positions; NaN in gaps. */
  readonly maps: { readonly nodes: GridNodes } & Readonly<Record<ComparedField, Float64Array>>;
}

/** Above this many stations, a slow change is first shown at a share of them. */
const PREVIEW_FROM = 8000;
const SLOW_SECONDS = 0.15;

/** Keeps its object for as long as that says the same. */
function steady<Value>(read: () => Value): ReadonlySignal<Value> {
  let held: Value;
  return computed(() => {
    const value = read();
    if (!sameInput(value, held)) held = value;
    return held;
  });
}

function current<Input, Output>(query: Query<Input, Output>): ReadonlySignal<Output | undefined> {
  return computed(() => (query.isCurrent.value ? query.answer.value?.output : undefined));
}

/** The study's observations, its sources' field and their misfit. */
export class StudyEvaluation {
  /** A local frame knows its degrees once its projection has loaded. */
  readonly frame: ReadonlySignal<StudyFrame | undefined>;
  /** On the present study's cells. */
  readonly ground: ReadonlySignal<Ground | undefined>;
  /** All layers on the present cells, in the study's order. They follow an edit at once. */
  readonly layers: ReadonlySignal<readonly ResolvedLayer[]>;
  /** The numbers of the imports, by the id of their entry. */
  readonly solids: ReadonlySignal<Readonly<Record<string, Solid>>>;
  /** Absent while it is being made, and if that fails. */
  readonly observation: ReadonlySignal<Observation | undefined>;
  /** Of a magnetic study. */
  readonly ambient: ReadonlySignal<AmbientField | undefined>;
  /** The latest, which stays while the next is computed. */
  readonly comparison: ReadonlySignal<Comparison | undefined>;
  readonly switchObstacle: Curving["switchObstacle"];
  readonly curvature: Curving["curvature"];
  readonly isCurvatureCurrent: ReadonlySignal<boolean>;
  readonly curvatureHint: Curving["curvatureHint"];
  /** Whether the comparison is the final one for the present study. */
  readonly isCurrent: ReadonlySignal<boolean>;
  /** Whether work for the present study failed or was cancelled. */
  readonly isStalled: ReadonlySignal<boolean>;
  readonly #bench: Workbench;
  readonly #queries: readonly Pick<Query<never, never>, "retry" | "isStalled">[];

  /** @param isWanted - nothing is computed while this reads false */
  constructor(bench: Workbench, isWanted: () => boolean) {
    const { project, compute, activities, engineChoice } = bench;
    this.#bench = bench;
    const study = computed(() => project.value.study);
    const request = computed(() => (isWanted() ? studyRequest(project.value) : undefined));

    const projection = new Query<string, PlaneProjection>(activities, {
      label: "Reading the coordinate system",
      input: () => study.value?.crs,
      run: loadProjection,
    });
    const presentProjection = current(projection);
    const plane = steady(() => {
      const setting = study.value && studySetting(project.value, study.value);
      return setting && { geometry: setting.geometry, radius: setting.radius };
    });
    this.frame = computed(
      () => plane.value && new StudyFrame(plane.value.geometry, plane.value.radius, presentProjection.value),
    );

    const ground = new Query<GroundRequest, Ground>(activities, {
      label: "Reading the topography",
      input: () => (study.value && isWanted() ? groundRequest(project.value, study.value) : undefined),
      cacheSize: 2,
      run: (input, task) => compute.run("studyGround", input, task),
    });
    this.ground = current(ground);
    const specs = computed(() => study.value?.layers ?? []);
    this.layers = computed(() => (this.ground.value ? resolveLayers(specs.value, this.ground.value) : []));

    const solids = new Query<readonly DataEntry[], Record<string, Solid | Tesseroids>>(activities, {
      label: "Reading the imported models",
      input: () => request.value?.solids,
      run: async (entries, task) => (entries.length > 0 ? compute.run("studySolids", entries, task) : {}),
    });
    this.solids = computed(() => {
      const listed = Object.entries(solids.answer.value?.output ?? {}).flatMap(([id, solid]): [string, Solid][] => {
        if (solid.kind !== "tesseroids") return [[id, solid]];
        return this.frame.value ? [[id, tesseroidsInPlane(solid, this.frame.value)]] : [];
      });
      return Object.fromEntries(listed);
    });

    const observed = new Query<StudyTerms, Observation>(activities, {
      label: "Computing the observed field",
      input: () => request.value?.terms,
      cacheSize: 4,
      run: (input, task) => compute.run("observe", input, task),
    });
    const observation = current(observed);
    this.observation = observation;
    this.ambient = computed(() => observation.value?.ambient);

    let lastSeconds = 0;
    /** Whether a preview is being made exact on the sphere. That is slow, so it gives way to the next edit. */
    let isRefining = false;
    const solved = new Query<{ request: StudyRequest; engine: string }, Solution>(activities, {
      label: "Computing the sources",
      input: () => {
        // The answer for other terms may still be up when the request changes.
        const isObserved = observation.value && sameInput(observed.answer.value?.input, request.value?.terms);
        const engine = engineChoice.value;
        return request.value && engine && isObserved && this.ground.value
          ? { request: request.value, engine }
          : undefined;
      },
      coalesce: (previous, next) =>
        !isRefining && sameInput(previous.request.terms, next.request.terms) && previous.engine === next.engine,
      cacheSize: 8,
      run: async (input, task, preview) => {
        const isMany = (observation.peek()?.values.length ?? 0) > PREVIEW_FROM;
        const isInPlane = previewsInPlane(input.request.terms);
        isRefining = false;
        if ((isMany || isInPlane) && lastSeconds > SLOW_SECONDS) {
          const rough = await compute.run("solveStudy", { ...input.request, isPreview: true }, task);
          // In a drag the next position is already waiting, and the whole would only delay it.
          if (!rough.isPreview) return rough;
          preview(rough);
          await new Promise((resolve) => setTimeout(resolve, 60));
          if (!sameInput(input.request, request.peek())) return undefined;
          isRefining = isInPlane;
        }
        const solution = await compute.run("solveStudy", input.request, task);
        lastSeconds = Math.max(solution.timing.seconds, lastSeconds / 2);
        return solution;
      },
    });

    let latest: Comparison | undefined;
    this.comparison = computed(() => {
      const [seen, answer] = [observed.answer.value, solved.answer.value];
      if (!study.value) latest = undefined;
      else if (seen && answer && sameInput(seen.input, answer.input.request.terms)) {
        const { map, values, warnings } = seen.output;
        latest = {
          ...answer.output,
          request: answer.input.request,
          observation: seen.output,
          observed: values,
          maps: { ...answer.output.maps, nodes: map.nodes, observed: map.values },
          warnings: [...warnings, ...answer.output.warnings],
        };
      }
      return latest;
    });

    const curving = followCurvature(bench, request, this.frame, solved.isCurrent);
    this.switchObstacle = curving.switchObstacle;
    this.curvature = curving.curvature;
    this.isCurvatureCurrent = curving.difference.isCurrent;
    this.curvatureHint = curving.curvatureHint;

    this.#queries = [projection, ground, solids, observed, solved, curving.difference];
    this.isCurrent = solved.isCurrent;
    this.isStalled = computed(() => this.#queries.some(({ isStalled }) => isStalled.value));
  }

  retry(): void {
    for (const query of this.#queries) query.retry();
  }

  /** Changes nothing: `applyFit` does. A refusal is reported, and resolves to `undefined` as a cancellation does. */
  fit(choice: FitChoice): Promise<Fit | undefined> {
    return this.#ask("Fitting", (request, task) => this.#bench.compute.run("fitStudy", { request, choice }, task));
  }

  /** In f64, whichever the engine. */
  export(choice: StudyExport): Promise<ExportedFile[] | undefined> {
    return this.#ask("Exporting", (request, task) => this.#bench.compute.run("exportStudy", { request, choice }, task));
  }

  async #ask<Output>(
    label: string,
    work: (request: StudyRequest, task: Task) => Promise<Output>,
  ): Promise<Output | undefined> {
    const request = studyRequest(this.#bench.project.peek());
    return request && this.#bench.activities.run(label, (task) => work(request, task));
  }
}
