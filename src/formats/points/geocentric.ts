/** Tables whose latitudes are measured from the body's centre. */
import { toGeocentric, WGS84 } from "../../geodesy/ellipsoid.ts";
import { AmbiguousInput } from "../choices.ts";
import type { Reading } from "../format.ts";
import { previewOf } from "./column-choices.ts";
import type { PointLayout } from "./point-layout.ts";

const CHOICES = [
  { value: "geocentric", label: "Convert them to geodetic latitudes on the Earth's ellipsoid, WGS84" },
  { value: "geodetic", label: "Use them as they are: right on a sphere, where the two are the same" },
];

/** The conversion depends on the body, which a table does not name. So a label alone leads to a question. */
export function needsConversion({ choices, scanner, head }: Reading, layout: PointLayout): boolean {
  if (choices.latitudes || !layout.header?.isGeocentric) return choices.latitudes === "geocentric";
  throw new AmbiguousInput(
    `${scanner.place(layout.header.lineNumber)}: the latitudes are geocentric, but geodetic ones are needed. They can be converted on WGS84; on a sphere the two are the same.`,
    { option: "latitudes", prompt: "What is to be done with the latitudes?", choices: CHOICES },
    previewOf(head, layout),
  );
}

/**
 * The geodetic latitude of the point at that height above WGS84.
 *
 * @param geocentric - degrees
 * @param height - m
 */
export function geodeticLatitude(geocentric: number, height: number): number {
  let latitude = geocentric;
  // Each step divides the error by 150 or more.
  for (let step = 0; step < 7; step++) {
    const { sinLatitude, cosLatitude } = toGeocentric(WGS84, latitude, height);
    latitude += geocentric - (Math.atan2(sinLatitude, cosLatitude) * 180) / Math.PI;
  }
  return latitude;
}
