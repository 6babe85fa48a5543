/** A body's numbers, which may be of any size, as people read them. */
import { format } from "d3";
import type { Size } from "../../../project/shape/results.ts";

const RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹";

/** With a power of ten where the number is very large or small. */
export function digits(value: number, count = 3): string {
  if (!Number.isFinite(value)) return Number.isNaN(value) ? "no value" : "∞";
  const size = Math.abs(value);
  if (size === 0) return "0";
  if (size >= 1e-3 && size < 1e6) return format(`.${count}r`)(value);
  const [mantissa, power] = format(`.${count - 1}e`)(value).split("e");
  const raised = [...String(Number(power))].map((sign) => RAISED[Number(sign)] ?? "⁻").join("");
  return `${mantissa} × 10${raised}`;
}

export function length(metres: number, count = 4): string {
  return Math.abs(metres) >= 1000 ? `${digits(metres / 1000, count)} km` : `${digits(metres, count)} m`;
}

/** A percentage, or the ratio itself where that is large. */
export function share(ratio: number): string {
  return ratio < 10 ? `${digits(100 * ratio)} %` : digits(ratio);
}

export function rmsAndPeak({ rms, peak }: Size, text: (value: number) => string): string {
  return Number.isNaN(rms) ? "inside the body" : `RMS ${text(rms)}, peak ${text(peak)}`;
}

export function milligals(value: number): string {
  return `${digits(value)} mGal`;
}

export function spinText(period: number | undefined): string {
  return period === undefined ? "no spin" : `period ${format(".5~r")(Math.abs(period) / 3600)} h`;
}
