import { findChromium } from "../../scripts/setup/chromium.mjs";

export function chromiumPath() {
  const path = findChromium();
  if (!path) throw new Error("No Chromium was found. Run `npm test`, which installs it, or set PLUMBLINE_CHROMIUM.");
  return path;
}
