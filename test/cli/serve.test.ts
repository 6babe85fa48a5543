import { once } from "node:events";
import { readFileSync } from "node:fs";
import { get } from "node:http";
import { describe, expect, it } from "vitest";
import { COMMAND, commandIn, expectFailure, startServer } from "../support/command.ts";

describe("plumbline serve", () => {
  it("is the default command, and serves the app on loopback", async () => {
    const url = await startServer(COMMAND, ["--port", "0"]);
    expect(url.hostname).toBe("127.0.0.1");
    const [, script] = /<script[^>]* src="([^"]+)"/.exec(await (await fetch(`${url}?a=b`)).text());
    expect((await fetch(new URL(script, url))).headers.get("content-type")).toMatch(/^text\/javascript/);
    const data = Buffer.from(await (await fetch(`${url}data/earth.gfc.gz`)).arrayBuffer());
    expect(data.equals(readFileSync("public/data/earth.gfc.gz"))).toBe(true);
  });

  it("serves nothing else", async () => {
    const url = await startServer(COMMAND, ["serve", "--port", "0"]);
    for (const path of ["/../cli/plumbline.js", "/%2e%2e/%2e%2e/package.json", "/data", "/%"]) {
      const [response] = await once(get({ host: url.hostname, port: url.port, path }), "response");
      expect(response.resume().statusCode, path).toBe(404);
    }
    expect((await fetch(url, { method: "POST" })).status).toBe(405);
  });

  it("says when its port is taken", async () => {
    const { port } = await startServer(COMMAND, ["--port", "0"]);
    expectFailure(commandIn(".")(`serve --port ${port}`), /is in use/);
  });
});
