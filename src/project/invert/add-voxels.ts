import type { VoxelsEntry } from "../entry-types.ts";
import type { Edit } from "../project.ts";
import { addSource, changeStudy } from "../study/edits.ts";
import { createImport } from "../study/imports.ts";
import { studySources } from "../study/study.ts";

/** Lists a run's voxel model, and makes it a source of the study. */
export function addVoxelResult(entry: VoxelsEntry): Edit {
  return (project) => {
    const { study, data } = project;
    if (!study) return project;
    const listed = data.some(({ id }) => id === entry.id) ? data : [...data, entry];
    const added = addSource(createImport(entry, studySources(study)))({ ...project, data: listed });
    // The run fitted no offset, so the study must not start to.
    return changeStudy({ offset: study.offset ?? 0 })(added);
  };
}
