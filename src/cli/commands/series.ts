import { Command } from "commander";
import { formatEpoch } from "../../data/dates.ts";
import type { Position } from "../../harmonics/degree-sums.ts";
import { timeSeries } from "../../harmonics/time-series.ts";
import { addFunctionalOptions, type FunctionalFlags, oneFunctional, readTerrain } from "../functional-input.ts";
import { epochValue } from "../model-input.ts";
import { describePosition, positionValue, tableCommand } from "../table-command.ts";

interface SeriesFlags extends FunctionalFlags {
  readonly functional: string;
  readonly at: Position;
  readonly epochs?: number[];
}

export function seriesCommand(): Command {
  const command = new Command("series")
    .description("list a functional at one point through time")
    .requiredOption("--functional <name>", "any of synth's", oneFunctional)
    .requiredOption("--at <lon/lat[/height]>", "degrees, and metres above the ellipsoid", positionValue)
    .option("--epochs <list>", "dates or years, separated by commas (default: about monthly)", (text) =>
      text.split(",").map(epochValue),
    );
  return tableCommand<SeriesFlags>(addFunctionalOptions(command), async ({ run, model, options, flags }) => {
    const { functional, at, epochs: wanted, derivativesOf } = flags;
    const { terrain } = await readTerrain(run, flags, model, [functional], { x: [at.x], y: [at.y], z: [at.z] });
    const settings = { ...options, functional, terrain, derivativesOf, epochs: wanted };
    const { unit, epochs, values, warnings } = await run.compute((engine, task) =>
      timeSeries(engine, model, at, { ...settings, ...task }),
    );
    return {
      warnings,
      notes: { model: model.name, functional: `${functional}${unit && `, in ${unit}`}`, at: describePosition(at) },
      columns: { date: Array.from(epochs, formatEpoch), year: epochs, [functional]: values },
    };
  });
}
