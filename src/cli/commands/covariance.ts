import { Command } from "commander";
import { covarianceFunction } from "../../harmonics/covariance.ts";
import { InputError } from "../../numerics/errors.ts";
import { oneFunctional } from "../functional-input.ts";
import { finiteNumber, positiveNumber } from "../option-values.ts";
import { tableCommand } from "../table-command.ts";

const STEPS = 500;

export function covarianceCommand(): Command {
  const command = new Command("covariance")
    .description("list a functional's covariance against spherical distance")
    .requiredOption("--functional <name>", "one that has block means", oneFunctional)
    .option("--max-distance <degrees>", `listed in ${STEPS} steps`, positiveNumber, 10)
    .option("--height <m>", "of the sphere, above the model's own", finiteNumber, 0);
  return tableCommand<{ functional: string; maxDistance: number; height: number }>(
    command,
    ({ model, options, flags }) => {
      const { functional, maxDistance, height } = flags;
      if (maxDistance > 180)
        throw new InputError(`--max-distance is ${maxDistance}°, but no two points are over 180° apart.`);
      const distance = Array.from({ length: STEPS + 1 }, (_, step) => (step * maxDistance) / STEPS);
      const { unit, values } = covarianceFunction(model, distance, { ...options, functional, height });
      return {
        notes: {
          covariance: `of ${functional} at ${height} m above the model's sphere${unit && `, in ${unit}`}; distance in degrees`,
        },
        columns: { distance, covariance: values },
      };
    },
  );
}
