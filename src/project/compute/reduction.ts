/** The reductions behind Bouguer and isostatic maps, kept so that only their own settings compute them again. */
import type { HarmonicModel, SurfaceModel } from "../../data/harmonic-model.ts";
import type { Reduction } from "../../harmonics/reduction/settings.ts";
import { topographicReduction } from "../../harmonics/reduction/topographic-reduction.ts";
import type { Topography } from "../../harmonics/reduction/topography-grid.ts";
import type { Task } from "../../numerics/task.ts";
import { BUILT_IN_TOPOGRAPHY } from "../built-in.ts";
import { withSortedKeys } from "../file/walk.ts";
import type { FieldReduction, FieldSettings, ModelReference } from "../project.ts";
import type { Session } from "./session.ts";
import { builtInTopography } from "./terrain.ts";

const KEPT = 3;
/** Any band up to this degree shares one reduction; higher ones share it up to the next doubling. */
const LEAST_DEGREE = 360;

interface Running {
  readonly reduction: Promise<Reduction>;
  /** Of the job that started it. */
  readonly signal?: AbortSignal;
}

const recent = new WeakMap<Session, Map<string, Running>>();

async function topographyOf(session: Session, id: string | undefined): Promise<Topography> {
  const { holdings } = session;
  if (!id) return { kind: "grid", name: BUILT_IN_TOPOGRAPHY.source, unit: "m", grid: await builtInTopography(session) };
  if (!holdings.hasData(id)) return (await holdings.coefficients({ id, name: "The topography" })) as SurfaceModel;
  const { name, unit, grid, latitudes } = holdings.data(id, "grid");
  return { kind: "grid", name, unit, grid: { ...grid, latitudes } };
}

/** Always in f64, so that the map and the values at points share it. */
export async function reductionFor(
  session: Session,
  reference: ModelReference,
  settings: FieldSettings & { readonly reduction: FieldReduction },
  task: Task,
): Promise<Reduction> {
  const {
    reduction: { topography: id, ...own },
    ellipsoid,
    maxDegree: wanted = reference.maxDegree,
  } = settings;
  const maxDegree = LEAST_DEGREE * 2 ** Math.max(0, Math.ceil(Math.log2(wanted / LEAST_DEGREE)));
  const options = { ...own, ellipsoid, maxDegree };
  const key = JSON.stringify(withSortedKeys([reference, id, options]));
  const kept = recent.get(session) ?? new Map<string, Running>();
  recent.set(session, kept);

  async function compute(): Promise<Reduction> {
    const [model, topography] = [await session.holdings.model(reference), await topographyOf(session, id)];
    return session.withEngine(({ exact }) =>
      topographicReduction(exact, model as HarmonicModel, topography, { ...options, ...task }),
    );
  }

  const running = kept.get(key) ?? { reduction: compute(), signal: task.signal };
  kept.delete(key);
  kept.set(key, running);
  for (const oldest of [...kept.keys()].slice(0, -KEPT)) kept.delete(oldest);
  try {
    return await running.reduction;
  } catch (error) {
    if (kept.get(key) === running) kept.delete(key);
    // The job that started it was cancelled, but this one still wants it.
    if (running.signal?.aborted && !task.signal?.aborted) return reductionFor(session, reference, settings, task);
    throw error;
  }
}
