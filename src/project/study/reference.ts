/** The density model that is taken off layers whose densities are absolute. */

export interface ReferenceShell {
  /** m, positive up. */
  readonly top: number;
  readonly bottom: number;
  /** kg/m³ */
  readonly density: number;
}

/** CRUST1.0's mean column: its mean Moho, and the mean densities above and below. The two have the same mass. */
export const MEAN_CRUST: readonly ReferenceShell[] = [
  { top: 0, bottom: -21_400, density: 2626 },
  { top: -21_400, bottom: -80_000, density: 3324 },
];

export function describeReference(shells: readonly ReferenceShell[]): string {
  const depth = (height: number): number => Number((-height / 1000).toPrecision(7)) || 0;
  return shells
    .map(({ top, bottom, density }) => `${density} kg/m³ from ${depth(top)} to ${depth(bottom)} km deep`)
    .join(", ");
}
