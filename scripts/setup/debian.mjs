import { spawnSync } from "node:child_process";

/**
 * @param {string} name
 * @returns {boolean} Whether it was installed, which takes apt and root.
 */
export function installDebianPackage(name) {
  if (process.getuid?.() !== 0) return false;
  const env = { ...process.env, DEBIAN_FRONTEND: "noninteractive" };
  /** @type {(...words: string[]) => boolean} */
  const apt = (...words) => spawnSync("apt-get", ["-qq", ...words], { stdio: "inherit", env }).status === 0;
  // One unreachable source fails the update, and the package may still be had from another.
  apt("update");
  return apt("install", "--yes", "--no-install-recommends", name);
}
