import { computed, effect, untracked } from "@preact/signals-core";
import { isBuiltIn } from "../built-in.ts";
import type { ModelEntry } from "../entry-types.ts";
import type { Workbench } from "../workbench.ts";

/** Lists the models that the browser has kept, and from then on keeps its storage in step with the list. */
export async function keepModels(bench: Workbench, onTrouble: (message: string) => void): Promise<void> {
  const { compute, activities, history } = bench;
  // Blocked storage is reported when there is something to keep, not on every visit.
  const restored = await compute.run("storedEntries", undefined).catch((): ModelEntry[] => []);
  history.rewrite((project) => {
    const added = restored.filter(({ id }) => !project.models.some((model) => model.id === id));
    return added.length > 0 ? { ...project, models: [...project.models, ...added] } : project;
  });

  let kept = new Map(restored.map((entry) => [entry.id, entry]));
  const change = (run: () => Promise<string | undefined>): void =>
    void activities.run("Updating the browser's storage", run).then((trouble) => trouble && onTrouble(trouble));
  const models = computed(() => bench.project.value.models);
  effect(() => {
    const missing = bench.missingIds.value;
    const listed = new Map(
      models.value.filter(({ id }) => !isBuiltIn(id) && !missing.has(id)).map((entry) => [entry.id, entry]),
    );
    untracked(() => {
      for (const [id, entry] of listed) if (kept.get(id) !== entry) change(() => compute.run("keep", entry));
      for (const [id, entry] of kept)
        if (!listed.has(id) && !missing.has(id)) change(() => compute.run("forget", entry));
    });
    kept = listed;
  });
}
