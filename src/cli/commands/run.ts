import { Command } from "commander";
import { addSolverOptions } from "../invert/run-solver.ts";
import { choiceOption, repeated } from "../option-values.ts";
import { OUTPUT_HELP } from "../result-output.ts";
import type { ProjectFlags } from "../run-project.ts";
import { addWhereOptions } from "../where.ts";

export function runCommand(): Command {
  const command = new Command("run")
    .description("compute what the page shows for a saved project")
    .argument("<project>", "a .plumbline file, or a link to a project in quotes")
    .addOption(
      choiceOption("--workspace <name>", "whose numbers (default: the one it was saved in)", [
        "field",
        "model",
        "study",
        "body",
        "invert",
      ]),
    )
    .option("--model <file>", "a large model that the project only names; may be repeated", repeated(String))
    .option("--export <prefix>", "also write an inversion's own files, such as its model, under names that start so");
  // Here they are optional, so the check that comes with them is left behind.
  command.optionsGroup("Where, for the Field workspace (default: the stations that it shows, or else its map):");
  for (const option of addWhereOptions(new Command(), "geographic").options) {
    option.helpGroupHeading = undefined;
    if (option.name() === "height") option.description = "the grid's height (default: the project's)";
    command.addOption(option);
  }
  return addSolverOptions(command, OUTPUT_HELP).action(async (path: string, flags: ProjectFlags) => {
    const { runProject } = await import("../run-project.ts");
    await runProject(path, flags, new URL(/* @vite-ignore */ "../app/", import.meta.url).href);
  });
}
