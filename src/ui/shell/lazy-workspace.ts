import { signal } from "@preact/signals-core";
import type { App, Workspace } from "../app.ts";
import { h } from "../widgets/dom.ts";

/** A workspace whose code is loaded when it is first shown, so that it cannot delay the first globe. */
export function lazyWorkspace(app: App, name: string, load: () => Promise<(app: App) => Workspace>): Workspace {
  const loaded = signal<Workspace>();
  const blank = h("div");
  let loading: Promise<unknown> | undefined;
  app.workspace.subscribe((shown) => {
    if (shown !== name || loaded.value) return;
    loading ??= app.bench.activities
      .run("Opening the workspace", async () => {
        loaded.value = (await load())(app);
      })
      .finally(() => {
        loading = undefined;
      });
  });
  return {
    get sidebar(): readonly HTMLElement[] {
      return loaded.value?.sidebar ?? [];
    },
    get inspector(): readonly HTMLElement[] {
      return loaded.value?.inspector ?? [];
    },
    stage: () => loaded.value?.stage() ?? blank,
    status: () => loaded.value?.status() ?? {},
    queries: () => loaded.value?.queries() ?? [],
    canExport: () => loaded.value?.canExport() ?? false,
    openExport: () => loaded.value?.openExport(),
    onOpened: (entries) => void Promise.resolve(loading).then(() => loaded.value?.onOpened?.(entries)),
  };
}
