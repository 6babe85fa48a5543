/** Ships the licence of every package that ends up in a build. Vite's own list misses workers and fonts. */
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Plugin } from "vite";

const PACKAGE_FOLDER = /^.*node_modules\/(?:@[^/]+\/)?[^/.][^/]*/;

/** For a package that has only a header in its source: that header, and the licence's terms from another package. */
function apacheNotice(source: string): string[] {
  const [header] = /Copyright.*?(?=\*\/)/s.exec(readFileSync(source, "utf8")) ?? [];
  const [terms] =
    /^.*END OF TERMS AND CONDITIONS/s.exec(readFileSync("node_modules/playwright-core/LICENSE", "utf8")) ?? [];
  return header && terms ? [header.trim(), terms.trim()] : [];
}

function notice(folder: string): string {
  const { name, version, license, main } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  const files = readdirSync(folder).filter((file) => /^(licen[cs]e|notice)/i.test(file));
  const texts = files.map((file) => readFileSync(join(folder, file), "utf8").trim());
  if (files.length === 0 && license === "Apache-2.0") texts.push(...apacheNotice(join(folder, main)));
  if (texts.length === 0) throw new Error(`${name} has no licence file to ship.`);
  return [`${name} ${version}${license ? ` (${license})` : ""}`, ...texts].join("\n\n");
}

export class Licences {
  private readonly folders = new Set<string>();

  /** @param path - of any file; those outside node_modules are ignored */
  add(path: string): void {
    const [folder] = PACKAGE_FOLDER.exec(path.replace("\0", "").replaceAll("\\", "/")) ?? [];
    if (folder) this.folders.add(folder);
  }

  collector(): Plugin {
    return {
      name: "plumbline:licences",
      generateBundle: (_, bundle): void => {
        const sources = Object.values(bundle).flatMap((file) =>
          file.type === "chunk" ? file.moduleIds : file.originalFileNames,
        );
        for (const source of sources) this.add(source);
      },
    };
  }

  /** @param others - notices for what is not a package */
  write(outDir: string, others: readonly string[] = []): void {
    const notices = [...new Set([...this.folders].map(notice))].sort();
    const text = ["This build contains the following work of others.", ...notices, ...others];
    writeFileSync(join(outDir, "THIRD-PARTY-LICENSES.txt"), `${text.join(`\n\n${"=".repeat(80)}\n\n`)}\n`);
  }
}
