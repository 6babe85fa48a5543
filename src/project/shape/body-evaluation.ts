import { computed, type ReadonlySignal } from "@preact/signals-core";
import type { Task } from "../../numerics/task.ts";
import type { EngineChoice } from "../compute/session.ts";
import { Query } from "../evaluation/query.ts";
import type { Workbench } from "../workbench.ts";
import { suitsBody, usualSphereRadius } from "./body.ts";
import { sumsKey } from "./parts.ts";
import {
  type BodyRequest,
  bodyRequest,
  type ComparisonRequest,
  otherBody,
  type SeriesRequest,
  seriesRequest,
} from "./request.ts";
import type { BodyExport, BodySurface, DepartureProfile, SphereDeparture, SurfaceDeparture } from "./results.ts";

/** Faces that are computed for the first looks at a body. */
const COARSE_FACES = [400, 5000];

type Asked<Request> = Request & { readonly engine: EngineChoice };
type OnSphere = Asked<ComparisonRequest> & { readonly radius: number };

/** A change of density or spin waits for the sums in hand, which then serve it too. */
function sharesSums(one: Asked<{ body: BodyRequest }>, other: Asked<{ body: BodyRequest }>): boolean {
  return one.engine === other.engine && sumsKey(one.body) === sumsKey(other.body);
}

/** The results for the project's whole body, which follow it while it is wanted. */
export class BodyEvaluation {
  readonly #bench: Workbench;
  readonly request: ReadonlySignal<BodyRequest | undefined>;
  readonly surface: Query<Asked<{ body: BodyRequest }>, BodySurface>;
  readonly onSurface: Query<Asked<ComparisonRequest>, SurfaceDeparture>;
  readonly onSphere: Query<OnSphere, SphereDeparture>;
  readonly profile: Query<Asked<ComparisonRequest>, DepartureProfile>;
  /** The latest result, unless that is of another shape. */
  readonly ownSurface: ReadonlySignal<BodySurface | undefined>;
  /** Why the chosen series cannot be compared. */
  readonly seriesFault: ReadonlySignal<string | undefined>;
  readonly series: ReadonlySignal<SeriesRequest | undefined>;
  /** Of the sphere that is mapped, m. */
  readonly sphereRadius: ReadonlySignal<number | undefined>;

  constructor(bench: Workbench, isWanted: () => boolean) {
    const { project, activities, compute, engineChoice } = bench;
    this.#bench = bench;
    this.request = computed(() => bodyRequest(project.value));
    const asked = computed(() => {
      const [body, engine] = [this.request.value, engineChoice.value];
      return isWanted() && body && engine ? { body, engine } : undefined;
    });
    this.surface = new Query(activities, {
      label: "Summing over the body",
      input: () => asked.value,
      coalesce: sharesSums,
      async run({ body }, task, preview): Promise<BodySurface> {
        for (const most of COARSE_FACES) {
          const coarse = await compute.run("bodySurface", { body, most }, task);
          if (!coarse.isCoarse) return coarse;
          preview(coarse);
        }
        return compute.run("bodySurface", { body }, task);
      },
    });
    this.ownSurface = computed(() => {
      const [answer, body] = [this.surface.answer.value, this.request.value];
      return answer && body && sumsKey(answer.input.body) === sumsKey(body) ? answer.output : undefined;
    });

    const reach = computed(() => this.ownSurface.value?.mass.brillouinRadius);
    const chosen = computed(() => seriesRequest(project.value));
    this.seriesFault = computed(() => {
      const model = chosen.value?.model;
      if (model && bench.missingIds.value.has(model.id)) return `Supply the file of ${model.name} to compare with it.`;
      return model && reach.value && !suitsBody(model, reach.value) ? otherBody(model, reach.value) : undefined;
    });
    this.series = computed(() => (this.seriesFault.value ? undefined : chosen.value));
    this.sphereRadius = computed(
      () => project.value.body?.series?.radius ?? (reach.value && usualSphereRadius(reach.value)),
    );
    // The surface comes first, and its departure shares its sums.
    const compared = computed(() => {
      const [wanted, series, surface] = [asked.value, this.series.value, this.ownSurface.value];
      return wanted && series && surface && !surface.isCoarse ? { ...wanted, series } : undefined;
    });
    const still = computed(
      (): Asked<ComparisonRequest> | undefined =>
        compared.value && { ...compared.value, body: { ...compared.value.body, period: undefined } },
    );
    const comparing = { label: "Comparing the series", input: () => still.value, coalesce: sharesSums };
    this.onSurface = new Query(activities, {
      ...comparing,
      run: (request, task) => compute.run("surfaceDeparture", request, task),
    });
    this.onSphere = new Query<OnSphere, SphereDeparture>(activities, {
      ...comparing,
      input: () =>
        still.value && this.sphereRadius.value ? { ...still.value, radius: this.sphereRadius.value } : undefined,
      coalesce: (one, other) => one.radius === other.radius && sharesSums(one, other),
      async run(request, task, preview): Promise<SphereDeparture> {
        const coarse = await compute.run("sphereDeparture", { ...request, mayBeCoarse: true }, task);
        if (!coarse.isCoarse) return coarse;
        preview(coarse);
        return compute.run("sphereDeparture", request, task);
      },
    });
    this.profile = new Query(activities, {
      ...comparing,
      run: (request, task) => compute.run("departureProfile", request, task),
    });
  }

  /** The file, or nothing after a cancellation or a failure. */
  export(choice: BodyExport, format: string): Promise<Blob | undefined> {
    const [body, series, radius] = [this.request.peek(), this.series.peek(), this.sphereRadius.peek()];
    const write = async (task: Task): Promise<Blob | undefined> =>
      body && this.#bench.compute.run("exportBody", { body, series, radius, choice, format }, task);
    return this.#bench.activities.run("Exporting", write);
  }
}
