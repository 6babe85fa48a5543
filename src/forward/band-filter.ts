import type { ConvolutionPlan } from "../engine/jobs.ts";

/** m. Harmonic degree n on a sphere of radius R has the wavelength 2πR/(n + ½). */
export interface Wavelengths {
  readonly shortest?: number;
  readonly longest?: number;
}

/** Passes the band and nothing else, as a cut in degree does; undefined if that is every wavenumber. */
export function bandGain(
  { x, y }: ConvolutionPlan,
  stepX: number,
  stepY: number,
  { shortest = 0, longest = Infinity }: Wavelengths,
): Float32Array | undefined {
  const [lengthX, lengthY] = [x.lags.length, y.lags.length];
  const gain = new Float32Array(lengthX * lengthY);
  for (let row = 0; row < lengthY; row++) {
    const north = Math.min(row, lengthY - row) / (lengthY * stepY);
    for (let column = 0; column < lengthX; column++) {
      const east = Math.min(column, lengthX - column) / (lengthX * stepX);
      const wavelength = 1 / Math.sqrt(east * east + north * north);
      gain[row * lengthX + column] = wavelength >= shortest && wavelength <= longest ? 1 : 0;
    }
  }
  return gain.includes(0) ? gain : undefined;
}
