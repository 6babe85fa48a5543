import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { afterAll, expect, onTestFinished } from "vitest";

/** The built command, which `npm test` makes first. */
export const COMMAND = resolve("dist/cli/plumbline.js");

/** A folder that lasts as long as the calling test file. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), "plumbline-"));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Runs the command in `cwd`. Words are given as one string, or as a list where a path may hold blanks. */
export function commandIn(cwd) {
  return (words, options = {}) =>
    spawnSync(process.execPath, [COMMAND, ...(Array.isArray(words) ? words : words.split(" "))], {
      cwd,
      encoding: "utf8",
      ...options,
    });
}

/** The rows of a successful command's CSV, as objects keyed by the header. */
export function csvRows({ status, stdout, stderr }) {
  expect(status, stderr).toBe(0);
  const [header, ...rows] = stdout
    .trimEnd()
    .split("\n")
    .filter((line) => !line.startsWith("#"))
    .map((line) => line.split(","));
  return rows.map((row) => Object.fromEntries(header.map((name, column) => [name, Number(row[column])])));
}

/** A failure is a non-zero exit, no output, and one line of message. */
export function expectFailure({ status, stdout, stderr }, message) {
  expect(stderr).toMatch(message);
  expect(stderr).toMatch(/^error: .*\n$/);
  expect(stderr).not.toMatch(/unexpected/);
  expect([status, stdout]).toEqual([1, ""]);
}

/** Serves the app until the test ends, and gives its address. */
export async function startServer(command, words) {
  const server = spawn(process.execPath, [command, ...words], { stdio: ["ignore", "pipe", "inherit"] });
  onTestFinished(() => void server.kill());
  const [line] = await Promise.race([once(server.stdout, "data"), once(server, "exit")]);
  expect(String(line)).toMatch(/http:\S+/);
  return new URL(/http:\S+/.exec(String(line))[0]);
}
