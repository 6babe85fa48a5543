import { seriesName } from "../../../project/shape/request.ts";
import type { Chart } from "../../charts/chart.ts";
import { lineChart } from "../../charts/line-chart.ts";
import { distance } from "../../format.ts";
import type { BodyEditor } from "./body-editor.ts";

export const PROFILE_TITLE = "Departure by distance";

/** How the series' departure falls off with the radius of the sphere. */
export function profileChart({ profile, surface }: BodyEditor): Chart | undefined {
  const [answer, shown] = [profile.value, surface.value];
  if (!answer || !shown) return undefined;
  const [{ radii, ratios }, { body, series }] = [answer.output, answer.input];
  const [unit, metres] = shown.mass.brillouinRadius >= 1000 ? ["km", 1000] : ["m", 1];
  const x = radii.map((radius) => radius / metres);
  return lineChart({
    name: `${body.name} departure by distance`,
    title: PROFILE_TITLE,
    subtitle: `${PROFILE_TITLE} · ${seriesName(series)}, at places outside the body`,
    notes: { body: shown.conventions.body, density: shown.conventions.density },
    x: { label: "Radius", unit },
    y: { label: "|Δg|/g", unit: "%", isLog: true },
    curves: [
      { label: "RMS", x, y: ratios.map(({ rms }) => 100 * rms), colour: 0, hasDots: true },
      { label: "Peak", x, y: ratios.map(({ peak }) => 100 * peak), colour: 1, dash: "dashed" },
    ],
    heading: (radius) => `r = ${distance(radius * metres)}`,
    marks: [{ x: shown.mass.brillouinRadius / metres, label: "Brillouin sphere" }],
  });
}
