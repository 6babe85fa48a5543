/** npm run bench [-- peers forward inversion scaling page]. Run it on an idle machine. */
import { availableParallelism, cpus } from "node:os";
import { entryByName } from "../src/numerics/by-name.ts";
import { benchForward, benchPeers } from "./comparisons.ts";
import { benchInversion } from "./inversion.ts";
import { benchScaling } from "./scaling.ts";
import { printWorkload } from "./workloads.ts";

const PARTS = [
  { name: "peers", run: benchPeers },
  { name: "forward", run: benchForward },
  { name: "inversion", run: benchInversion },
  { name: "scaling", run: benchScaling },
  // On demand, so that vite and Playwright do not count in the workloads' memory.
  { name: "page", run: async (): Promise<void> => (await import("./page.ts")).benchPage() },
];

const words = process.argv.slice(2);
if (words[0] === "--workload") {
  await printWorkload(words.slice(1));
} else {
  const parts = words.length > 0 ? words.map((name) => entryByName(PARTS, name, "part")) : PARTS;
  console.log(`${cpus()[0].model}, ${availableParallelism()} cores, Node ${process.versions.node}`);
  for (const { run } of parts) await run();
}
