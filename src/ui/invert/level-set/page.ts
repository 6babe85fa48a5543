import { format } from "d3";
import type { FoundBody } from "../../../inversion/level-set/bodies.ts";
import type { LevelSetLayout, LevelSetPicture } from "../../../project/invert/level-set/choices.ts";
import type { LevelSetRequest } from "../../../project/invert/level-set/method.ts";
import { PROPERTIES } from "../../../project/study/layers.ts";
import type { FigureSource } from "../../figure/figure.ts";
import { fixed } from "../../format.ts";
import type { Volume } from "../../model/block/volume-view.ts";
import { cellView } from "../cell-view.ts";
import { runWords } from "../convergence.ts";
import type { MethodContext, MethodPage } from "../method-page.ts";
import { levelSetPanels } from "./panels.ts";

export type LevelSetContext = MethodContext<LevelSetRequest, LevelSetLayout, LevelSetPicture>;

const MOST_LISTED = 5;
const POWERS = { volume: ["m³", "million m³", "km³"], mass: ["t", "Mt", "Gt"] };

/** @param units - of 1, 10⁶ and 10⁹ */
function scaled(value: number, units: readonly string[]): string {
  const index = Math.abs(value) >= 1e9 ? 2 : Number(Math.abs(value) >= 1e5);
  return `${format(",.3~r")(value / [1, 1e6, 1e9][index])}\u00a0${units[index]}`;
}

function describeBody({ volume, mass, centroid }: FoundBody): string {
  const [east, north, up] = centroid.map((at) => fixed(at, 0));
  return `${scaled(volume, POWERS.volume)}, ${scaled(mass / 1000, POWERS.mass)}, at ${east} E, ${north} N, height ${up} m`;
}

function bodyFacts({ run }: LevelSetContext): Record<string, string | undefined> {
  if (!run.shown.value) return {};
  const { bodies, continuation } = run.shown.value.progress.picture;
  const listed = bodies.slice(0, MOST_LISTED).map((body, index) => [`Body ${index + 1}`, describeBody(body)]);
  return { Bodies: String(bodies.length), ...Object.fromEntries(listed), Continued: continuation };
}

export function levelSetPage(context: LevelSetContext): MethodPage {
  const { label: quantity, unit } = PROPERTIES.density;
  const modelOf = ({ mesh, start, settings }: LevelSetLayout, picture?: LevelSetPicture): Volume["model"] => {
    return { mesh, quantity, unit, values: picture?.density ?? start, level: settings.density / 2 };
  };
  // A slice would hide the bodies behind it.
  const view = cellView(context, modelOf, false);
  return {
    panels: levelSetPanels(context),
    view,
    note: "The data fix each body's mass. Its volume is only as right as the contrast.",
    facts: () => bodyFacts(context),
    figures(): Record<string, FigureSource> {
      const [draw, shown] = [view.painter(), context.run.shown.value];
      return draw && shown ? { "3-D view": { ...runWords(shown), name: "level set", title: "Level set", draw } } : {};
    },
  };
}
