/** What the switch between the flat frame and the sphere changes in the present study. */
import { computed, type ReadonlySignal } from "@preact/signals-core";
import type { Task } from "../../numerics/task.ts";
import type { StudyFrame } from "../study/frame.ts";
import type { StudyRequest } from "../study/request.ts";
import type { Curvature, CurvatureHint } from "../study/results.ts";
import { isWide, switchObstacle } from "../study/sphere.ts";
import type { Workbench } from "../workbench.ts";
import { Activities } from "./activities.ts";
import { Query } from "./query.ts";
import { sameInput } from "./same-input.ts";

export interface Curving {
  /** Why the switch between flat and spherical cannot be thrown, and so there is no difference to show. */
  readonly switchObstacle: ReadonlySignal<string | undefined>;
  /** Spherical minus flat, while the study shows that. The latest stays while the next is computed on the same terms. */
  readonly curvature: ReadonlySignal<Curvature | undefined>;
  readonly difference: Query<StudyRequest, Curvature>;
  /** Of a flat study that is wide enough for the sphere to matter. */
  readonly curvatureHint: ReadonlySignal<CurvatureHint | undefined>;
}

/** What is not needed to steer a drag waits for a pause of this many milliseconds. */
const PAUSE = 300;

/** Work that a newer input cancels during the pause never starts. */
async function afterPause<Output>({ signal }: Task, work: () => Promise<Output>): Promise<Output | undefined> {
  await new Promise((resolve) => setTimeout(resolve, PAUSE));
  return signal?.aborted ? undefined : work();
}

/** @param isSolved - whether the study's own field is ready, which comes first */
export function followCurvature(
  { project, compute, activities }: Workbench,
  request: ReadonlySignal<StudyRequest | undefined>,
  frame: ReadonlySignal<StudyFrame | undefined>,
  isSolved: ReadonlySignal<boolean>,
): Curving {
  const study = computed(() => project.value.study);
  const obstacle = computed(() => study.value && switchObstacle(study.value));
  const settled = (isAsked: boolean | undefined): StudyRequest | undefined =>
    isAsked && !obstacle.value && isSolved.value ? request.value : undefined;
  const difference = new Query<StudyRequest, Curvature>(activities, {
    label: "Comparing flat and spherical",
    input: () => settled(study.value?.showsCurvature),
    cacheSize: 2,
    run: (input, task) => afterPause(task, () => compute.run("studyCurvature", input, task)),
  });
  const curvature = computed(() => {
    const answer = study.value?.showsCurvature && !obstacle.value ? difference.answer.value : undefined;
    return answer && sameInput(answer.input.ground, request.value?.ground) ? answer.output : undefined;
  });
  const isHinted = computed(() => !study.value?.spherical && !!frame.value && isWide(frame.value));
  // Nobody asked for this, so it shows no progress, and a failure only leaves it out.
  const hint = new Query<StudyRequest, CurvatureHint>(new Activities(() => {}), {
    label: "Estimating the curvature's effect",
    input: () => settled(isHinted.value),
    run: (input, task) => afterPause(task, () => compute.run("estimateCurvature", input, task)),
  });
  const curvatureHint = computed(() => {
    const answer = isHinted.value && !obstacle.value ? hint.answer.value : undefined;
    return answer && sameInput(answer.input.terms, request.value?.terms) ? answer.output : undefined;
  });
  return { switchObstacle: obstacle, curvature, difference, curvatureHint };
}
