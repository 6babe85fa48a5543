/** Vite plugins that turn kernels, shaders and the pool's worker into plain modules; see src/engine/modules.d.ts. */
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync } from "node:fs";
import { join, relative } from "node:path";
import { build, type Plugin, type Rolldown } from "vite";
import { link } from "wesl";

const KERNELS = "kernels";
const SHADERS = "shaders";
const CACHE = "node_modules/.cache/plumbline";

function readTree(folder: string, extension: string): Record<string, string> {
  const names = readdirSync(folder, { recursive: true, encoding: "utf8" }).filter((name) => name.endsWith(extension));
  return Object.fromEntries(
    names.sort().map((name) => [name.replaceAll("\\", "/"), readFileSync(join(folder, name), "utf8")]),
  );
}

function exportText(text: string): string {
  return `export default ${JSON.stringify(text)};`;
}

async function compileKernels(features: string): Promise<Buffer> {
  const flags = [
    "-O3",
    "--runtime",
    "stub",
    "--noAssert",
    "--use",
    "abort=",
    "--enable",
    features,
    "--disableWarning",
    "112",
  ];
  const digest = createHash("sha256").update(JSON.stringify([flags, readTree(KERNELS, ".ts")]));
  const output = join(CACHE, `${digest.digest("hex").slice(0, 16)}.wasm`);
  if (!existsSync(output)) {
    const { main } = await import("assemblyscript/asc");
    mkdirSync(CACHE, { recursive: true });
    const partial = `${output}.${process.pid}.wasm`;
    const { error, stderr } = await main([`${KERNELS}/index.ts`, "-o", partial, ...flags]);
    if (error) throw new Error(`${error.message}\n${stderr.toString()}`);
    renameSync(partial, output);
  }
  return readFileSync(output);
}

function webAssemblyKernels(): Plugin {
  const features: Record<string, string> = {
    "virtual:kernels/plain": "simd",
    "virtual:kernels/relaxed": "simd,relaxed-simd",
  };
  return {
    name: "plumbline:kernels",
    resolveId: (id) => (id in features ? `\0${id}` : null),
    async load(id): Promise<string | null> {
      const enabled = features[id.slice(1)];
      return enabled ? exportText((await compileKernels(enabled)).toString("base64")) : null;
    },
  };
}

function linkedShaders(): Plugin {
  return {
    name: "plumbline:shaders",
    async load(id): Promise<string | null> {
      if (!id.endsWith(".wgsl")) return null;
      const rootModuleName = relative(SHADERS, id).replaceAll("\\", "/");
      return exportText((await link({ weslSrc: readTree(SHADERS, ".wgsl"), rootModuleName })).dest);
    },
  };
}

/** A worker held as text starts the same way in Node, in the page and under any user's bundler. */
function workerScripts(): Plugin {
  const suffix = "?script";
  return {
    name: "plumbline:worker-scripts",
    enforce: "pre",
    async load(id): Promise<string | null> {
      if (!id.endsWith(suffix)) return null;
      const [bundle] = (await build({
        configFile: false,
        logLevel: "warn",
        publicDir: false,
        build: {
          write: false,
          minify: false,
          lib: { entry: id.slice(0, -suffix.length), formats: ["iife"], name: "worker" },
        },
      })) as Rolldown.RolldownOutput[];
      return exportText(bundle.output[0].code);
    },
  };
}

export function enginePlugins(): Plugin[] {
  return [webAssemblyKernels(), linkedShaders(), workerScripts()];
}
