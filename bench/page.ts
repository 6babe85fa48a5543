/** The built app in headless Chromium, without WebGPU: a software adapter's times would mean nothing. */
import type { Browser } from "playwright-core";
import { build, preview } from "vite";
import { AppPage } from "../scripts/browser/app-page.ts";
import { launchChromium } from "../scripts/browser/launch.ts";
import { ensureChromium } from "../scripts/setup/chromium.mjs";
import { FOLDER, gfcFile } from "./inputs.ts";
import { median, timed } from "./measurement.ts";
import { duration, printTable } from "./table.ts";

const OPENINGS = 3;
const DRAG_STEPS = 30;

/** An event of Chromium's trace. Times are in microseconds: `dur` by the clock, `tdur` on the processor. */
interface TraceEvent {
  readonly name: string;
  readonly pid: number;
  readonly tid: number;
  readonly dur?: number;
  readonly tdur?: number;
  readonly args?: { readonly name?: string };
}

/** The main thread's longest task during `work`, in seconds: with its waits, and without. */
async function longestTask({ page }: AppPage, work: () => Promise<void>): Promise<[clock: number, busy: number]> {
  const browser = page.context().browser() as Browser;
  await browser.startTracing(page, { categories: ["toplevel"] });
  await work();
  const events: TraceEvent[] = JSON.parse((await browser.stopTracing()).toString()).traceEvents;
  const threads = events.filter(({ args }) => args?.name === "CrRendererMain");
  const tasks = events.filter((event) => threads.some(({ pid, tid }) => event.pid === pid && event.tid === tid));
  const longest = (key: "dur" | "tdur"): number =>
    tasks.reduce((most, task) => Math.max(most, task[key] ?? 0), 0) / 1e6;
  return [longest("dur"), longest("tdur")];
}

async function measureApp(open: () => Promise<AppPage>): Promise<string[][]> {
  const openings: number[] = [];
  for (let count = 0; count < OPENINGS; count++) {
    const fresh = await open();
    openings.push(...(await fresh.timings("first-globe")));
    await fresh.page.close();
  }

  const app = await open();
  await app.settle();
  const path = gfcFile();
  let loading = NaN;
  const [longest, longestBusy] = await longestTask(app, async () => {
    [loading] = await timed(async () => {
      await app.dropFile(path);
      await app.page.getByText("Kaula2190").first().waitFor();
      await app.settle();
    });
  });
  await app.page.close();

  const editor = await open();
  await editor.openExample();
  await editor.dragInterface("Moho bottom", 0.5, 0.25, DRAG_STEPS);
  await editor.settle();
  return [
    ["From navigation to the first globe", duration(median(openings) / 1000)],
    ["From dropping the 250 MB file to its refined globe", duration(loading)],
    ["Longest main-thread task meanwhile (aim: 50 ms)", duration(longest)],
    ["The same without waits for the software renderer", duration(longestBusy)],
    [
      "From drag to redraw in the Andes example, median",
      duration(median(await editor.timings("drag-to-redraw")) / 1000),
    ],
  ];
}

export async function benchPage(): Promise<void> {
  console.error("The page…");
  ensureChromium();
  const config = { logLevel: "error", build: { outDir: `${FOLDER}/app` } } as const;
  await build(config);
  const server = await preview({ ...config, preview: { host: "127.0.0.1", port: 0 } });
  const browser = await launchChromium({ webgpu: false });
  try {
    const rows = await measureApp(() => AppPage.open(browser, server.resolvedUrls?.local[0] ?? ""));
    printTable(`In Chromium ${browser.version()}, on the CPU engine and WebGL 2`, ["Measure", "Time"], rows);
  } finally {
    await browser.close();
    await server.close();
  }
}
