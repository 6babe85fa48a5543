import { signal } from "@preact/signals-core";
import { describe, expect, it } from "vitest";
import { Activities } from "../../src/project/evaluation/activities.ts";
import { Query } from "../../src/project/evaluation/query.ts";

const tick = () => new Promise((resolve) => setTimeout(resolve));

/** A query whose jobs end when the test says so. */
function setUp(options = {}) {
  const [input, jobs, errors] = [signal(1), [], []];
  const activities = new Activities((error) => errors.push(error));
  const run = ({ number }, task, preview) =>
    new Promise((resolve, reject) => {
      task.signal.addEventListener("abort", () => reject(task.signal.reason));
      jobs.push({ number, signal: task.signal, preview, finish: () => resolve(10 * number), reject });
    });
  const query = new Query(activities, { label: "test", input: () => ({ number: input.value }), run, ...options });
  const finish = async (job) => {
    jobs[job].finish();
    await tick();
  };
  return { input, jobs, errors, activities, query, finish };
}

describe("a query", () => {
  it("cancels the older job, and never shows its preview", async () => {
    const { input, jobs, query, finish, errors } = setUp();
    input.value = 2;
    expect(jobs[0].signal.aborted).toBe(true);
    jobs[0].preview(9);
    expect(query.answer.value).toBeUndefined();
    jobs[1].preview(19);
    expect([query.answer.value.output, query.isCurrent.value]).toEqual([19, false]);
    await finish(1);
    expect([query.answer.value, query.isCurrent.value]).toEqual([{ input: { number: 2 }, output: 20 }, true]);
    expect(errors).toEqual([]);
  });

  it("when coalescing, shows the running job and then only the latest input", async () => {
    const { input, jobs, query, finish } = setUp({ coalesce: () => true });
    for (const number of [2, 3, 4]) input.value = number;
    await finish(0);
    expect([query.answer.value.output, query.isCurrent.value, query.isStalled.value]).toEqual([10, false, false]);
    await finish(1);
    expect(jobs.map(({ number }) => number)).toEqual([1, 4]);
    expect(query.isCurrent.value).toBe(true);
  });

  it("answers a known input without a job", async () => {
    const { input, jobs, query, finish } = setUp({ cacheSize: 2 });
    await finish(0);
    input.value = 2;
    await finish(1);
    input.value = 1;
    expect([query.answer.value.output, query.isCurrent.value, jobs.length]).toEqual([10, true, 2]);
  });

  it("keeps its last answer through a failure and a cancellation, and can try again", async () => {
    const { input, jobs, query, finish, errors, activities } = setUp();
    await finish(0);
    input.value = 2;
    jobs[1].reject("fault");
    await tick();
    query.retry();
    activities.cancelAll();
    await tick();
    expect([query.answer.value.output, query.isStalled.value, errors]).toEqual([10, true, ["fault"]]);
    expect(activities.running.value.size).toBe(0);
    query.retry();
    await finish(3);
    expect([query.answer.value.output, query.isStalled.value]).toEqual([20, false]);
  });
});
