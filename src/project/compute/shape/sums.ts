/** The body's field, and a series', at sets of places. What each part gives there is kept. */
import type { Field, FieldResult } from "../../../data/field.ts";
import type { HarmonicModel } from "../../../data/harmonic-model.ts";
import type { Points } from "../../../data/stations.ts";
import type { Engine } from "../../../engine/engine.ts";
import { forwardShape } from "../../../forward/shape/forward-shape.ts";
import { shapeHarmonics } from "../../../forward/shape/shape-harmonics.ts";
import { solidOf } from "../../../forward/shape/solid-of.ts";
import { seriesInBodyAxes } from "../../../harmonics/body-axes.ts";
import { InputError } from "../../../numerics/errors.ts";
import { subtask, type Task } from "../../../numerics/task.ts";
import { suitsBody } from "../../shape/body.ts";
import { type BodyRequest, otherBody, type SeriesRequest } from "../../shape/request.ts";
import type { Session } from "../session.ts";
import { Memory } from "../study/memory.ts";
import { solidsOf, type WeightedSolid } from "./solids.ts";

export const ATTRACTION = ["potential", "g_e", "g_n", "g_z"];
/** Of the quadrature of radius functions, as a share of the field's peak. */
const TOLERANCE = 1e-6;

export interface Places {
  /** Sets of one kind take each other's room in memory. */
  readonly kind: keyof typeof FIELDS;
  /** Tells them from the others of their kind. */
  readonly key: unknown;
  readonly points: Points;
}

/** Its fields are those of `ATTRACTION`. */
export interface Attraction extends FieldResult {
  /** The indices of the places inside the body. */
  readonly buried?: readonly number[];
}

const shelf = (): Memory<Attraction> => new Memory(1);
const FIELDS = { surface: shelf(), sphere: shelf(), profile: shelf(), points: shelf() };
/** For each part: a coarse and a fine sum, and those of a series, for the present state and the one before. */
const KEPT_PER_PART = 8;
const expansions = new Memory<HarmonicModel>(1);

/** A body on an engine. */
export class BodySums {
  readonly session: Session;
  readonly engine: Engine;
  readonly solids: readonly WeightedSolid[];
  readonly brillouinRadius: number;

  private constructor(session: Session, engine: Engine, solids: readonly WeightedSolid[], brillouinRadius: number) {
    this.session = session;
    this.engine = engine;
    this.solids = solids;
    this.brillouinRadius = brillouinRadius;
  }

  static async of(session: Session, engine: Engine, body: BodyRequest, task: Task): Promise<BodySums> {
    const solids = await solidsOf(session, body);
    return new BodySums(session, engine, solids, (await solidOf(engine, solids[0].solid, task)).brillouinRadius);
  }

  /** Whether the body's field at these places would take no sums. */
  knows({ kind, key }: Omit<Places, "points">): boolean {
    return this.solids.every(({ part }) => FIELDS[kind].has(this.engine, [key, part]));
  }

  field(places: Places, task: Task): Promise<Attraction> {
    return this.#superpose(places, [], task, ({ solid }, step) =>
      forwardShape(this.engine, solid, places.points, { ...step, fields: ATTRACTION, tolerance: TOLERANCE }),
    );
  }

  async series({ model: reference, maxDegree }: SeriesRequest, places: Places, task: Task): Promise<Attraction> {
    const { engine, brillouinRadius: radius, solids } = this;
    if (!reference) {
      return this.#superpose(places, [maxDegree], task, async ({ part, solid }, step) => {
        const expand = (): Promise<HarmonicModel> =>
          shapeHarmonics(engine, solid, { maxDegree, radius, signal: step.signal });
        const model = await expansions.recall(engine, [part, maxDegree], expand, 2 * solids.length);
        return seriesInBodyAxes(engine, model, places.points, step).finally(() => engine.exact.release(model));
      });
    }
    if (!suitsBody(reference, radius)) throw new InputError(otherBody(reference, radius));
    const model = (await this.session.holdings.model(reference)) as HarmonicModel;
    return this.#recall(places, [reference, maxDegree], () =>
      seriesInBodyAxes(engine, model, places.points, { ...task, maxDegree }),
    );
  }

  #recall({ kind, key }: Places, of: unknown[], make: () => Promise<Attraction>): Promise<Attraction> {
    return FIELDS[kind].recall(this.engine, [key, ...of], make, KEPT_PER_PART * this.solids.length);
  }

  async #superpose(
    places: Places,
    of: unknown[],
    task: Task,
    make: (solid: WeightedSolid, step: Task) => Promise<Attraction>,
  ): Promise<Attraction> {
    const results: Attraction[] = [];
    for (const [index, solid] of this.solids.entries()) {
      const step = subtask(task, index, this.solids.length);
      results.push(await this.#recall(places, [solid.part, ...of], () => make(solid, step)));
    }
    const fields = results[0].fields.map(({ name, unit, values: { length } }, field): Field => {
      const values = new Float64Array(length);
      let error = 0;
      for (const [index, { weight }] of this.solids.entries()) {
        const own = results[index].fields[field];
        for (let i = 0; i < length; i++) values[i] += weight * own.values[i];
        error += Math.abs(weight) * (own.errorEstimate ?? 0);
      }
      return { name, unit, values, errorEstimate: error || undefined };
    });
    return { ...results[0], fields };
  }
}
