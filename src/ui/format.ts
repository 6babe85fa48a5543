/** Numbers as people read them: with their unit and a true minus sign. */
import { format } from "d3";
import type { Region } from "../data/grid.ts";
import { longitudeNear, type Place } from "../project/geography.ts";
import type { Summary } from "../project/summary.ts";

export function fixed(value: number, decimals: number): string {
  return format(`.${decimals}f`)(value);
}

/** Decimals that resolve `digits` digits of a field spanning `span`. A span that no decimal would show counts as 0. */
export function decimalsFor(span: number, digits: number): number {
  return span >= 1e-12 ? Math.min(12, Math.max(0, digits - 1 - Math.floor(Math.log10(span)))) : digits;
}

function hemisphere(degrees: number, [positive, negative]: string, specifier: string): string {
  const magnitude = format(specifier)(Math.abs(degrees));
  const isNeutral = Number(magnitude) === 0 || Number(magnitude) === 180;
  return `${magnitude}°${isNeutral ? "" : degrees > 0 ? positive : negative}`;
}

export function longitude(degrees: number, specifier = ".4~f"): string {
  return hemisphere(longitudeNear(degrees), "EW", specifier);
}

export function latitude(degrees: number, specifier = ".4~f"): string {
  return hemisphere(degrees, "NS", specifier);
}

export function placeName({ lon, lat }: Place, decimals = 2): string {
  return `${longitude(lon, `.${decimals}f`)} ${latitude(lat, `.${decimals}f`)}`;
}

export function regionName({ west, east, south, north }: Region): string {
  const longitudes = east - west >= 360 ? "all longitudes" : `${longitude(west, ".2~f")} to ${longitude(east, ".2~f")}`;
  return `${longitudes}, ${latitude(south, ".2~f")} to ${latitude(north, ".2~f")}`;
}

/** A small angle in the largest of degrees, minutes and seconds that it fills. */
export function angle(degrees: number): string {
  const short = format(".3~r");
  if (degrees >= 1) return `${short(degrees)}°`;
  return degrees * 60 >= 1 ? `${short(degrees * 60)}′` : `${short(degrees * 3600)}″`;
}

export function distance(metres: number): string {
  return Math.abs(metres) >= 1000 ? `${format(".3~r")(metres / 1000)} km` : `${format(".3~r")(metres)} m`;
}

export function duration(seconds: number): string {
  return seconds >= 1 ? `${fixed(seconds, 1)} s` : `${fixed(seconds * 1000, seconds < 0.01 ? 1 : 0)} ms`;
}

/** To ten digits, as in 3.986004415e14. */
export function exponential(value: number): string {
  return Number(value.toPrecision(10)).toExponential().replace("e+", "e");
}

/** With its unit, unless it lies in a gap. */
export function measured(value: number, decimals: number, unit = ""): string {
  return Number.isNaN(value) ? "no value" : `${fixed(value, decimals)} ${unit}`.trim();
}

export function count(number: number, noun: string): string {
  return `${number.toLocaleString("en")} ${noun}${number === 1 ? "" : "s"}`;
}

export function summaryFacts({ min, max, mean, rms }: Summary, unit = ""): Record<string, string> {
  const value = (number: number): string => fixed(number, decimalsFor(max - min, 4));
  return {
    Range: `${value(min)} to ${value(max)} ${unit}`,
    Mean: `${value(mean)} ${unit}`,
    RMS: `${value(rms)} ${unit}`,
  };
}
