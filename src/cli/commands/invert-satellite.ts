import { Command } from "commander";
import { MAX_DEGREE } from "../../data/harmonic-model.ts";
import { OBSERVABLE_NAMES } from "../../inversion/satellite/observables.ts";
import { MEMORY_ADVICE, planSatelliteRecovery } from "../../inversion/satellite/plan.ts";
import { setUpRecovery } from "../../inversion/satellite/problem.ts";
import { ANOMALY, type Reduced, reduceObservations } from "../../inversion/satellite/reduce.ts";
import { blockFields, blockMeans, describeClosedLoop } from "../../inversion/satellite/results.ts";
import { Recovery, type SatelliteState } from "../../inversion/satellite/satellite-solver.ts";
import { type SatelliteSettings, USUAL_ITERATIONS } from "../../inversion/satellite/settings.ts";
import { LIKE_GOCE } from "../../inversion/satellite/tracks.ts";
import { describeVerdict, type Solver } from "../../inversion/solver.ts";
import { subtask } from "../../numerics/task.ts";
import { checkOwnNames } from "../files.ts";
import { addSolverOptions, runSolver, type SolverOptions } from "../invert/run-solver.ts";
import { readSatelliteProblem, type SatelliteFlags } from "../invert/satellite-input.ts";
import { ellipsoidValue } from "../model-input.ts";
import { choiceOption, finiteNumber, positiveNumber, wholeNumber } from "../option-values.ts";
import { OUTPUT_HELP, openResultOutput } from "../result-output.ts";
import { Run } from "../run.ts";
import { parseRegion, stepValue } from "../where.ts";

interface Flags extends SatelliteFlags, SolverOptions, Omit<SatelliteSettings, "restoresReference"> {
  readonly restore?: boolean;
}

/** Formats of one quantity take the recovered anomalies alone. */
const HOLDS_ONE = /\.(asc|gdf)$/i;

async function invertSatellite(path: string | undefined, flags: Flags): Promise<void> {
  const { alpha, maxIterations, restore, output = "" } = flags;
  checkOwnNames([flags.output ?? [], flags.checkpoint ?? []].flat(), [path ?? [], flags.model ?? []].flat());
  const run = new Run({ ...flags, points: path });
  const write = await openResultOutput(run, { output: flags.output, grid: 1 }, [ANOMALY], "geographic");
  const problem = await readSatelliteProblem(run, path, flags);
  const setup = setUpRecovery(problem);
  const settings = { alpha, maxIterations, restoresReference: restore };
  const plan = planSatelliteRecovery(setup, settings);
  await runSolver<SatelliteState, Solver<SatelliteState> & { reduced: Reduced }>(run, flags, {
    plan,
    advice: MEMORY_ADVICE,
    identity: { problem, alpha },
    async create(engine, task): Promise<Solver<SatelliteState> & { reduced: Reduced }> {
      const reduced = await reduceObservations(engine, setup, subtask(task, 0, 4));
      const recovery = new Recovery(setup, reduced.observations);
      return { ...(await recovery.createSolver(engine, settings, subtask(task, 1 / 3, 4 / 3))), reduced };
    },
    async write({ solution, verdict }, { reduced }): Promise<void> {
      const means = blockMeans(setup, reduced, settings, solution);
      const result = blockFields(means, { ...plan.notes, verdict: describeVerdict(verdict) });
      const fields = HOLDS_ONE.test(output) ? result.fields.slice(0, 1) : result.fields;
      await write({ ...setup.inner, height: 0 }, { ...result, fields });
      if (means.closedLoop && !flags.quiet) console.error(`closed loop: ${describeClosedLoop(means.closedLoop)}`);
    },
  });
}

export function invertSatelliteCommand(): Command {
  const command = new Command("invert-satellite")
    .description("recover block-mean gravity anomalies from the potential or its gradients at altitude")
    .argument("[observations]", "a table of lon, lat, height, a column named for its functional, and perhaps error")
    .addOption(
      choiceOption("--functional <name>", "what is observed (default: the first of these at hand)", OBSERVABLE_NAMES),
    )
    .optionsGroup("Blocks:")
    .option("--region <w/e/s/n>", "their outer edges, in degrees (default: round the observations)", (text) =>
      parseRegion(text, "geographic"),
    )
    .option(
      "--block-size <step>",
      "degrees (0.5) or arcminutes (30m) (default: by the height)",
      stepValue("geographic"),
    )
    .option(
      "--margin <degrees>",
      "of arc round the region, solved for too (default: three times the height)",
      finiteNumber,
    )
    .optionsGroup("Reference:")
    .option("--model <file|built_in>", "a gravity model whose low degrees are removed")
    .option("--reference-degree <n>", "the last of those (default: by the height)", wholeNumber(0, MAX_DEGREE))
    .option("--restore", "add their block means to the result")
    .option(
      "--ellipsoid <name>",
      "as for synth (default: wgs84, or the sphere of another body's model)",
      ellipsoidValue,
    )
    .optionsGroup("Closed loop:")
    .option("--simulate", "observe --model along tracks, and compare with its own block means")
    .option("--height <m>", `of the orbit (default: ${LIKE_GOCE.height})`, positiveNumber)
    .option("--inclination <degrees>", `of the orbit (default: ${LIKE_GOCE.inclination})`, positiveNumber)
    .option("--count <n>", "of the observations (default: six a block)", finiteNumber)
    .option("--noise <value>", "its standard deviation (default: 0.01 E, 0.1 mGal or 0.1 m²/s²)", finiteNumber)
    .option("--seed <n>", `of the noise (default: ${LIKE_GOCE.seed})`, finiteNumber)
    .optionsGroup("Solver:")
    .option(
      "--alpha <value>",
      "the regularisation, over the normal matrix's mean diagonal (default: from the data)",
      positiveNumber,
    )
    .option("--max-iterations <n>", `(default: ${USUAL_ITERATIONS})`, wholeNumber(1, 100_000));
  return addSolverOptions(command, OUTPUT_HELP).action(invertSatellite);
}
