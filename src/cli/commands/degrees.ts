import { Command } from "commander";
import { degreeContributions, type Position } from "../../harmonics/degree-sums.ts";
import { oneFunctional } from "../functional-input.ts";
import { describePosition, positionValue, tableCommand } from "../table-command.ts";

export function degreesCommand(): Command {
  const command = new Command("degrees")
    .description("list what each degree adds to a functional at one point")
    .requiredOption("--functional <name>", "one that has block means", oneFunctional)
    .requiredOption("--at <lon/lat[/height]>", "degrees, and metres above the ellipsoid", positionValue);
  return tableCommand<{ functional: string; at: Position }>(
    command,
    ({ model, options, flags: { functional, at } }) => {
      const { unit, byDegree, partialSums } = degreeContributions(model, at, { ...options, functional });
      return {
        notes: { functional: `${functional}${unit && `, in ${unit}`}`, at: describePosition(at) },
        columns: { degree: [...byDegree.keys()], contribution: byDegree, partial_sum: partialSums },
      };
    },
  );
}
