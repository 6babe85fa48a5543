// Runs before anything is installed, so it imports only Node's own modules.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";

/** @type {(path: string) => any} */
const readJson = (path) => JSON.parse(readFileSync(path, "utf8"));

/** @returns {boolean} Whether every package of the lock file is there, in that version. */
function isInstalled() {
  return Object.entries(readJson("package-lock.json").packages).every(([folder, { version, optional }]) => {
    const manifest = `${folder}/package.json`;
    return folder === "" || optional || (existsSync(manifest) && readJson(manifest).version === version);
  });
}

/** @returns {void} */
export function ensureDependencies() {
  if (isInstalled()) return;
  console.error("Installing dependencies…");
  // No dependency needs its install script, and this project's own would build twice.
  const install = "npm install --no-save --include=dev --ignore-scripts --no-audit --no-fund --loglevel=warn";
  // An enclosing `npm pack --dry-run` or `npm install --global` hands its flags down.
  const { status } = spawnSync(`${install} --no-dry-run --no-global`, { shell: true, stdio: ["ignore", 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
}
