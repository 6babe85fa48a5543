import { describe, expect, it } from "vitest";
import { History } from "../../src/project/history.ts";

const add = (amount) => (state) => state + amount;

describe("history", () => {
  it("undoes all edits of one gesture together", () => {
    const history = new History(0);
    const [first, second] = [{}, {}];
    for (const gesture of [first, first, first, second, second]) history.apply(add(1), gesture);
    history.undo();
    expect(history.present.value).toBe(3);
    history.undo();
    expect([history.present.value, history.canUndo.value]).toEqual([0, false]);
    history.redo();
    expect(history.present.value).toBe(3);
  });

  it("does not let a gesture that goes on after an undo swallow an older step", () => {
    const history = new History(0);
    const drag = {};
    history.apply(add(1));
    history.apply(add(10), drag);
    history.undo();
    history.apply(add(20), drag);
    expect(history.states.value).toEqual([0, 1, 21]);
  });

  it("records nothing for an edit that changes nothing or is refused", () => {
    const history = new History(0);
    history.apply(add(0));
    expect(() => history.apply(() => JSON.parse("{"))).toThrow();
    expect(history.states.value).toEqual([0]);
  });

  it("stays level over a thousand edits", () => {
    const history = new History(0);
    for (let edit = 0; edit < 1000; edit++) history.apply(add(1));
    expect([history.present.value, history.states.value.length]).toEqual([1000, 201]);
  });
});
