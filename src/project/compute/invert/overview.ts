import { InputError } from "../../../numerics/errors.ts";
import { checkMemory } from "../../../numerics/memory-limit.ts";
import type { Task } from "../../../numerics/task.ts";
import type { MethodName } from "../../invert/inversion.ts";
import type { MappedValues, Overview } from "../../invert/results.ts";
import type { Session } from "../session.ts";
import { Memory } from "../study/memory.ts";
import { PREPARERS } from "./methods.ts";
import type { FittedData, Prepared } from "./prepared.ts";

export interface MethodRequest {
  readonly method: MethodName;
  readonly request: unknown;
}

const preparations = new Memory<Prepared>(2);

export function prepareInversion(session: Session, { method, request }: MethodRequest, task: Task): Promise<Prepared> {
  return preparations.recall(session, [method, request], async () => {
    const prepare = await PREPARERS[method]?.();
    if (!prepare) throw new InputError(`There is no method of inversion called "${method}".`);
    return prepare(session, request as never, task);
  });
}

/** One array a component. */
export function byComponent({ stations: { x } }: FittedData, values: Float64Array): Float64Array[] {
  return Array.from({ length: values.length / x.length }, (_, index) =>
    values.slice(index * x.length, (index + 1) * x.length),
  );
}

export function mapped(data: FittedData, all: Float64Array): MappedValues[] {
  return byComponent(data, all).map((values) => ({ values, map: data.mapper.toMap(values) }));
}

export function warningsOf({ data, plan }: Prepared): string[] {
  return [...new Set([...data.warnings, ...plan.warnings])];
}

/** Refuses what a browser tab cannot hold. */
export function overviewOf(prepared: Prepared): Overview {
  const { plan, data, layout, exports } = prepared;
  const advice = 'Use fewer cells or stations, or save the project for "plumbline run --memory-limit".';
  checkMemory("The inversion", plan.bytes, advice);
  const { frame, stations, isGrid, mapper, label, unit, components, conventions } = data;
  return {
    plan: { bytes: plan.bytes, notes: plan.notes, warnings: warningsOf(prepared) },
    data: {
      ...{ geometry: frame.geometry, radius: frame.radius, stations, isGrid, nodes: mapper.nodes },
      ...{ label, unit, components, conventions, observed: mapped(data, data.values) },
    },
    layout,
    exports: Object.fromEntries(Object.entries(exports).map(([name, { label, note }]) => [name, { label, note }])),
  };
}

export async function planInversion(session: Session, input: MethodRequest, task: Task): Promise<Overview> {
  return overviewOf(await prepareInversion(session, input, task));
}
