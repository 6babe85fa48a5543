import { existsSync, readdirSync, statSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { createServer, type Server } from "node:http";
import { extname, join, sep } from "node:path";
import { InputError } from "../numerics/errors.ts";

/** Anything else, gzipped data included, goes out as plain bytes. */
const MEDIA_TYPES: Record<string, string> = {
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript; charset=utf-8",
  ".css": "text/css; charset=utf-8",
  ".md": "text/plain; charset=utf-8",
  ".txt": "text/plain; charset=utf-8",
  ".json": "application/json",
  ".wasm": "application/wasm",
  ".svg": "image/svg+xml",
  ".png": "image/png",
  ".woff2": "font/woff2",
};

/** Requests are looked up here and never joined to a path, so nothing outside the folder can be named. */
function listFiles(folder: string): Map<string, string> {
  const index = join(folder, "index.html");
  if (!existsSync(index)) throw new InputError(`The app is missing from ${folder}. Run "npm run build".`);
  const files = new Map([["/", index]]);
  for (const name of readdirSync(folder, { recursive: true, encoding: "utf8" })) {
    const path = join(folder, name);
    if (statSync(path).isFile()) files.set(encodeURI(`/${name.replaceAll(sep, "/")}`), path);
  }
  return files;
}

export function createStaticServer(folder: string): Server {
  const files = listFiles(folder);
  return createServer(async ({ method, url = "" }, response) => {
    if (method !== "GET" && method !== "HEAD") return void response.writeHead(405, { Allow: "GET, HEAD" }).end();
    const path = files.get(url.split("?")[0]);
    const body = path && (await readFile(path).catch(() => undefined));
    if (!body) return void response.writeHead(404, { "Content-Type": MEDIA_TYPES[".txt"] }).end("Not found\n");
    response.writeHead(200, {
      "Content-Type": MEDIA_TYPES[extname(path)] ?? "application/octet-stream",
      "Content-Length": body.length,
      "Cache-Control": "no-cache",
      "X-Content-Type-Options": "nosniff",
    });
    response.end(body);
  });
}
