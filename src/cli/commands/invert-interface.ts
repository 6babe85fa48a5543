import { Command } from "commander";
import { addLayerOptions } from "../forward/layer-source.ts";
import type { InterfaceFlags } from "../invert/interface-run.ts";
import { addSolverOptions } from "../invert/run-solver.ts";
import { choiceOption, finiteNumber, magneticVector, refuseRepeats } from "../option-values.ts";
import { OUTPUT_HELP } from "../result-output.ts";
import { lengthValue } from "../survey/step-input.ts";
import { parseRegion } from "../where.ts";
import { addDataOptions } from "./invert.ts";

export function invertInterfaceCommand(): Command {
  const command = new Command("invert-interface").description(
    "fit the top or bottom of a layer, such as a Moho or a basin's floor, to a survey",
  );
  addDataOptions(command)
    .option("--offset <value>", "the regional level in the data (default: the mean that fits best)", finiteNumber)
    .option("--ambient <F/I/D>", "nT, inclination, and declination from the northing axis", magneticVector);
  addLayerOptions(command)
    .optionsGroup("The surface, which is the last layer's and starts as given above:")
    .addOption(choiceOption("--surface <side>", "(default: bottom; top for magnetic data)", ["top", "bottom"]))
    .option("--control <file>", "a table of positions with heights or depths, through which it passes")
    .option("--smoothing <length>", "the wavelength that is halved, in m or as 20km (default: chosen)", lengthValue)
    .option("--lowest <m>", "a height that it stays above", lengthValue)
    .option("--highest <m>", "a height that it stays under", lengthValue)
    .optionsGroup("The cells:")
    .option("--cell-size <size>", "500 or 2km; 0.25 or 15m for a grid in degrees (default: from the data)")
    .option("--region <w/e/s/n>", "their outer edges (default: around the data)", (text) => parseRegion(text, "local"))
    .option("--spherical", "compute on the sphere")
    .option("--no-continue-edges", "end the layers at the region's edge");
  refuseRepeats(command, ["control"]);
  return addSolverOptions(command, `the surface's heights: ${OUTPUT_HELP}`)
    .option("--predicted <file>", "a table of the observed and computed values and their residuals")
    .action(async (path: string, flags: InterfaceFlags) => {
      const { invertInterface } = await import("../invert/interface-run.ts");
      await invertInterface(path, flags, new URL(/* @vite-ignore */ "../app/", import.meta.url).href);
    });
}
