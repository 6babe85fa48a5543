import { isLevelGrid, type Stations } from "../data/stations.ts";
import type { Engine } from "../engine/engine.ts";
import { subtask, type Task } from "../numerics/task.ts";
import { sumOverBlocks } from "./block-means.ts";
import { Evaluation } from "./evaluation.ts";
import { sumByFourier } from "./fourier-choice.ts";
import type { CompoundFunctional, Functional, RadialFunctional } from "./functionals/functional.ts";
import type { SynthesisOptions } from "./options.ts";
import { potentialOf } from "./potential.ts";
import { sumRadially } from "./radial-sums.ts";
import type { Settings } from "./settings.ts";
import { arrangeStations } from "./station-rings.ts";

/** A synthesis, apart from where and on what it runs. */
export interface Request {
  readonly settings: Settings;
  readonly options: SynthesisOptions;
  readonly functionals: readonly Functional[];
  readonly byFourier?: boolean;
}

function radialValues(
  engine: Engine,
  { settings, options, byFourier }: Request,
  functionals: readonly RadialFunctional[],
  stations: Stations,
  task: Task,
): Promise<Float64Array[]> {
  const summation = { engine, potential: potentialOf(settings), task };
  const sums = functionals.map(({ sum }) => sum(settings));
  if (byFourier && isLevelGrid(stations)) return sumByFourier(summation, stations, settings, sums);
  if (options.blockMeans && isLevelGrid(stations)) return sumOverBlocks(summation, stations, settings.ellipsoid, sums);
  return sumRadially(summation, arrangeStations(stations, settings.ellipsoid), sums);
}

function compoundComputer(
  engine: Engine,
  { settings, options }: Request,
  stations: Stations,
): (functional: CompoundFunctional, task: Task) => Promise<Float64Array> {
  const { minus } = settings;
  const evaluationOf = (own: Settings): Evaluation => new Evaluation(engine, own, options, stations);
  const alone = (model: Settings["model"]): Evaluation => evaluationOf({ ...settings, model, minus: undefined });
  const whole = evaluationOf(settings);
  const sides = minus ? [alone(settings.model), alone(minus)] : [];
  const run = (evaluation: Evaluation, { steps, compute }: CompoundFunctional, task: Task): Promise<Float64Array> => {
    evaluation.beginSteps(task, steps);
    return compute(evaluation);
  };
  return async (functional, task) => {
    if (!minus || functional.isLinear) return run(whole, functional, task);
    const first = await run(sides[0], functional, subtask(task, 0, 2));
    const second = await run(sides[1], functional, subtask(task, 1, 2));
    const change = first.map((value, i) => value - second[i]);
    return functional.unit === "deg" ? change.map((angle) => angle - 360 * Math.round(angle / 360)) : change;
  };
}

/** @returns the values of each functional, in the request's order */
export async function computeFields(
  engine: Engine,
  request: Request,
  stations: Stations,
  task: Task,
): Promise<Float64Array[]> {
  const radial = request.functionals.filter((functional) => functional.hasBlockMeans);
  const compound = request.functionals.filter((functional) => !functional.hasBlockMeans);
  const stages = Math.min(1, radial.length) + compound.length;
  const values = radial.length ? await radialValues(engine, request, radial, stations, subtask(task, 0, stages)) : [];
  if (compound.length === 0) return values;
  const compute = compoundComputer(engine, request, stations);
  for (const [index, functional] of compound.entries()) {
    task.signal?.throwIfAborted();
    values.push(await compute(functional, subtask(task, stages - compound.length + index, stages)));
  }
  const computed = [...radial, ...compound];
  return request.functionals.map((functional) => values[computed.indexOf(functional)]);
}
