import { spawn } from "node:child_process";
import { once } from "node:events";
import type { Server } from "node:http";
import type { AddressInfo } from "node:net";
import { fileURLToPath } from "node:url";
import { Command } from "commander";
import { InputError } from "../../numerics/errors.ts";
import { wholeNumber } from "../option-values.ts";
import { createStaticServer } from "../static-server.ts";

const LOOPBACK = "127.0.0.1";
/** A browser keeps its storage by port, so the same one is tried first each time. */
const USUAL_PORT = 9807;

async function listen(server: Server, port: number | undefined): Promise<void> {
  try {
    await once(server.listen(port ?? USUAL_PORT, LOOPBACK), "listening");
  } catch (error) {
    if (port === undefined) return listen(server, 0);
    const reason = (error as NodeJS.ErrnoException).code === "EADDRINUSE" ? "is in use" : "cannot be opened";
    throw new InputError(`Port ${port} ${reason}. Choose another, or --port 0 for any free one.`);
  }
}

function openInBrowser(url: string): void {
  const launchers: Partial<Record<NodeJS.Platform, string>> = { darwin: "open", win32: "explorer" };
  spawn(launchers[process.platform] ?? "xdg-open", [url], { stdio: "ignore", detached: true })
    .on("error", () => console.error("No browser could be started: open that address yourself."))
    .unref();
}

async function serve({ port, open }: { port?: number; open?: boolean }): Promise<void> {
  // From the built dist/cli/plumbline.js.
  const server = createStaticServer(fileURLToPath(new URL(/* @vite-ignore */ "../app", import.meta.url)));
  await listen(server, port);
  const url = `http://${LOOPBACK}:${(server.address() as AddressInfo).port}/`;
  console.log(`Plumbline is at ${url} (Ctrl-C stops it)`);
  if (open) openInBrowser(url);
}

export function serveCommand(): Command {
  return new Command("serve")
    .description("serve the app to this computer only (the default command)")
    .option("--port <n>", `0 picks a free one (default: ${USUAL_PORT}, or a free one)`, wholeNumber(0, 65535))
    .option("--open", "open the app in the browser")
    .action(serve);
}
