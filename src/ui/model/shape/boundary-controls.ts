import type { LengthUnit } from "../../../data/closed-shapes.ts";
import type { Boundary } from "../../../project/shape/body.ts";
import { type Binding, bindKey, type Form, narrowed } from "../../widgets/form.ts";

export const UNIT_LABELS: Record<LengthUnit, string> = { m: "Metres", km: "Kilometres" };

/** Shows a value in another unit, which holds `size` of its own, without the rounding that this brings. */
export function inUnitsOf(size: number, { get, set }: Binding<number>): Binding<number> {
  const tidy = (value: number): number => Number(value.toPrecision(14));
  return {
    get(): number | undefined {
      const value = get();
      return value === undefined ? undefined : tidy(value / size);
    },
    set: (value, gesture) => set(tidy(value * size), gesture),
  };
}

/** The numbers of a boundary, whichever kind it is. */
export function addBoundaryControls(form: Form, boundary: Binding<Boundary>): Form {
  const ofKind = <Kind extends Boundary["kind"]>(kind: Kind): Binding<Extract<Boundary, { kind: Kind }>> =>
    narrowed(boundary, (value): value is Extract<Boundary, { kind: Kind }> => value.kind === kind);
  return form
    .number("Radius, km", inUnitsOf(1000, bindKey(ofKind("sphere"), "radius")))
    .number("Share, %", inUnitsOf(0.01, bindKey(ofKind("share"), "share")))
    .explain("Of the outer surface's radius, in each direction")
    .choice("Values in", bindKey(ofKind("file"), "unit"), () => UNIT_LABELS)
    .number("Add radius, km", inUnitsOf(1000, bindKey(ofKind("file"), "base")))
    .explain("The radius on which the file's values stand. 0 where they are radii");
}
