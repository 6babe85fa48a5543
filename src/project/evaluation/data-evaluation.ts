import { computed, type ReadonlySignal } from "@preact/signals-core";
import type { JobOutput } from "../compute/jobs.ts";
import type { DataEntry, GridEntry, StationsEntry } from "../entry-types.ts";
import type { Workbench } from "../workbench.ts";
import { type Answer, Query } from "./query.ts";

type DataJob = "flatGrid" | "stationPlaces";
type Shown<Entry, Job extends DataJob> = ReadonlySignal<Answer<Entry, JobOutput<Job>> | undefined>;

/** The projected grid or the stations that are shown, made ready for a view. */
export class DataEvaluation {
  readonly flatGrid: Shown<GridEntry, "flatGrid">;
  readonly stations: Shown<StationsEntry, "stationPlaces">;
  readonly queries: Pick<Query<unknown, unknown>, "isStalled" | "retry">[] = [];

  constructor({ shownData, activities, compute }: Workbench) {
    const follow = <Entry extends DataEntry, Job extends DataJob>(
      job: Job,
      takes: (entry: DataEntry) => boolean,
    ): Shown<Entry, Job> => {
      const query = new Query<Entry, JobOutput<Job>>(activities, {
        label: "Preparing the view",
        input: () => (shownData.value && takes(shownData.value) ? (shownData.value as Entry) : undefined),
        run: ({ id }, task) => compute.run(job, id, task),
      });
      this.queries.push(query);
      return computed(() => (query.isCurrent.value ? query.answer.value : undefined));
    };
    this.flatGrid = follow("flatGrid", (entry) => entry.kind === "grid" && entry.frame === "local");
    this.stations = follow("stationPlaces", (entry) => entry.kind === "points");
  }
}
