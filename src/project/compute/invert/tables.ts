/** A run's numbers, as the writers take them. */

import type { InversionState } from "../../../inversion/solver.ts";
import { describeOutcome } from "../../invert/results.ts";
import { compareFields, type Misfit } from "../../study/misfit.ts";
import { asPositions, prefixed, type Table, table } from "../study/tables.ts";
import { byComponent, warningsOf } from "./overview.ts";
import type { Prepared } from "./prepared.ts";

export function misfitOf(prepared: Prepared, state: InversionState): Misfit {
  const { values, errors } = prepared.data;
  return compareFields(values, prepared.computed?.(state) ?? state.computed, 0, errors);
}

/** Observed, computed, residual and error at the stations. */
export function residualTable(prepared: Prepared, state: InversionState): Table {
  const { data, plan } = prepared;
  const { unit, components, errors } = data;
  const { observed, computed, residual, rms, chi, count } = misfitOf(prepared, state);
  const fields = Object.entries({ observed, computed, residual, ...(errors && { error: errors }) }).flatMap(
    ([name, all]) =>
      byComponent(data, all).map((values, index) => ({
        name: components ? `${name}_${components[index]}` : name,
        unit,
        values,
      })),
  );
  const conventions = {
    observed: data.label,
    ...prefixed("observed", data.conventions),
    ...prefixed("inversion", plan.notes),
    residual: `observed minus computed; RMS ${rms} ${unit} of ${count} values${chi === undefined ? "" : `; χ ${chi}`}`,
    verdict: describeOutcome(state.verdict),
  };
  return table(data, asPositions(data.stations, data), { fields, conventions, warnings: warningsOf(prepared) });
}
