/** A body is a weighted sum of solids of unit density. Their fields are kept, so that other densities cost no sums. */
import type { BodyForm, Boundary, LobesForm, MeshForm } from "./body.ts";

/** All that lies within `top`, with the density (r/R) to the `power`. */
export interface RadialPart {
  readonly kind: "layered";
  readonly outer: Boundary;
  readonly top: Boundary;
  readonly power: number;
}

export type Part = Omit<MeshForm, "density"> | (Omit<LobesForm, "density"> & { readonly faces: number }) | RadialPart;

/** The first part is the whole body, at a uniform density. */
export function partsOf({ form, faces }: { form: BodyForm; faces: number }): { part: Part; weight: number }[] {
  if (form.kind !== "layered") {
    const { density, ...shape } = form;
    return [{ part: shape.kind === "lobes" ? { ...shape, faces } : shape, weight: density }];
  }
  const outer = form.layers[0].top;
  return form.layers.flatMap(({ top, density }, index) => {
    const above = form.layers[index - 1]?.density ?? [];
    return Array.from({ length: Math.max(density.length, above.length) }, (_, power) => ({
      part: { kind: form.kind, outer, top, power },
      weight: (density[power] ?? 0) - (above[power] ?? 0),
    }));
  });
}

/** The same for bodies that need the same sums. */
export function sumsKey(body: { form: BodyForm; faces: number }): string {
  return JSON.stringify([body.faces, partsOf(body).map(({ part }) => part)]);
}
