import { computed, effect, signal } from "@preact/signals-core";
import { expect, it } from "vitest";
import { evaluateStudy } from "../../../src/project/compute/study/evaluate-study.ts";
import { Activities } from "../../../src/project/evaluation/activities.ts";
import { StudyEvaluation } from "../../../src/project/evaluation/study-evaluation.ts";
import { addSource, changeSource, changeSurvey } from "../../../src/project/study/edits.ts";
import { useEngine } from "../../support/engines.ts";
import { body, csvFile, StudyBench, sphere } from "../../support/studies.ts";

const engine = useEngine();

const until = (holds) => new Promise((resolve) => effect(() => void (holds() && resolve())));

it("the page follows a drag to its end, keeps its picture through a fault, and agrees with a run", async () => {
  const rows = ["0,0,0,1", "900,0,0,2", "0,900,0,3", "900,900,0,5"];
  const bench = await new StudyBench(engine()).drop(csvFile("survey.csv", "easting,northing,height,g_mgal", rows));
  const [project, errors] = [signal(addSource(body(1, sphere([0, 0, -300], 200)))(bench.project)), []];
  const activities = new Activities((error) => errors.push(error.message));
  const page = new StudyEvaluation(
    { project, compute: bench.compute, activities, engineChoice: computed(() => "cpu") },
    () => true,
  );
  await until(() => page.isCurrent.value);
  for (let x = 100; x <= 900; x += 100)
    project.value = changeSource(1, { shape: sphere([x, 0, -300], 200) })(project.value);
  await until(() => page.isCurrent.value);
  const shown = page.comparison.value;
  const { result } = await evaluateStudy(bench.session, project.value);
  expect(result.fields.map(({ values }) => values)).toEqual([shown.observed, shown.computed, shown.residual]);
  expect(Math.max(...shown.computed)).toBe(shown.computed[1]);

  project.value = changeSurvey({ valueColumn: "none" })(project.value);
  await until(() => page.isStalled.value);
  expect([errors, page.comparison.value.computed, page.isCurrent.value]).toEqual([
    [expect.stringContaining('no column "none"')],
    shown.computed,
    false,
  ]);
});
