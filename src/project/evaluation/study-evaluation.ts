import { computed, type ReadonlySignal } from "@preact/signals-core";
import type { FieldResult } from "../../data/field.ts";
import { InputError } from "../../numerics/errors.ts";
import type { Timing } from "../compute/session.ts";
import type { LayerRequest, StudyTerms } from "../compute/study-jobs.ts";
import { bandInModel, modelReference } from "../project.ts";
import { followsTopography } from "../study/layers.ts";
import { compareFields, type Misfit } from "../study/misfit.ts";
import { type StudyGeometry, studyNodes } from "../study/study.ts";
import type { Workbench } from "../workbench.ts";
import { Query } from "./query.ts";
import { sameInput } from "./same-input.ts";

interface GroundInput {
  readonly geometry: StudyGeometry;
  readonly isEarth: boolean;
}

interface LayerInput {
  readonly terms: StudyTerms;
  readonly request: LayerRequest;
  readonly engine: string;
}

/** An observed and a computed field that were made on the same terms. */
export interface Comparison extends Misfit {
  readonly request: LayerRequest;
  readonly observation: FieldResult;
  readonly solution: FieldResult & { timing: Timing };
}

/** The study's observed field, its layers' field and their misfit. */
export class StudyEvaluation {
  readonly observed: Query<StudyTerms, FieldResult>;
  readonly ground: Query<GroundInput, Float64Array>;
  readonly layers: Query<LayerInput, Comparison["solution"]>;
  /** On the present study's cells, m; zero on other bodies than the Earth. */
  readonly topography: ReadonlySignal<Float64Array | undefined>;
  /** The latest, which stays while the next is computed. */
  readonly comparison: ReadonlySignal<Comparison | undefined>;

  /** @param isWanted - nothing is computed while this reads false */
  constructor({ project, gravityModel: model, compute, activities, engineChoice }: Workbench, isWanted: () => boolean) {
    const study = computed(() => project.value.study);
    const terms = computed((): StudyTerms | undefined => {
      if (!study.value || !model.value || !isWanted()) return undefined;
      const { region, cellSize, height } = study.value;
      const band = bandInModel(study.value, model.value);
      return { geometry: { region, cellSize }, model: modelReference(model.value), height, band };
    });

    this.observed = new Query(activities, {
      label: "Computing the observed field",
      input: () => terms.value,
      cacheSize: 4,
      run: (input, task) => compute.run("observe", input, task),
    });
    this.ground = new Query(activities, {
      label: "Reading the topography",
      input: () => terms.value && { geometry: terms.value.geometry, isEarth: terms.value.model.isEarth },
      async run({ geometry, isEarth }, task) {
        const { columns, rows } = studyNodes(geometry);
        return isEarth ? compute.run("topography", geometry, task) : new Float64Array(columns * rows);
      },
    });
    this.topography = computed(() => (this.ground.isCurrent.value ? this.ground.answer.value?.output : undefined));
    this.layers = new Query<LayerInput, Comparison["solution"]>(activities, {
      label: "Computing the layers",
      input: () => {
        const engine = engineChoice.value;
        if (!terms.value || !study.value || !engine || !this.topography.value) return undefined;
        const layers = study.value.layers.filter((layer) => layer.visible);
        return {
          terms: terms.value,
          request: { ...terms.value, continueEdges: study.value.continueEdges, layers },
          engine,
        };
      },
      coalesce: (previous, next) => sameInput(previous.terms, next.terms) && previous.engine === next.engine,
      cacheSize: 8,
      async run({ request }, task) {
        const grounded = request.layers.find(followsTopography);
        if (grounded && !request.model.isEarth) {
          throw new InputError(
            `${grounded.name} follows the Earth's topography, but ${request.model.name} is of another body. Hide the layer or make its surfaces flat.`,
          );
        }
        return compute.run("solveLayers", request, task);
      },
    });

    const offset = computed(() => study.value?.offset);
    let latest: Comparison | undefined;
    this.comparison = computed(() => {
      const [observed, solved] = [this.observed.answer.value, this.layers.answer.value];
      if (observed && solved && sameInput(observed.input, solved.input.terms)) {
        const misfit = compareFields(observed.output.fields[0].values, solved.output.fields[0].values, offset.value);
        latest = { ...misfit, request: solved.input.request, observation: observed.output, solution: solved.output };
      }
      return latest;
    });
  }
}
