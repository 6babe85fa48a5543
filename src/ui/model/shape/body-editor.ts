import { computed, type ReadonlySignal, signal } from "@preact/signals-core";
import { nice } from "d3";
import type { Edit } from "../../../project/project.ts";
import { type FileBoundary, QUANTITIES, type Quantity, type WholeBody } from "../../../project/shape/body.ts";
import { BodyEvaluation } from "../../../project/shape/body-evaluation.ts";
import { changeBody, fileBoundary, useSurface } from "../../../project/shape/edits.ts";
import { sumsKey } from "../../../project/shape/parts.ts";
import type { ComparisonRequest, RadiusEntry } from "../../../project/shape/request.ts";
import type { BodySurface } from "../../../project/shape/results.ts";
import type { App } from "../../app.ts";
import type { ColourMapName } from "../../colour/colour-maps.ts";
import { fitRange, type Range } from "../../colour/colour-scale.ts";
import type { Binding } from "../../widgets/form.ts";
import { Colouring, type Spread, spreadOf } from "../maps/colouring.ts";

/** A mesh with fewer faces is drawn with its facets, since they are then its true form. */
const SMOOTH_FROM = 1000;
/** Below the rounding of the sums, and so that no departure at all still has a colour. */
const LEAST_RATIO = 1e-16;

const LEAST_SPAN = { share: 1e-4, degrees: 0.01 };

const USUAL_MAPS: Record<Quantity, ColourMapName> = {
  gravity: "viridis",
  potential: "viridis",
  slope: "batlow",
  departure: "batlow",
};

/** Never so narrow that the rounding on a sphere would fill it. */
function surfaceRange(spread: Spread, quantity: Quantity): Range {
  const [low, high] = fitRange(spread, false);
  const least = quantity === "slope" ? LEAST_SPAN.degrees : LEAST_SPAN.share * Math.abs(spread.max);
  if (spread.max - spread.min >= least) return [low, high];
  return nice(Math.max(spread.min - least, quantity === "slope" ? 0 : -Infinity), spread.max + least, 8);
}

/** What the parts of the whole body's view share: the body, its results, and how they are shown. */
export class BodyEditor {
  readonly app: App;
  readonly evaluation: BodyEvaluation;
  readonly body = computed(() => this.app.bench.project.value.body);
  readonly form = computed(() => this.body.value?.form);
  readonly isShown = computed(() => !!this.app.bench.project.value.showsBody);
  /** The latest, which stays on the screen while that of another shape is computed. */
  readonly surface: ReadonlySignal<BodySurface | undefined> = computed(
    () => this.evaluation.request.value && this.evaluation.surface.answer.value?.output,
  );
  /** Without a series there is no departure. */
  readonly quantity = computed((): Quantity => {
    const wanted = this.body.value?.quantity ?? "gravity";
    return wanted === "departure" && !this.evaluation.series.value ? "gravity" : wanted;
  });
  readonly onSurface = computed(() => {
    const found = this.evaluation.series.value && this.evaluation.onSurface.answer.value?.output;
    return found?.meshKey === this.surface.value?.meshKey ? found : undefined;
  });
  readonly onSphere = computed(() => this.#ofShownBody(this.evaluation.onSphere.answer.value)?.output);
  readonly profile = computed(() => this.#ofShownBody(this.evaluation.profile.answer.value));
  /** What colours each face. */
  readonly values = computed(() => {
    const quantity = this.quantity.value;
    if (quantity !== "departure") return this.surface.value?.values[quantity];
    return this.onSurface.value?.ratios.map((ratio) => Math.log10(Math.max(ratio, LEAST_RATIO)));
  });
  readonly spread = computed(() => this.values.value && spreadOf(this.values.value));
  readonly sphereSpread = computed(() => this.onSphere.value && spreadOf(this.onSphere.value.map.values));
  readonly colours: Colouring;
  readonly sphereColours: Colouring;

  /** These three are absent until the user chooses, and then follow the quantity or the mesh no more. */
  readonly colourMap = signal<ColourMapName>();
  readonly wantsFacets = signal<boolean>();
  readonly showsFacets = computed(
    () =>
      this.wantsFacets.value ??
      (this.form.value?.kind === "mesh" && (this.surface.value?.areas.length ?? 0) < SMOOTH_FROM),
  );
  readonly wantsContours = signal<boolean>();
  /** Slopes change from face to face, and their contours would be a tangle. */
  readonly showsContours = computed(() => this.wantsContours.value ?? this.quantity.value !== "slope");
  /** What lies under the pointer, in words. */
  readonly readout = signal<string>();

  constructor(app: App) {
    this.app = app;
    this.evaluation = new BodyEvaluation(app.bench, () => app.workspace.value === "model" && this.isShown.value);
    this.colours = new Colouring({
      spread: () => this.spread.value,
      unit: () => QUANTITIES[this.quantity.value].unit,
      fit: (spread) => ({ range: surfaceRange(spread, this.quantity.value), isSigned: false }),
      fitKey: () => this.spread.value,
      subject: () => `${this.quantity.value} ${this.surface.value?.meshKey}`,
      map: () => this.colourMap.value ?? USUAL_MAPS[this.quantity.value],
    });
    this.sphereColours = new Colouring({
      spread: () => this.sphereSpread.value,
      unit: () => "mGal",
      fit: (spread) => ({ range: fitRange(spread, true), isSigned: true }),
      fitKey: () => this.sphereSpread.value,
      subject: () => this.surface.value?.meshKey,
    });
  }

  /** A comparison stays on the screen while the next is made, but not beside another shape. */
  #ofShownBody<Found extends { input: ComparisonRequest }>(answer: Found | undefined): Found | undefined {
    const shown = this.evaluation.series.value && this.evaluation.surface.answer.value?.input.body;
    return answer && shown && sumsKey(answer.input.body) === sumsKey(shown) ? answer : undefined;
  }

  /** A refused edit is reported, and changes nothing. */
  apply(edit: Edit): void {
    try {
      this.app.bench.history.apply(edit);
      this.app.notices.withdraw(this);
    } catch (error) {
      this.app.notices.error(error, this);
    }
  }

  /** For a form, which shows a refusal itself. */
  bind<Value>(
    get: (body: WholeBody) => Value | undefined,
    change: (value: Value, body: WholeBody) => Partial<WholeBody>,
  ): Binding<Value> {
    return {
      get: () => this.body.value && get(this.body.value),
      set: (value, gesture) =>
        this.app.bench.history.apply(changeBody(change(value, this.body.peek() as WholeBody)), gesture),
    };
  }

  /** Looks at a file's values, to tell radii from heights, and makes the edit that `use` gives for it. */
  async useRadii(entry: RadiusEntry, use: (boundary: FileBoundary) => Edit = useSurface): Promise<void> {
    const { activities, compute, project } = this.app.bench;
    const file = { id: entry.id, name: entry.name, isModel: entry.kind !== "grid" };
    const values = await activities.run(`Reading ${entry.name}`, (task) => compute.run("radiusValues", file, task));
    if (values) this.apply(use(fileBoundary(project.peek(), entry, values)));
  }
}
