import { Command } from "commander";
import { degreeSpectrum, type SpectrumOptions } from "../../harmonics/spectrum.ts";
import { oneFunctional } from "../functional-input.ts";
import { finiteNumber } from "../option-values.ts";
import { tableCommand } from "../table-command.ts";

export function spectrumCommand(): Command {
  const command = new Command("spectrum")
    .description("list a model's amplitude and error by degree, beside Kaula's rule")
    .option("--functional <name>", "in this functional's unit (default: the coefficients' own)", oneFunctional)
    .option("--height <m>", "of the sphere for that functional, above the model's own", finiteNumber);
  return tableCommand<SpectrumOptions>(command, ({ model, options, flags: { functional, height } }) => {
    const { label, unit, degrees, signal, error, kaula } = degreeSpectrum(model, { ...options, functional, height });
    return {
      notes: {
        amplitudes: `${label}${unit && `, in ${unit}`}; each degree's RMS over the sphere${height ? ` at ${height} m` : ""}`,
      },
      columns: { degree: degrees, signal, error, kaula },
    };
  });
}
