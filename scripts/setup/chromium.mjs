// Finds the Chromium that the tests drive, and installs one where there is none.
import { spawnSync } from "node:child_process";
import { existsSync, realpathSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { chromium } from "playwright-core";
import { installDebianPackage } from "./debian.mjs";

const COMMANDS = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable"];

/** @returns {string | undefined} PLUMBLINE_CHROMIUM, else a browser on PATH, else Playwright's. */
export function findChromium() {
  const setting = process.env.PLUMBLINE_CHROMIUM;
  if (setting && !existsSync(setting)) throw new Error(`PLUMBLINE_CHROMIUM names ${setting}, which does not exist.`);
  const folders = (process.env.PATH ?? "").split(delimiter);
  const onPath = COMMANDS.flatMap((command) => folders.map((folder) => join(folder, command)));
  return setting || [...onPath, chromium.executablePath()].find((path) => existsSync(path));
}

/** @returns {string} The path of a Chromium, installed from Debian or by Playwright if need be. */
export function ensureChromium() {
  if (!findChromium() && !installDebianPackage("chromium")) {
    spawnSync(process.execPath, ["node_modules/playwright-core/cli.js", "install", "chromium"], { stdio: "inherit" });
  }
  const path = findChromium();
  if (!path) throw new Error("Chromium could not be installed. Install it, and set PLUMBLINE_CHROMIUM to its path.");
  return path;
}

/**
 * @param {string} executable - Chromium, or Debian's launcher script for it
 * @returns {string | undefined} The manifest of the software Vulkan driver that comes with it.
 */
export function findSwiftShader(executable) {
  const folder = dirname(realpathSync(executable));
  return [folder, join(folder, "../lib/chromium"), join(folder, "../lib64/chromium-browser")]
    .map((candidate) => join(candidate, "vk_swiftshader_icd.json"))
    .find((path) => existsSync(path));
}
